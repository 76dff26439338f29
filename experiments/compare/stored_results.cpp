#include "experiments/compare/stored_results.hpp"

#include <algorithm>
#include <cmath>

#include "experiments/output/messages.hpp"
#include "model/core/measures.hpp"

namespace mcqn {
namespace {

int trust_in(const Result& result) {
  if (result.kind == ResultKind::exact) return 2;
  return result.kind == ResultKind::simulation && result.warnings.empty() ? 1 : 0;
}

/// How far from the truth an estimate may lie for reasons of its own.
double slack_of(const Estimate& estimate, const Result& result) {
  const double size = std::abs(estimate.value);
  if (result.kind == ResultKind::exact) return 1e-4 * size;
  if (result.kind == ResultKind::approximate || !estimate.interval) return 0.3 * size;
  return 0.02 * size + 2 * estimate.interval->half_width();
}

}  // namespace

Result checked_against(Result stored, const std::vector<Result>& ours) {
  if (ours.empty()) return stored;
  const Result& reference = *std::ranges::max_element(ours, {}, trust_in);
  for (const MeasureAddress& measure : measure_addresses(stored)) {
    const Measure theirs = measure.get(stored);
    const Measure own = measure.get(reference);
    if (!theirs || !own || std::min(theirs->value, own->value) < 1e-9)
      continue;  // a run may miss what is rare
    if (std::abs(theirs->value - own->value) <= slack_of(*theirs, stored) + slack_of(*own, reference))
      continue;
    say<msg::stale_results>(
        stored, measure.path(),
        stored.kind == ResultKind::approximate ? ", unless its approximation is at fault" : "");
    break;
  }
  return stored;
}

}  // namespace mcqn
