#include "sim/regions/gates.hpp"

#include <algorithm>
#include <cassert>

#include "sim/core/messages.hpp"
#include "sim/regions/deadlock.hpp"

namespace mcqn::sim {

Gates::Gates(const Network& network, const TallyLayout& layout)
    : network_(network), layout_(layout), can_deadlock_(can_deadlock(network)) {
  const Model& model = network.model;
  for (const Region& region : model.regions()) {
    gates_.push_back({.free = region.capacity ? *region.capacity : unbounded,
                      .room = region.waiting_room ? *region.waiting_room : unbounded,
                      .first_fit = region.admission == Admission::first_fit,
                      .occupancy_seconds = std::vector<double>(layout.occupancy_count(gates_.size()))});
  }
  for (const Member& member : network.members) {
    const JobClass& jobs = model.classes()[member.job_class];
    const bool by_priority = model.regions()[member.region].admission == Admission::priority;
    const Lane lane = {{}, static_cast<Index>(shares_.size())};
    shares_.push_back(
        {.limit = member.limit, .priority = by_priority ? jobs.priority : 0, .first_lane = lanes_.size()});
    lanes_.insert(lanes_.end(), gates_[member.region].first_fit ? jobs.size.values.size() : 1, lane);
  }
}

[[gnu::flatten]] Gates::Answer Gates::ask_all(Index job, World& world) {
  Job& record = world.jobs[job];
  const auto& wanted = network_.enclosures[network_.stops[record.stop].enclosure];
  for (; record.taken < wanted.size(); ++record.taken) {
    if (encloses(network_, record.came_from, wanted[record.taken])) continue;
    if (const Answer answer = ask(wanted[record.taken], job, world); answer != Answer::entered) return answer;
  }
  return Answer::entered;
}

[[gnu::flatten]] void Gates::leave(const Job& job, World& world, std::vector<Index>& admitted) {
  for (const Index member : network_.enclosures[job.came_from]) {
    if (encloses(network_, network_.stops[job.stop].enclosure, member)) continue;
    release(member, job, world);
    admit(network_.members[member].region, world, admitted);
  }
}

void Gates::abandon(const Job& job, World& world, std::vector<Index>& admitted) {
  for_each_held(network_, job, [&](Index member) {
    release(member, job, world);
    admit(network_.members[member].region, world, admitted);
  });
}

void Gates::check_for_deadlock(const World& world) const {
  if (!can_deadlock_) return;
  if (const std::string cycle = deadlock_cycle(world, *this); !cycle.empty())
    throw failure<msg::deadlock>(cycle);
}

Gates::Answer Gates::ask(Index member, Index job, World& world) {
  Gate& gate = gates_[network_.members[member].region];
  Share& share = shares_[member];
  Job& record = world.jobs[job];
  record.ticket = ++world.tickets;
  if (record.size <= gate.free && !is_at_limit(member)) {
    // Whoever is first in line does not fit, or it would be inside; under first fit there is no such job.
    const std::size_t first = first_in_line(gate, world.jobs);
    if (first == gate.occupied_lanes.size() ||
        share.priority > shares_[lanes_[gate.occupied_lanes[first]].member].priority) {
      enter(gate, share, record, world.now);
      world.trace(job, TraceEvent::enter, network_.members[member].region);
      return Answer::entered;
    }
  }
  if (gate.room == 0 || network_.members[member].drop) return Answer::lost;
  std::size_t lane = share.first_lane;
  if (gate.first_fit) {
    const auto& sizes = network_.model.classes()[network_.members[member].job_class].size.values;
    lane += std::lower_bound(sizes.begin(), sizes.end(), record.size) - sizes.begin();
  }
  if (lanes_[lane].line.empty()) gate.occupied_lanes.push_back(lane);
  lanes_[lane].line.push_back(job, world.jobs);
  --gate.room;
  share.waiting.raise(world.now);
  record.waited -= world.now;
  world.trace(job, TraceEvent::wait, network_.members[member].region);
  return Answer::waits;
}

void Gates::release(Index member, const Job& job, const World& world) {
  const double now = world.now;
  world.trace(world.jobs.index_of(job), TraceEvent::leave, network_.members[member].region);
  Gate& gate = gates_[network_.members[member].region];
  gate.free += job.size;
  shares_[member].active.lower(now);
  count_inside(gate, -1, now);
}

void Gates::admit(Index region, World& world, std::vector<Index>& admitted) {
  Gate& gate = gates_[region];
  while (gate.free > 0) {
    const std::size_t first = first_in_line(gate, world.jobs);
    if (first == gate.occupied_lanes.size()) return;
    Lane& lane = lanes_[gate.occupied_lanes[first]];
    Job& record = world.jobs[lane.line.front()];
    if (record.size > gate.free) return;
    admitted.push_back(lane.line.pop_front(world.jobs));
    if (lane.line.empty()) {
      gate.occupied_lanes[first] = gate.occupied_lanes.back();
      gate.occupied_lanes.pop_back();
    }
    ++gate.room;
    shares_[lane.member].waiting.lower(world.now);
    record.waited += world.now;
    ++record.taken;
    enter(gate, shares_[lane.member], record, world.now);
    world.trace(admitted.back(), TraceEvent::enter, region);
  }
}

void Gates::enter(Gate& gate, Share& share, const Job& job, double now) {
  gate.free -= job.size;
  share.active.raise(now);
  assert(gate.free >= 0 && share.active.count() <= share.limit);
  count_inside(gate, 1, now);
}

void Gates::count_inside(Gate& gate, int step, double now) {
  if (gate.occupancy_seconds.empty()) return;
  gate.occupancy_seconds[std::min(gate.inside, gate.occupancy_seconds.size() - 1)] += now - gate.changed;
  gate.changed = now;
  gate.inside += step;
}

bool Gates::goes_before(Index member, const Job& job, Index other_member, const Job& other) const {
  const int priority = shares_[member].priority;
  const int other_priority = shares_[other_member].priority;
  return priority != other_priority ? priority > other_priority : job.ticket < other.ticket;
}

std::size_t Gates::first_in_line(const Gate& gate, const JobPool& jobs) const {
  std::size_t first = gate.occupied_lanes.size();
  const Lane* best = nullptr;
  for (std::size_t i = 0; i < gate.occupied_lanes.size(); ++i) {
    const Lane& lane = lanes_[gate.occupied_lanes[i]];
    const Job& front = jobs[lane.line.front()];
    if (is_at_limit(lane.member) || (gate.first_fit && front.size > gate.free)) continue;
    if (best == nullptr || goes_before(lane.member, front, best->member, jobs[best->line.front()])) {
      best = &lane;
      first = i;
    }
  }
  return first;
}

std::vector<Index> Gates::line_of(Index region, const JobPool& jobs) const {
  std::vector<std::pair<Index, Index>> waiting;  // member and job
  for (const std::size_t l : gates_[region].occupied_lanes) {
    for (Index job = lanes_[l].line.front(); job != no_job; job = jobs[job].behind)
      waiting.emplace_back(lanes_[l].member, job);
  }
  std::sort(waiting.begin(), waiting.end(), [&](const auto& a, const auto& b) {
    return goes_before(a.first, jobs[a.second], b.first, jobs[b.second]);
  });
  std::vector<Index> line(waiting.size());
  std::transform(waiting.begin(), waiting.end(), line.begin(),
                 [](const auto& entry) { return entry.second; });
  return line;
}

bool Gates::conserves_units() const {
  for (Index r = 0; r < gates_.size(); ++r) {
    const std::optional<int> capacity = network_.model.regions()[r].capacity;
    std::int64_t least = gates_[r].free;
    std::int64_t most = least;
    for (const Index m : network_.members_of_region[r]) {
      const Size& size = network_.model.classes()[network_.members[m].job_class].size;
      least += shares_[m].active.count() * size.values.front();
      most += shares_[m].active.count() * size.values.back();
    }
    if (const std::int64_t all = capacity ? *capacity : unbounded; all < least || all > most) return false;
  }
  return true;
}

void Gates::read(double now, Tally& tally) const {
  assert(conserves_units());
  for (std::size_t m = 0; m < shares_.size(); ++m) {
    tally.values[layout_.at(OfMember::active_seconds, m)] = shares_[m].active.until(now);
    tally.values[layout_.at(OfMember::waiting_seconds, m)] = shares_[m].waiting.until(now);
  }
  for (std::size_t r = 0; r < gates_.size(); ++r) {
    const Gate& gate = gates_[r];
    for (std::size_t jobs = 0; jobs < gate.occupancy_seconds.size(); ++jobs) {
      tally.values[layout_.occupancy(r, jobs)] =
          gate.occupancy_seconds[jobs] +
          (jobs == std::min(gate.inside, gate.occupancy_seconds.size() - 1) ? now - gate.changed : 0);
    }
  }
}

}  // namespace mcqn::sim
