#pragma once

#include <string>
#include <vector>

#include "mcqn/model.hpp"

namespace mcqn {

/// Whether a job can ever find the station at its capacity, going by the populations.
bool can_fill(const Model& model, std::size_t station);

/// Whether a job of the class can ever have to wait for room in the region, going by the populations.
bool may_wait(const Model& model, std::size_t job_class, std::size_t region);

/// The path in the model file of a setting that may turn away jobs of the class; empty if none can.
std::vector<std::string> place_of_loss(const Model& model, std::size_t job_class);

}  // namespace mcqn
