#include "sim/event/stations.hpp"

#include <algorithm>
#include <functional>

namespace mcqn::sim {
namespace {

Index take_at_random(std::vector<Index>& jobs, Random& random) {
  std::swap(jobs[random.below(jobs.size())], jobs.back());
  const Index job = jobs.back();
  jobs.pop_back();
  return job;
}

}  // namespace

void Seats::add_seats() {
  ends_.double_size();
  sitters_.resize(ends_.size());
  ordered_tie_ = Timers::never;
  while (free_.size() < ends_.size()) free_.push_back(static_cast<Index>(free_.size()));
}

void Seats::order_tie(Index vacated, double end) {
  std::vector<Index> seats = {vacated};
  while (ends_.are_tied(end, first_end())) ends_.set(seats.emplace_back(ends_.next()), Timers::never);
  std::vector<Sitter> tied(seats.size());
  std::transform(seats.begin(), seats.end(), tied.begin(), [&](Index seat) { return sitters_[seat]; });
  std::sort(tied.begin(), tied.end(), [](const Sitter& a, const Sitter& b) { return a.started < b.started; });
  for (std::size_t i = 0; i < seats.size(); ++i) {
    sitters_[seats[i]] = tied[i];
    if (i > 0) ends_.set(seats[i], end);
  }
  ordered_tie_ = end;
}

GeneralStation::GeneralStation(const Network& network, const Station& station)
    : station_(&station),
      places_(station.discipline == Discipline::ps || station.discipline == Discipline::delay
                  ? unbounded
                  : station.servers),
      preemptive_(station.discipline == Discipline::lcfs_pr ||
                  station.discipline == Discipline::priority_pr) {
  if (station.discipline == Discipline::priority || station.discipline == Discipline::priority_pr) {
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
  paces_.push_back(
      {speed / sharing, sharing / speed, station_->discipline == Discipline::delay ? 0 : busy / sharing});
}

std::size_t GeneralStation::level_of(const Job& job, const World& world) const {
  const int priority = world.network.model.classes()[world.network.stops[job.stop].job_class].priority;
  return std::lower_bound(priorities_.begin(), priorities_.end(), priority, std::greater()) -
         priorities_.begin();
}

void GeneralStation::queue_or_preempt(Index job, World& world) {
  const Discipline discipline = station_->discipline;
  if (discipline == Discipline::random) return lottery_.push_back(job);
  if (discipline == Discipline::lcfs) return levels_[0].push_front(job, world.jobs);
  if (!preemptive_) return levels_[level_of(world.jobs[job], world)].push_back(job, world.jobs);

  // The larger the rank, the weaker the claim to a server.
  const auto rank = [&](Index rival) {
    const Job& record = world.jobs[rival];
    return std::pair(level_of(record, world),
                     discipline == Discipline::lcfs_pr ? ~record.ticket : record.ticket);
  };
  // A free seat still names its last job, but its timer never ends.
  std::optional<Index> weakest;
  for (Index seat = 0; seat < serving_.count(); ++seat) {
    if (serving_.end_of(seat) == Timers::never) continue;
    if (!weakest || rank(serving_.job_in(seat)) > rank(serving_.job_in(*weakest))) weakest = seat;
  }
  const Index victim = serving_.job_in(*weakest);
  if (rank(job) > rank(victim)) return levels_[rank(job).first].push_back(job, world.jobs);
  world.jobs[victim].work = std::max(0.0, serving_.end_of(*weakest) - work_clock_);
  levels_[rank(victim).first].push_front(stop_serving(serving_.vacate(*weakest), world), world.jobs);
  serve(job, world);
}

Index GeneralStation::take_waiting(World& world) {
  if (!lottery_.empty()) return take_at_random(lottery_, world.random);
  return std::find_if(levels_.begin(), levels_.end(), [](const Line& line) { return !line.empty(); })
      ->pop_front(world.jobs);
}

void EquivalentStation::arrive(Index job, World& world) {
  catch_up(world.now);
  const auto& classes = table_->classes;
  const std::size_t k =
      std::find(classes.begin(), classes.end(), world.network.stops[world.jobs[job].stop].job_class) -
      classes.begin();
  present_[k].push_back(job);
  mix_ += table_->strides[k];
  reschedule(world);
}

Index EquivalentStation::finish(World& world) {
  catch_up(world.now);
  double left = world.random.fraction() * total_rate_;
  std::size_t leaving = 0;
  for (std::size_t k = 0; k < present_.size() && left >= 0; ++k) {
    if (present_[k].empty()) continue;
    leaving = k;
    left -= rate(k);
  }
  const Index job = take_at_random(present_[leaving], world.random);
  mix_ -= table_->strides[leaving];
  reschedule(world);
  return job;
}

void EquivalentStation::catch_up(double now) {
  const auto& means = table_->mixes[mix_].means;
  const double seconds = now - updated_;
  for (std::size_t i = 0; i < means.size(); ++i) {
    inner_[i].served += seconds * means[i].served;
    inner_[i].jobs += seconds * means[i].jobs;
    inner_[i].busy += seconds * means[i].busy;
  }
  updated_ = now;
}

void EquivalentStation::read(const World& world, const TallyLayout& layout, Tally& tally) {
  catch_up(world.now);
  for (std::size_t i = 0; i < inner_.size(); ++i) {
    const std::size_t node =
        world.network.first_node[table_->inner_nodes[i].job_class] + table_->inner_nodes[i].node;
    tally.values[layout.at(OfNode::served, node)] = inner_[i].served;
    tally.values[layout.at(OfNode::job_seconds, node)] = inner_[i].jobs;
    tally.values[layout.at(OfNode::busy_seconds, node)] = inner_[i].busy;
  }
}

void EquivalentStation::reschedule(World& world) {
  total_rate_ = 0;
  for (std::size_t k = 0; k < present_.size(); ++k) total_rate_ += rate(k);
  due_ = total_rate_ > 0 ? world.now + unit_exponential(world.random) / total_rate_ : Timers::never;
}

}  // namespace mcqn::sim
