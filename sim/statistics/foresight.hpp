#pragma once

#include "sim/core/rhythm.hpp"
#include "sim/statistics/regimes.hpp"

namespace mcqn::sim {

/// What is known of a model before its replications begin.
struct Foresight {
  Foresight(const Network& network, std::vector<Trap> found, double precision);

  /// Whether the model allows no honest interval, however long the run.
  bool has_wild_times() const;

  std::vector<Trap> traps;
  std::vector<Beat> beats;
  double least_warmup = 0;  ///< The seconds that its long times take to reach their share of the jobs.
  // For each class:
  std::vector<bool> is_unbounded;      ///< Its mean response time is infinite.
  std::vector<bool> has_wild_service;  ///< It, or the waits behind it, have no finite variance.
  std::vector<bool> has_wild_gaps;     ///< The times between its jobs have none.
};

/// How many events it takes before one stay in the trap's briefer regime is small beside the precision.
double events_to_weigh(const Trap& trap, const Network& network, const TallyLayout& layout, double precision);

}  // namespace mcqn::sim
