#pragma once

#include <vector>

#include "analytic/core/network.hpp"

namespace mcqn::analytic {

/// Where the jobs of one class come from.
struct Source {
  double users = 0;
  double away = 0;  ///< The time between a user's jobs; zero for a batch class.
  double arrival_rate = 0;
  double room = unbounded;  ///< The most jobs present; an arrival that finds as many is lost.

  bool is_batch() const { return arrival_rate == 0 && away == 0; }
  /// Arrivals a second, lost ones included, with this many jobs present.
  double rate(double jobs) const { return arrival_rate > 0 ? arrival_rate : (users - jobs) / away; }
};

/// The steady state of a source that feeds one load-dependent server.
struct BirthDeath {
  std::vector<double> admitted;  ///< The probability of 0, 1, ... jobs; the last entry includes all more.
  double active = 0;             ///< The mean of that distribution.
  double waiting = 0;            ///< The mean of the jobs beyond it.
  double throughput = 0;
  double loss_rate = 0;
  bool saturated = false;
};

/// `rates` are the completions a second with 1, 2, ... jobs present; the last holds from there on.
BirthDeath solve_birth_death(const Source& source, const std::vector<double>& rates);

double birth_death_cost(const Source& source, double limit);

}  // namespace mcqn::analytic
