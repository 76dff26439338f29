#include "mcqn/compare.hpp"

#include <fmt/format.h>

#include <cmath>

#include "experiments/compare/disagreement.hpp"
#include "experiments/output/writers/numbers.hpp"
#include "mcqn/error.hpp"

namespace mcqn {
namespace {

/// Why a method that applies is left out unless asked for by name; empty if it is quick enough.
std::string too_slow_to_offer(const Method& method, const Assessment& assessment) {
  const bool is_chain =
      method.name == "ctmc";  // shown only when small, as the simulation already is the truth
  if (assessment.cost <= (is_chain ? 7e8 : 3e9) && assessment.bytes <= (is_chain ? 2.5e7 : 5e8)) return "";
  return fmt::format("it would take about {} and {:.0f} MB; ask for it with --method",
                     duration_text(assessment.cost * 1e-9), std::ceil(assessment.bytes / 1e6));
}

void add_method(const Model& model, const Method& method, const CompareOptions& options,
                Comparison& comparison) {
  const Assessment assessment = assess(model, method, options.solving);
  std::string reason = assessment.refusal;
  if (reason.empty() && options.methods.empty()) reason = too_slow_to_offer(method, assessment);
  if (reason.empty() && options.simulation.stop != nullptr && *options.simulation.stop)
    reason = "the run was interrupted";
  try {
    if (reason.empty()) return comparison.results.push_back(solve(model, method, options.solving));
  } catch (const NoAnswer& failure) {
    reason = failure.what();
  }
  comparison.skipped.push_back({method.name, reason});
}

}  // namespace

Comparison compare(const Model& model, const CompareOptions& options) {
  Comparison comparison;
  // The methods go first: they are quick, so an interrupted simulation still has them beside it.
  for (const Method& method : options.methods.empty() ? methods() : options.methods) {
    if (method.name != "auto" || !options.methods.empty()) add_method(model, method, options, comparison);
  }
  comparison.results.insert(comparison.results.begin(), options.hybrid
                                                            ? simulate_hybrid(model, options.simulation)
                                                            : simulate(model, options.simulation));
  warn_of_disagreement(comparison);
  return comparison;
}

Deviation deviation(const Measure& measure, const Measure& reference) {
  if (!measure || !reference) return {};
  Deviation result;
  if (reference->value != 0) {
    result.error = measure->value / reference->value - 1;
  } else if (measure->value == 0) {
    result.error = 0;
  }
  const Interval own = measure->interval.value_or(Interval{measure->value, measure->value});
  if (reference->interval)
    result.inside = own.low <= reference->interval->high && reference->interval->low <= own.high;
  return result;
}

}  // namespace mcqn
