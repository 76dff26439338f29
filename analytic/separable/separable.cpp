#include "analytic/separable/separable.hpp"

#include <cmath>

#include "analytic/separable/approximate_mva.hpp"
#include "analytic/separable/convolution.hpp"
#include "analytic/separable/exact_mva.hpp"

namespace mcqn::analytic {

Solution solve_exactly(const Network& network) {
  return has_only_fixed_rates(network) ? exact_mva(network) : Convolution(network).solve();
}

Assessment exact_cost(const Network& network) {
  if (has_only_fixed_rates(network)) return {{}, exact_mva_cost(network), exact_mva_bytes(network)};
  return {{}, Convolution::cost(network), Convolution::bytes(network)};
}

bool is_solved_exactly(const Network& network) { return exact_cost(network).cost <= 3e7; }

Solution solve_affordably(const Network& network, const SolveOptions& options) {
  if (is_solved_exactly(network)) return solve_exactly(network);
  return ApproximateMva(network, {3, 1e-9, options.max_iterations}).solve();
}

double affordable_cost(const Network& network) {
  return is_solved_exactly(network) ? exact_cost(network).cost : ApproximateMva::cost(network, 3);
}

void add_losses_at_sources(const Model& model, const Network& network, Solution& solution) {
  for (std::size_t r = 0; r < solution.size(); ++r) {
    const Chain& chain = network.chains[r];
    if (!model.classes()[r].is_open() || chain.is_open()) continue;
    solution[r].loss_rate = std::fdim(model.classes()[r].arrival_rate(), solution[r].throughput);
  }
}

}  // namespace mcqn::analytic
