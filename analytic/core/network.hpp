#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "mcqn/model.hpp"

namespace mcqn::analytic {

inline constexpr double unbounded = std::numeric_limits<double>::infinity();
inline constexpr double unknown = std::numeric_limits<double>::quiet_NaN();

/// Whether work arrives as fast as it can be done. A tie is saturation, whatever rounding makes of it.
inline bool saturates(double offered, double capacity) { return offered >= capacity * (1 - 1e-12); }

/// A service center of a separable network: a station, or a stand-in for a region or a source.
struct Center {
  bool delay = false;  ///< No job slows another.
  double servers = 1;
  std::vector<double> rates;          ///< As in Station.
  bool serves_newcomers = false;      ///< At once, so that under overload short jobs still get through.
  std::optional<std::size_t> region;  ///< The region that it stands for.

  double speed(long jobs) const {
    if (!rates.empty()) return rates[std::min(static_cast<std::size_t>(jobs), rates.size()) - 1];
    return delay ? static_cast<double>(jobs) : std::min(static_cast<double>(jobs), servers);
  }
  /// From this many jobs on, neither the speed nor the share of busy servers changes.
  long knee() const {
    return std::max(static_cast<long>(rates.size()),
                    servers <= 1 ? 1 : static_cast<long>(std::ceil(servers)));
  }
  bool is_fixed_rate() const { return !delay && knee() == 1; }
  bool is_load_dependent() const { return !delay && knee() > 1; }
  double top_speed() const { return delay ? unbounded : speed(knee()); }
  double busy_share(long jobs) const;
};

struct Visit {
  std::size_t center = 0;
  double demand = 0;
};

/// A class reduced to its demands. The first visits are always those of Model::demands, in that order:
/// a subnetwork leaves one out by setting its demand to zero, and adds stand-ins at the end.
struct Chain {
  std::vector<Visit> visits;
  double population = 0;
  double think = 0;
  double arrival_rate = 0;

  bool is_open() const { return arrival_rate > 0; }
  bool is_empty() const { return arrival_rate == 0 && population == 0; }
};

/// Chain r is class r, and the first centers are the model's stations.
struct Network {
  std::vector<Center> centers;
  std::vector<Chain> chains;

  /// The work that open chains bring to each center in a second.
  std::vector<double> open_loads() const;
  /// The closed jobs that can be at each center.
  std::vector<double> closed_jobs() const;
  /// The first center that open chains saturate.
  std::optional<std::size_t> overloaded_center() const;
  /// The number of population vectors up to that of the closed chains.
  double populations() const;
  double visits() const;
  bool has_closed_jobs() const;
  /// Gives the chain one more visit, to a center of its own.
  void add_center(std::size_t chain, Center center, double demand);
};

/// The model without its regions. An open class with finite room becomes a closed chain whose free places
/// queue at a source, which is exact for Poisson arrivals (Lam 1977).
Network network_of(const Model& model);

/// The model's stations, and one chain for each class with its demands but no jobs.
Network empty_network_of(const Model& model);

/// Jobs of one class that wait for one region.
struct Wait {
  std::size_t region = 0;
  double jobs = 0;
};

/// What a method found for one class. Values may be `unbounded` or `unknown`; vectors go by visit.
struct ChainResult {
  double throughput = 0;
  std::vector<double> queue;
  std::vector<double> busy;  ///< Its share of the utilization.
  bool saturated = false;
  double loss_rate = 0;
  std::vector<Wait> waits;
  /// Services and seconds of work a second. Given only if saturation breaks their ratio to the throughput.
  std::vector<double> completions;
  std::vector<double> work;

  static ChainResult zero(std::size_t visits) {
    return {0, std::vector<double>(visits), std::vector<double>(visits)};
  }
  /// Adds `weight` times the queues and utilizations of `other`, at the visits that both have.
  void add(const ChainResult& other, double weight = 1);
};

using Solution = std::vector<ChainResult>;

Solution zero_solution(const Network& network);

}  // namespace mcqn::analytic
