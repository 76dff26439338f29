#pragma once

#include <vector>

#include "mcqn/model.hpp"

namespace mcqn {

/// Which nodes a job can reach from `start`.
std::vector<bool> reachable_nodes(const JobClass& job_class);

/// Mean visits a job to each node. Every node must have a way to `done`.
std::vector<double> visit_ratios(const JobClass& job_class);

}  // namespace mcqn
