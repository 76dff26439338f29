#pragma once

#include "mcqn/solve.hpp"

namespace mcqn {

/// `ctmc`: the exact solution, from the Markov chain of the whole model.
Method ctmc_method();

/// About how many states that chain has; exact if they are few. For models that `ctmc` could solve but for
/// their size.
double ctmc_states(const Model& model);

}  // namespace mcqn
