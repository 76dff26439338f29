#pragma once

#include <vector>

#include "mcqn/model.hpp"

namespace mcqn::study {

/// What a class offers, as a share of the throughput that it gets when the users of all such classes never
/// think.
struct Load {
  std::size_t job_class = 0;
  double share = 1;
  bool is_open = false;  ///< Poisson arrivals take the place of its users.
};

/// The model with the think times or arrival rates that give these loads. Throws NoAnswer if there are none.
Model with_loads(const std::vector<Load>& loads, ModelSpec spec);

}  // namespace mcqn::study
