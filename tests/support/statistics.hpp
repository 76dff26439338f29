#pragma once

#include "mcqn/result.hpp"

namespace mcqn::test {

/// How many standard errors a simulated measure with a 95% interval lies from the truth. Infinite if it has
/// no value or no interval.
double standard_errors_from(const Measure& measure, double truth);

}  // namespace mcqn::test

/// Passes all but about one honest estimate in 10,000.
#define CHECK_ESTIMATES(measure, truth) CHECK(::mcqn::test::standard_errors_from(measure, truth) < 4)
