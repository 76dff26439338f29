#include "tests/support/statistics.hpp"

#include <algorithm>
#include <cmath>

namespace mcqn::test {

double standard_errors_from(const Measure& measure, double truth) {
  if (!measure || !measure->interval) return HUGE_VAL;
  if (measure->value == truth) return 0;
  const double reach =
      std::max(measure->value - measure->interval->low, measure->interval->high - measure->value);
  return std::abs(measure->value - truth) / (reach / 2);
}

}  // namespace mcqn::test
