#pragma once

#include <string>

#include "mcqn/model.hpp"
#include "mcqn/result.hpp"

namespace mcqn::analytic {

/// Whether some station has priorities, or queues jobs whose service is unequal or not exponential.
bool order_of_service_matters(const Model& model);

/// A clause on how far the method that `auto` chose was from simulation on the most similar family of models.
std::string measured_error(const Model& model, const Result& result);

}  // namespace mcqn::analytic
