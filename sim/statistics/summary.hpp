#pragma once

#include <cmath>
#include <optional>
#include <span>

#include "mcqn/simulate.hpp"
#include "sim/statistics/history.hpp"
#include "sim/statistics/stability.hpp"

namespace mcqn::sim {

/// What an engine's figures can be trusted for.
struct EngineTraits {
  const char* name;
  bool knows_demands = true;  ///< False where service times are stand-ins.
  double resolution = 1e-9;   ///< The relative error that its arithmetic may leave.
};

/// What a run shows so far: where its warm-up ends, whether it may stop, and the estimates.
class Summary {
 public:
  Summary(const History& history, const StabilityJudge& judge, const SimulationOptions& options,
          const EngineTraits& engine);

  /// The widest relative half-width among the measures that the precision applies to; empty until the run is
  /// long enough for that to mean something.
  std::optional<double> precision() const;
  bool is_saturated() const { return stability_.is_saturated; }
  /// The mean number of jobs in all replications together, of late.
  double jobs_present() const;

  /// `examples` holds each replication's `bucket_examples`.
  Result result(std::span<const std::span<const double>> examples) const;

 private:
  static constexpr double sample_for_interval = 5;

  std::size_t choose_warmup();
  bool has_intervals() const;
  /// How many times over the class has seen every service that matters to its mean.
  double sample_size(std::size_t job_class) const;
  Estimate ratio(const Column& amount, const Column& per, double most = HUGE_VAL) const;
  ClassResult class_result(std::size_t job_class) const;
  Measure time_of_each(const Column& seconds, const Column& jobs) const;
  Column response_seconds(std::size_t job_class) const;
  void add_system(Result& result) const;
  void add_stations(Result& result) const;
  void add_regions(Result& result) const;
  void add_warnings(Result& result) const;

  const History& history_;
  const SimulationOptions& options_;
  EngineTraits engine_;
  Stability stability_;
  bool settled_ = true;  ///< The warm-up is safely behind.
  std::size_t warmup_;
  Window window_;
  const Model& model_;
  Column seconds_;
  Estimator plain_;
  Estimator controlled_;
  bool intervals_;
};

}  // namespace mcqn::sim
