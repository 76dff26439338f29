#include "sim/event/stations.hpp"

#include <algorithm>
#include <functional>

#include "model/core/discipline.hpp"

namespace mcqn::sim {

GeneralStation::GeneralStation(const Network& network, const Station& station)
    : station_(&station),
      places_(serves_all(station) ? unbounded : station.servers),
      preemptive_(preempts(station)) {
  if (serves_by_priority(station)) {
    for (const JobClass& jobs : network.model.classes()) priorities_.push_back(jobs.priority);
    std::sort(priorities_.begin(), priorities_.end(), std::greater());
    priorities_.erase(std::unique(priorities_.begin(), priorities_.end()), priorities_.end());
  }
  levels_.resize(std::max<std::size_t>(1, priorities_.size()));
}

void GeneralStation::add_pace() {
  const auto sharing = static_cast<double>(std::min(present_, places_));
  const double speed = station_->speed(static_cast<long>(present_));
  const auto busy = static_cast<double>(std::min<std::size_t>(present_, station_->servers));
  paces_.push_back({speed / sharing, sharing / speed, is_delay(*station_) ? 0 : busy / sharing});
}

std::size_t GeneralStation::level_of(const Job& job, const World& world) const {
  const int priority = world.network.model.classes()[world.network.stops[job.stop].job_class].priority;
  return std::lower_bound(priorities_.begin(), priorities_.end(), priority, std::greater()) -
         priorities_.begin();
}

void GeneralStation::queue_or_preempt(Index job, World& world) {
  if (serves_at_random(*station_)) return lottery_.push_back(job);
  if (serves_newest_first(*station_) && !preemptive_) return levels_[0].push_front(job, world.jobs);
  if (!preemptive_) return levels_[level_of(world.jobs[job], world)].push_back(job, world.jobs);

  // The larger the rank, the weaker the claim to a server.
  const auto rank = [&](Index rival) {
    const Job& record = world.jobs[rival];
    return std::pair(level_of(record, world),
                     serves_newest_first(*station_) ? ~record.ticket : record.ticket);
  };
  // A free seat still names its last job, but its timer never ends.
  std::optional<Index> weakest;
  for (Index seat = 0; seat < serving_.count(); ++seat) {
    if (serving_.end_of(seat) == Timers::never) continue;
    if (!weakest || rank(serving_.job_in(seat)) > rank(serving_.job_in(*weakest))) weakest = seat;
  }
  const Index victim = serving_.job_in(*weakest);
  if (rank(job) > rank(victim)) return levels_[rank(job).first].push_back(job, world.jobs);
  world.trace(victim, TraceEvent::preempt);
  world.jobs[victim].work = std::max(0.0, serving_.end_of(*weakest) - work_clock_);
  levels_[rank(victim).first].push_front(stop_serving(serving_.vacate(*weakest), world), world.jobs);
  serve(job, world);
}

Index GeneralStation::take_waiting(World& world) {
  if (!lottery_.empty()) return take_at_random(lottery_, world.random);
  return std::find_if(levels_.begin(), levels_.end(), [](const Line& line) { return !line.empty(); })
      ->pop_front(world.jobs);
}

}  // namespace mcqn::sim
