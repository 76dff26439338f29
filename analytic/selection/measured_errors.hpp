#pragma once

#include <span>
#include <string>
#include <string_view>

#include "mcqn/model.hpp"
#include "mcqn/result.hpp"

namespace mcqn::analytic {

/// Percent errors in class response times, as in results/studies/FAMILY. A test keeps the two in step.
struct Measurement {
  std::string_view method;
  std::string_view family;
  double mean = 0;
  double worst = 0;
};

std::span<const Measurement> measured_errors();

/// Whether some station has priorities, or queues jobs whose service is unequal or not exponential.
bool order_of_service_matters(const Model& model);

/// A clause on how far the method that `auto` chose was from simulation on the most similar family of models.
std::string measured_error(const Model& model, const Result& result);

}  // namespace mcqn::analytic
