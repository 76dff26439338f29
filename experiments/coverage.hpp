#pragma once

#include <cstdint>
#include <functional>

#include "experiments/report/report.hpp"

namespace mcqn {

struct CoverageOptions {
  std::uint64_t first_seed = 1;
  std::uint64_t coarse_seeds = 1000;  ///< Runs to ±5% for each model and engine.
  std::uint64_t fine_seeds = 300;     ///< Runs to ±1%.
  int threads = 0;
  std::function<void(const std::string&)> progress;
};

struct Coverage {
  Report report;
  double overall = 0;
  double worst_row = 0;

  bool is_honest() const { return overall >= 0.93 && worst_row >= 0.90; }
};

/// Counts how often the simulator's 95% intervals, with its stopping rule on, hold the true value, on models
/// whose answers are known exactly and whose output is hard to estimate.
Coverage measure_coverage(const CoverageOptions& options);

}  // namespace mcqn
