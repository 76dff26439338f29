#pragma once

#include <optional>

#include "analytic/admission/layout.hpp"
#include "mcqn/error.hpp"
#include "mcqn/solve.hpp"

namespace mcqn::analytic::admission {

struct Merged {
  Flows plain;         ///< As if all stations shared their servers and pools were held for exponential times.
  Flows heedful;       ///< With the orders and variances of service.
  bool heeded = true;  ///< False if that did not converge, and `heedful` is only `plain` again.
  std::optional<NoAnswer> failure;  ///< Set if the flows are unfit for anything but a first guess.
};

/// The merged analysis: each station and pool is one birth-death process of all its classes together.
Merged solve_merged(const Layout& layout, const SolveOptions& options);

double merged_cost(const Layout& layout);

}  // namespace mcqn::analytic::admission
