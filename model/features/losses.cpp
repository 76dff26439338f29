#include "model/features/losses.hpp"

#include <algorithm>
#include <climits>
#include <cmath>

#include "model/features/class_facts.hpp"

namespace mcqn {
namespace {

double most_jobs_at(const Model& model, std::size_t station) {
  double total = 0;
  for (std::size_t c = 0; c < model.classes().size(); ++c) {
    const auto& demands = model.demands(c);
    const auto found = std::partition_point(demands.begin(), demands.end(),
                                            [&](const StationDemand& d) { return d.station < station; });
    if (found != demands.end() && found->station == station) total += population_bound(model.classes()[c]);
  }
  return total;
}

/// A bound on the jobs that a newcomer who must wait can find waiting; negative if nobody ever waits.
double most_found_waiting(const Model& model, std::size_t r) {
  const Region& region = model.regions()[r];
  double jobs = 0;
  double units = 0;
  double fewest_inside = HUGE_VAL;  // whenever someone waits
  int largest = 1;
  for (const RegionClass& member : region.classes) {
    if (model.entries(member.job_class, r) == 0) continue;
    const JobClass& job_class = model.classes()[member.job_class];
    const double most = population_bound(job_class);
    jobs += most;
    units += std::min<double>(most, member.limit.value_or(INT_MAX)) * job_class.size.largest();
    largest = std::max(largest, job_class.size.largest());
    if (member.limit && *member.limit < most) fewest_inside = std::min<double>(fewest_inside, *member.limit);
  }
  if (region.capacity && *region.capacity < units) {
    fewest_inside = std::min(fewest_inside, std::floor(static_cast<double>(*region.capacity) / largest));
  }
  return std::isinf(fewest_inside) ? -1 : jobs - 1 - fewest_inside;
}

}  // namespace

bool can_fill(const Model& model, std::size_t station) {
  const std::optional<int> capacity = model.stations()[station].capacity;
  return capacity && most_jobs_at(model, station) > *capacity;
}

bool may_wait(const Model& model, std::size_t job_class, std::size_t region) {
  const Region& gate = model.regions()[region];
  return model.entries(job_class, region) > 0 && !gate.find(job_class)->drop && gate.waiting_room != 0 &&
         most_found_waiting(model, region) >= 0;
}

std::vector<std::string> place_of_loss(const Model& model, std::size_t job_class) {
  const JobClass& jobs = model.classes()[job_class];
  if (jobs.is_empty()) return {};
  if (jobs.max_population) return {"classes", jobs.name, "max_population"};
  for (const StationDemand& demand : model.demands(job_class)) {
    const Station& station = model.stations()[demand.station];
    if (can_fill(model, demand.station)) {
      return {"stations", station.name, "capacity"};
    }
  }
  for (std::size_t r = 0; r < model.regions().size(); ++r) {
    const Region& region = model.regions()[r];
    const RegionClass* member = region.find(job_class);
    if (member == nullptr || !(member->drop || region.waiting_room)) continue;
    const int room = member->drop ? 0 : *region.waiting_room;
    if (model.entries(job_class, r) > 0 && most_found_waiting(model, r) >= room) {
      return {"regions", region.name, member->drop ? "drop" : "waiting_room"};
    }
  }
  return {};
}

}  // namespace mcqn
