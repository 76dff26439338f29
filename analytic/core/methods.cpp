#include "analytic/core/methods.hpp"

namespace mcqn::analytic {

Method declare(const Declaration& takes, Method method) {
  method.declaration = std::make_shared<Declaration>(takes);
  method.takes_fractional_populations =
      (takes.exact | takes.approximated).has(Feature::fractional_population);
  method.assess = [takes, own = std::move(method.assess)](const Model& model, const SolveOptions& options) {
    if (std::string refusal = refusal_of(model, takes); !refusal.empty())
      return refuse(std::move(refusal), Code::unsupported_feature);
    Assessment assessment = own(without_idle_limits(model), options);
    assessment.exact = assessment.exact && !features_of(model).used.has_any(takes.approximated);
    return assessment;
  };
  method.compute = [own = std::move(method.compute)](const Model& model, const SolveOptions& options) {
    return own(without_idle_limits(model), options);
  };
  return method;
}

}  // namespace mcqn::analytic
