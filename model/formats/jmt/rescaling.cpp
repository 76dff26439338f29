#include "model/formats/jmt/rescaling.hpp"

#include <algorithm>
#include <cmath>

#include "model/support/overloaded.hpp"

namespace mcqn::jmt {
namespace {

/// Two phases in series for little variation, and Marie's fit for much.
Distribution fitted_coxian(double target, double variation) {
  if (variation >= 1) return Coxian{{target / 2, target * variation}, {1 / (2 * variation)}};
  const double gap = std::sqrt(std::max(0.0, 2 * variation - 1));
  return Coxian{{target * (1 + gap) / 2, target * (1 - gap) / 2}, {1}};
}

/// By Justus's approximation, so the shape changes a little.
Distribution fitted_weibull(double target, double variation) {
  const double shape = std::pow(variation, -1.086 / 2);
  return Weibull{shape, target / mean(Weibull{shape, 1})};
}

}  // namespace

double stated_mean(const Distribution& time) {
  const auto* normal = std::get_if<TruncatedNormal>(&time);
  return normal != nullptr ? normal->location : mean(time);
}

Distribution with_stated_mean(const Distribution& time, double target) {
  const double factor = target / stated_mean(time);
  using Time = Distribution;
  return std::visit(
      Overloaded{
          [&](const Deterministic&) -> Time { return Deterministic{target}; },
          [&](const Erlang& t) -> Time { return Erlang{target, t.phases}; },
          [&](const Gamma& t) -> Time { return Gamma{target, t.scv}; },
          [&](const Lognormal& t) -> Time { return Lognormal{target, t.scv}; },
          [&](const Uniform& t) -> Time { return Uniform{t.low * factor, t.high * factor}; },
          [&](const Pareto& t) -> Time { return Pareto{t.shape, t.minimum * factor}; },
          [&](const TruncatedNormal& t) -> Time { return TruncatedNormal{target, t.spread * factor}; },
          [&](const Hyperexponential&) -> Time {
            return Hyperexponential::balanced(target, std::max(1.0, scv(time)));
          },
          [&](const Coxian&) { return fitted_coxian(target, scv(time)); },
          [&](const Weibull&) {
            return std::abs(factor - 1) < 1e-12 ? time : fitted_weibull(target, scv(time));
          },
          [&](const auto&) -> Time { return Exponential{target}; }},  // the only other that JMT's files give
      time);
}

}  // namespace mcqn::jmt
