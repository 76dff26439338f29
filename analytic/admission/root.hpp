#pragma once

#include <algorithm>
#include <cmath>

namespace mcqn::analytic::admission {

/// Where a rising function is zero, or the end of [low, high] that is nearest to that: secants from `guess`,
/// kept within a bracket. The function is last called at the answer, so it can leave its results behind.
template <class Function>
double find_root(Function function, double guess, double low, double high, double gradient,
                 double tolerance) {
  constexpr int most_rounds = 60;        // secants need under ten
  constexpr int rounds_per_halving = 6;  // secants alone can creep up on the root from one side
  constexpr double narrowest = 1e-13;    // a few steps between doubles
  bool low_tried = false, high_tried = false;
  double x = std::clamp(guess, low, high), last_x = 0, last_value = 0, reach = 1;
  for (int round = 0;; ++round) {
    const double value = function(x);
    (value > 0 ? high : low) = x;
    (value > 0 ? high_tried : low_tried) = true;
    if (!(std::abs(value) > tolerance) || high - low < narrowest || round == most_rounds) return x;
    if (round > 0) gradient = (value - last_value) / (x - last_x);
    last_x = x;
    last_value = value;
    x -= std::copysign(gradient > 0 ? std::min(std::abs(value) / gradient, reach) : reach, value);
    reach *= 2;
    x = std::clamp(x, low, high);
    const bool stale = (x == low && low_tried) || (x == high && high_tried);
    if (stale || (low_tried && high_tried && (round + 1) % rounds_per_halving == 0)) x = (low + high) / 2;
  }
}

}  // namespace mcqn::analytic::admission
