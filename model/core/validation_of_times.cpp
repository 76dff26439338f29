#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/core/limits.hpp"
#include "model/core/validation.hpp"
#include "model/support/overloaded.hpp"

namespace mcqn {
namespace {

bool is_time(double seconds) { return seconds >= 0 && seconds <= limits::longest_time; }

bool all_positive(const std::vector<double>& times) {
  return !times.empty() &&
         std::all_of(times.begin(), times.end(), [](double t) { return t > 0 && is_time(t); });
}

bool is_probability(double p) { return p >= 0 && p <= 1; }

std::string unless(bool sound, const char* fault) { return sound ? "" : fault; }

std::string fault_in_scv(double scv) {
  return unless(scv >= 1e-9 && scv <= 1e6, "scv must be from 1e-9 to 1e6");
}

std::string fault_in_parameters(const Distribution& time) {
  return std::visit(
      Overloaded{
          [](const Erlang& t) { return unless(t.phases >= 1, "k must be at least 1"); },
          [](const Gamma& t) { return fault_in_scv(t.scv); },
          [](const Lognormal& t) { return fault_in_scv(t.scv); },
          [](const Hyperexponential& t) {
            if (all_positive(t.means) && t.means.size() == t.probabilities.size()) {
              return fault_in_probabilities(t.probabilities);
            }
            return std::string("each phase needs a positive mean and a probability");
          },
          [](const Coxian& t) {
            return unless(
                all_positive(t.means) && t.onward.size() + 1 == t.means.size() &&
                    std::all_of(t.onward.begin(), t.onward.end(), is_probability),
                "each phase needs a positive mean, and each but the last a probability in 'onward'");
          },
          [](const Uniform& t) {
            return unless(t.low >= 0 && t.low < t.high, "low must be from 0 to below high");
          },
          [](const Pareto& t) { return unless(t.shape > 1, "shape must exceed 1, or the mean is infinite"); },
          [](const Weibull& t) { return unless(t.shape >= 0.05, "shape must be at least 0.05"); },
          [](const TruncatedNormal& t) {
            if (!(t.spread > 0 && t.low >= 0 && t.low < t.high)) {
              return std::string("sd must be positive, and low from 0 to below high");
            }
            const auto tail = [&](double x) {
              return std::erfc((x - t.location) / t.spread / std::sqrt(2.0)) / 2;
            };
            return unless(tail(t.low) - tail(t.high) >= 1e-3,
                          "the bounds cut off over 99.9% of the distribution");
          },
          [](const Empirical& t) {
            return unless(
                t.values && !t.values->empty() && std::all_of(t.values->begin(), t.values->end(), is_time),
                "there must be measurements, and none may be negative");
          },
          [](const auto&) { return std::string(); }},
      time);
}

}  // namespace

std::string fault_in_probabilities(const std::vector<double>& probabilities) {
  for (const double p : probabilities) {
    if (!is_probability(p)) return fmt::format("the probability {} is not between 0 and 1", p);
  }
  const double sum = std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
  if (std::abs(sum - 1) <= 1e-9) return "";
  return fmt::format("the probabilities add up to {:.10g}, not 1{}", sum,
                     std::abs(sum - 1) < 0.03 ? "; a fraction such as 1/3 may be written as it is" : "");
}

std::string fault_in(const Distribution& time) {
  if (std::string fault = fault_in_parameters(time); !fault.empty()) return fault;
  const double seconds = mean(time);
  if (seconds == 0 && std::holds_alternative<Deterministic>(time)) return "";
  if (seconds < 0) return "a time cannot be negative";
  if (seconds >= limits::shortest_time && seconds <= limits::longest_time) return "";
  return fmt::format("the mean is {} s, and must be from {} to {}", seconds, limits::shortest_time,
                     limits::longest_time);
}

}  // namespace mcqn
