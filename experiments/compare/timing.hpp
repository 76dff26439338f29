#pragma once

#include <functional>
#include <string>
#include <vector>

#include "experiments/output/writers/report.hpp"
#include "mcqn/compare.hpp"

namespace mcqn {

struct TimingOptions {
  /// If it names methods, only those are timed, beside the engines.
  CompareOptions running;
  /// Each method or engine is run again until this many seconds have gone into it.
  double repeat_for = 0.2;
  /// Told the name of each method or engine as it starts.
  std::function<void(const std::string&)> progress = [](const std::string&) {};
};

/// Times each engine and each method on the model. One that refuses or fails is listed with its reason.
Report time_methods(const Model& model, const TimingOptions& options);

}  // namespace mcqn
