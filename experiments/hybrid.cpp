#include "mcqn/compare.hpp"
#include "mcqn/error.hpp"

namespace mcqn {

Result simulate_hybrid(const Model& /*model*/, const SimulationOptions& /*options*/) {
  throw NoAnswer("the hybrid engine is not built yet");
}

}  // namespace mcqn
