#pragma once

#include <string>

#include "analytic/exact/plan.hpp"
#include "analytic/exact/state.hpp"

namespace mcqn::ctmc {

/// Whether regions are ever held and asked for in a circle. If not, no state is a deadlock.
bool has_circular_order(const Plan& plan);

/// The cycle of jobs that wait for ever in this state; empty if there is none.
std::string find_deadlock(const Plan& plan, const State& state);

}  // namespace mcqn::ctmc
