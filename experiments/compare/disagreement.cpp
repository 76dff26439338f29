#include "experiments/compare/disagreement.hpp"

#include <boost/math/distributions/normal.hpp>
#include <cmath>

#include "experiments/output/messages.hpp"
#include "experiments/output/writers/numbers.hpp"
#include "model/core/measures.hpp"

namespace mcqn {

bool is_beyond_chance(double truth, const Estimate& simulated, double confidence) {
  constexpr double standard_errors = 5.5;  // five, and half for a spread that is itself estimated
  if (!simulated.interval) return false;
  const double reach = truth > simulated.value ? simulated.interval->high - simulated.value
                                               : simulated.value - simulated.interval->low;
  const double error = reach / quantile(boost::math::normal(), (1 + confidence) / 2);
  const double rounding = 1e-6 * std::abs(truth) + 1e-9;
  return std::abs(truth - simulated.value) > standard_errors * error + rounding;
}

void warn_of_disagreement(Comparison& comparison) {
  if (comparison.results.empty()) return;
  Result& simulation = comparison.results[0];
  if (simulation.kind != ResultKind::simulation || is_doubtful(simulation)) return;
  for (Result& exact : comparison.results) {
    if (exact.kind != ResultKind::exact) continue;
    for (const MeasureAddress& address : measure_addresses(exact)) {
      const Measure ours = address.get(exact);
      const Measure simulated = address.get(simulation);
      if (!ours || !simulated ||
          !is_beyond_chance(ours->value, *simulated, simulation.simulation->confidence))
        continue;
      Diagnostic warning = diagnose<msg::exact_disagrees>(
          exact.method, address.path(), significant(ours->value), with_interval(*simulated));
      warning.subject = address.path();
      add(exact, warning);
      add(simulation, warning);
      simulation.simulation->precision_reached = false;
      break;
    }
  }
}

}  // namespace mcqn
