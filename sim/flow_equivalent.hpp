#pragma once

#include <cstddef>
#include <vector>

#include "mcqn/simulate.hpp"

namespace mcqn::sim {

/// Makes a station stand for a whole subnetwork: each class leaves it at a rate that depends on the mix of
/// classes present. The station's own discipline and service times are not used.
struct FlowEquivalent {
  std::size_t station = 0;
  std::vector<std::size_t> classes;  ///< Those that visit it.
  std::vector<std::size_t> strides;  ///< A mix is numbered by the sum of each class's jobs times its stride.
  std::vector<double> rates;         ///< Of `classes[k]` in a mix, at mix * classes.size() + k.
};

/// As `simulate`, on the event engine. The model's regions must keep each mix within its table.
Result simulate_with(const Model& model, const std::vector<FlowEquivalent>& equivalents,
                     const SimulationOptions& options);

}  // namespace mcqn::sim
