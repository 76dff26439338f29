#pragma once

#include <vector>

#include "analytic/admission/layout.hpp"

namespace mcqn::analytic::admission {

/// The rest of the network, as one resource sees it: with m of the tokens away from the resource, work
/// arrives at a rate proportional to m / (1 - queueing + queueing * (m - 1) / the usual m - 1).
struct Source {
  double tokens = 0;
  double time = 0;      ///< The mean time away, per unit of work.
  double queueing = 0;  ///< The share of that time that the tokens spend queueing behind each other.
  double away = 0;      ///< About how many are away.
};

/// A resource with 0, 1, ... jobs present; the last entries hold from there on.
struct Sink {
  std::vector<double> rate = {0};
  std::vector<double> served = {0};  ///< Jobs in service or admitted.
  double most = infinity;            ///< An arrival that finds this many is lost.
  /// How many times longer than under processor sharing the line would be, if it were free to grow.
  double variability = 1;
  double longest_line = infinity;  ///< Variability does not lengthen the mean line beyond this.
};

struct Occupancy {
  std::vector<double> chance;  ///< Of each entry of the sink; the last includes all beyond it.
  double jobs = 0;
  double beyond = 0;  ///< Mean jobs beyond the sink's last entry.
  double added = 0;   ///< The part of `jobs` that is due to variability.
  double throughput = 0;
  double offered = 0;

  /// The load of the open queue whose line is as long whenever it is full.
  double load() const;
  double mean(const std::vector<double>& values) const;
};

/// Solves the birth-death process, with the source's rates scaled so that its mean time is as given.
/// `scale` holds the logarithm of that factor, and serves as the first guess.
Occupancy occupancy(const Source& source, const Sink& sink, double& scale);

}  // namespace mcqn::analytic::admission
