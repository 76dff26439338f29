#pragma once

#include "analytic/core/network.hpp"
#include "mcqn/solve.hpp"

// Ways to solve a whole separable network, for the methods that are built on one.
namespace mcqn::analytic {

/// By mean value analysis if all rates are fixed, and otherwise by convolution.
Solution solve_exactly(const Network& network);
Assessment exact_cost(const Network& network);

/// Exactly if that takes at most some milliseconds, and otherwise by Linearizer.
Solution solve_affordably(const Network& network, const SolveOptions& options);
bool is_solved_exactly(const Network& network);
double affordable_cost(const Network& network);

/// Sets the loss rates of the open classes that `network_of` turned into closed chains.
void add_losses_at_sources(const Model& model, const Network& network, Solution& solution);

}  // namespace mcqn::analytic
