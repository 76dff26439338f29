#pragma once

#include <algorithm>

#include "mcqn/model.hpp"

namespace mcqn {

/// Whether any route of the class, that from `start` included, has the policy.
inline bool routes_by(const JobClass& jobs, Routing policy) {
  return jobs.start.policy == policy ||
         std::any_of(jobs.nodes.begin(), jobs.nodes.end(),
                     [&](const Node& node) { return node.next.policy == policy; });
}

inline bool routes_by_chance_alone(const JobClass& jobs) {
  return !routes_by(jobs, Routing::round_robin) && !routes_by(jobs, Routing::shortest_queue);
}

/// The time between arrivals, or of thinking.
inline const Distribution& source_time(const JobClass& jobs) {
  return jobs.is_open() ? *jobs.interarrival : jobs.think;
}

/// The seconds of work in one job.
inline double total_demand(const Model& model, std::size_t job_class) {
  double demand = 0;
  for (const StationDemand& part : model.demands(job_class)) demand += part.demand;
  return demand;
}

/// The seconds that a job takes with the network to itself.
inline double time_alone(const Model& model, std::size_t job_class) {
  double seconds = 0;
  for (const StationDemand& part : model.demands(job_class))
    seconds += part.demand / model.stations()[part.station].speed(1);
  return seconds;
}

}  // namespace mcqn
