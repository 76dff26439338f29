#pragma once

#include <vector>

#include "mcqn/result.hpp"

namespace mcqn {

/// The result that JMT stored, with a warning if it is far from the most trustworthy of ours.
Result checked_against(Result stored, const std::vector<Result>& ours);

}  // namespace mcqn
