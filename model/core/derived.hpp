#pragma once

#include "mcqn/result.hpp"

namespace mcqn {

/// Fills in the measures that follow from the others: the system's population and response time, and the
/// time of a visit to each station.
void add_derived_measures(Result& result);

}  // namespace mcqn
