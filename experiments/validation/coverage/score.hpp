#pragma once

#include <span>

#include "experiments/output/writers/report.hpp"
#include "experiments/validation/coverage/known_answer.hpp"

namespace mcqn::coverage {

/// How some runs fared. Intervals count only in runs that gave no warning.
struct Score {
  double runs = 0;
  double warned = 0;
  double intervals = 0;
  double held = 0;
  double far_off = 0;  ///< Both over 10% and over six standard errors.

  Score& operator+=(const Score& other);
  /// 1 if there were no intervals.
  double share_held() const { return intervals > 0 ? held / intervals : 1; }
};

/// One run against some of its truths, at a confidence of 95%.
Score score_of(const Result& result, std::span<const Truth> truths);

/// "94.9%", or a dash for a share of nothing.
Cell share_cell(double part, double whole);

}  // namespace mcqn::coverage
