#pragma once

#include <string>

#include "analytic/exact/plan.hpp"

namespace mcqn::ctmc {

/// Names an open class whose jobs can pile up without bound, and where; empty if there is none.
std::string why_unbounded(const Plan& plan);

/// About how many states the chain of a bounded model has, without exploring it. Far above `relevant`
/// it takes less care.
double estimate_states(const Plan& plan, double relevant);

}  // namespace mcqn::ctmc
