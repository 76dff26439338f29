#pragma once

#include <vector>

#include "analytic/core/network.hpp"

namespace mcqn::analytic {

/// Approximate mean value analysis knows only the mean number of jobs that an arrival finds, but a
/// load-dependent center needs their distribution. This takes that of the center alone, fed at whatever
/// constant rate gives the mean: exact for open networks, and for closed ones of two centers.
class LoadDependence {
 public:
  /// `closed_jobs` is the most that can ever be at the center.
  LoadDependence(const Center& center, double open_load, double closed_jobs);

  /// For each second of demand of an arriving job.
  struct Stretch {
    double residence = 0;
    double busy = 0;
  };

  /// When the arrival finds `found` closed jobs on average, of `others` that could be there. `tilt` is the
  /// logarithm of the feeding rate, kept by the caller as the next call's first guess.
  Stretch stretch(double found, double others, double& tilt) const;

 private:
  std::vector<double> slowness_;  ///< 1 / the speed left to 1, 2, ... closed jobs; the last holds on.
  double servers_;
  bool mixed_;
  Stretch alone_;  ///< With no closed job there.
};

/// Completes a solution at the load-dependent centers with the open chains' queues, given the closed ones.
void add_open_chains_at_load_dependent_centers(const Network& network, Solution& solution);

}  // namespace mcqn::analytic
