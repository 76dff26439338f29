#include "experiments/validation/coverage/score.hpp"

#include <fmt/format.h>

#include <cmath>

namespace mcqn::coverage {

Score& Score::operator+=(const Score& other) {
  runs += other.runs;
  warned += other.warned;
  intervals += other.intervals;
  held += other.held;
  far_off += other.far_off;
  return *this;
}

Score score_of(const Result& result, std::span<const Truth> truths) {
  if (!result.warnings.empty()) return {.runs = 1, .warned = 1};
  Score score{.runs = 1};
  for (const Truth& truth : truths) {
    const Measure measure = truth.get(result);
    if (!measure || !measure->interval) continue;
    const double reach = truth.value > measure->value ? measure->interval->high - measure->value
                                                      : measure->value - measure->interval->low;
    // An exact method has rounding of its own.
    const double error = std::abs(truth.value - measure->value) - 1e-9 * measure->value - 1e-12;
    ++score.intervals;
    score.held += error <= reach ? 1 : 0;
    score.far_off += error > 0.1 * truth.value && error > 3 * reach ? 1 : 0;
  }
  return score;
}

Cell share_cell(double part, double whole) {
  return Cell::figure(whole > 0 ? fmt::format("{:.1f}%", 100 * part / whole) : "–");
}

}  // namespace mcqn::coverage
