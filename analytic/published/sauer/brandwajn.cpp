#include "analytic/core/methods.hpp"
#include "analytic/published/common/elimination.hpp"

namespace mcqn::analytic {

Method brandwajn() {
  return declare(
      limited_networks.taking({Feature::region_losses}),
      {"brandwajn", "Exact rates of the inner network, and one class's population at a time",
       [](const Model& model, const SolveOptions&) { return assess_elimination(model, enclose(model)); },
       [](const Model& model, const SolveOptions& options) {
         return solve_by_elimination(model, enclose(model), options);
       }});
}

}  // namespace mcqn::analytic
