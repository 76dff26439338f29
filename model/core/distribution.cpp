#include "mcqn/distribution.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "model/support/overloaded.hpp"

namespace mcqn {
namespace {

struct Moments {
  double mean;
  double scv;
};

Moments from_raw(double first, double second) {
  return {first, first > 0 ? std::max(0.0, second / (first * first) - 1) : 0};
}

Moments moments_of(const Hyperexponential& time) {
  double first = 0;
  double second = 0;
  for (std::size_t i = 0; i < time.means.size(); ++i) {
    first += time.probabilities[i] * time.means[i];
    second += 2 * time.probabilities[i] * time.means[i] * time.means[i];
  }
  return from_raw(first, second);
}

Moments moments_of(const Coxian& time) {
  double first = 0;  // of the time from phase i on, from the last phase back
  double second = 0;
  for (std::size_t i = time.means.size(); i-- > 0;) {
    const double onward = i < time.onward.size() ? time.onward[i] : 0;
    const double phase = time.means[i];
    second = 2 * phase * phase + onward * (2 * phase * first + second);
    first = phase + onward * first;
  }
  return from_raw(first, second);
}

Moments moments_of(const TruncatedNormal& time) {
  const auto density = [](double z) { return std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi); };
  const auto tail = [](double z) { return std::erfc(z / std::numbers::sqrt2) / 2; };
  const auto weighted = [&](double z) { return std::isinf(z) ? 0 : z * density(z); };
  const double low = (time.low - time.location) / time.spread;
  const double high = (time.high - time.location) / time.spread;
  const double mass = tail(low) - tail(high);
  const double shift = (density(low) - density(high)) / mass;
  const double variance = 1 + (weighted(low) - weighted(high)) / mass - shift * shift;
  const double first = time.location + time.spread * shift;
  return {first, variance * time.spread * time.spread / (first * first)};
}

Moments moments_of(const Empirical& time) {
  double sum = 0;
  double squares = 0;
  for (const double value : *time.values) {
    sum += value;
    squares += value * value;
  }
  const auto count = static_cast<double>(time.values->size());
  return from_raw(sum / count, squares / count);
}

Moments moments(const Distribution& time) {
  return std::visit(Overloaded{[](const Deterministic& t) { return Moments{t.value, 0}; },
                               [](const Exponential& t) { return Moments{t.mean, 1}; },
                               [](const Erlang& t) { return Moments{t.mean, 1.0 / t.phases}; },
                               [](const Gamma& t) { return Moments{t.mean, t.scv}; },
                               [](const Lognormal& t) { return Moments{t.mean, t.scv}; },
                               [](const Uniform& t) {
                                 const double spread = (t.high - t.low) / (t.high + t.low);
                                 return Moments{(t.low + t.high) / 2, spread * spread / 3};
                               },
                               [](const Pareto& t) {
                                 return Moments{t.shape * t.minimum / (t.shape - 1),
                                                t.shape > 2 ? 1 / (t.shape * (t.shape - 2)) : HUGE_VAL};
                               },
                               [](const Weibull& t) {
                                 const double first = std::tgamma(1 + 1 / t.shape);
                                 return Moments{t.scale * first,
                                                std::tgamma(1 + 2 / t.shape) / (first * first) - 1};
                               },
                               [](const auto& t) { return moments_of(t); }},
                    time);
}

}  // namespace

Hyperexponential Hyperexponential::balanced(double mean, double scv) {
  const double root = std::sqrt((scv - 1) / (scv + 1));
  const double likely = (1 + root) / 2;
  const double rare = 1 / ((scv + 1) * (1 + root));  // (1 - root) / 2 without the cancellation
  return {{likely, rare}, {mean / (2 * likely), mean / (2 * rare)}};
}

double mean(const Distribution& time) { return moments(time).mean; }

double scv(const Distribution& time) { return moments(time).scv; }

bool is_exponential(const Distribution& time) {
  return std::visit(
      Overloaded{[](const Exponential&) { return true; }, [](const Erlang& t) { return t.phases == 1; },
                 [](const Gamma& t) { return t.scv == 1; }, [](const Weibull& t) { return t.shape == 1; },
                 [](const Coxian& t) { return t.onward.empty() || t.onward[0] == 0; },
                 [](const Hyperexponential& t) {
                   return std::equal(t.means.begin() + 1, t.means.end(), t.means.begin());
                 },
                 [](const auto&) { return false; }},
      time);
}

const char* name_of(const Distribution& time) {
  constexpr std::array names = {"deterministic", "exponential", "erlang",    "hyperexponential",
                                "coxian",        "gamma",       "lognormal", "uniform",
                                "pareto",        "weibull",     "normal",    "empirical"};
  static_assert(names.size() == std::variant_size_v<Distribution>);
  return names[time.index()];
}

}  // namespace mcqn
