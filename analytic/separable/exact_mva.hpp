#pragma once

#include "analytic/core/network.hpp"

namespace mcqn::analytic {

/// Whether the recursion on mean values alone solves the network: no visited center is load-dependent.
bool has_only_fixed_rates(const Network& network);

/// Exact mean value analysis of such a network, whose open chains must not saturate any center.
Solution exact_mva(const Network& network);

double exact_mva_cost(const Network& network);
double exact_mva_bytes(const Network& network);

/// Completes a solution from the jobs that an arrival of each chain finds, by the arrival theorem: open
/// chains find the closed chains' mean queues. Load-dependent centers are left as they are.
void add_open_chains(const Network& network, Solution& solution);

}  // namespace mcqn::analytic
