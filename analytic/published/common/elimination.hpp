#pragma once

#include "analytic/published/common/enclosure.hpp"
#include "mcqn/solve.hpp"

namespace mcqn::analytic {

/// Solves gates with limits of their own from the inner network's exact throughputs, one gate at a time.
/// With one gate this is the classical flow-equivalent server.
Result solve_by_elimination(const Model& model, const Enclosure& enclosure, const SolveOptions& options);

Assessment assess_elimination(const Model& model, const Enclosure& enclosure);

}  // namespace mcqn::analytic
