#pragma once

#include "experiments/output/writers/report.hpp"

namespace mcqn {

/// For each feature of a model, the methods and engines that take, approximate and refuse it, by their
/// declarations.
Report feature_table();

}  // namespace mcqn
