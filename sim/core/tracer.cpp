#include "sim/core/tracer.hpp"

#include "sim/core/jobs.hpp"

namespace mcqn::sim {

void Tracer::note(const World& world, Index job, TraceEvent::Kind kind, Index region) {
  using enum TraceEvent::Kind;
  const Network& network = world.network;
  const Job& record = world.jobs[job];
  const Stop& stop = network.stops[record.stop];
  if (numbers_.size() <= job) numbers_.resize(job + 1);
  if (kind == begin) numbers_[job] = ++count_;
  TraceEvent event{world.now / network.ticks_per_second, numbers_[job], stop.job_class, kind};
  if (kind == wait || kind == enter || kind == leave) event.place = network.model.regions()[region].name;
  if (kind == arrive || kind == start || kind == preempt || kind == depart)
    event.place = network.model.stations()[stop.station].name;
  if (kind == lost) {
    const std::vector<Index>& wanted = network.enclosures[stop.enclosure];
    event.place = record.taken < wanted.size()
                      ? network.model.regions()[network.members[wanted[record.taken]].region].name
                      : network.model.stations()[stop.station].name;
  }
  if (kind == begin || kind == enter || kind == leave) event.amount = record.size;
  if (kind == arrive) event.amount = record.work / network.ticks_per_second;
  see_(event);
}

void Tracer::note_turned_away(const World& world, Index job_class) {
  ++count_;
  for (const TraceEvent::Kind kind : {TraceEvent::begin, TraceEvent::lost})
    see_({world.now / world.network.ticks_per_second, count_, job_class, kind});
}

}  // namespace mcqn::sim
