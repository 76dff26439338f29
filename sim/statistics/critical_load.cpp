#include "sim/statistics/critical_load.hpp"

#include <algorithm>

#include "model/class_facts.hpp"
#include "sim/tally.hpp"

namespace mcqn::sim {
namespace {

/// The share of one resource that a class needs at least.
struct Claim {
  std::size_t job_class;
  double load;
  int priority;  // 0 where the resource ignores priorities
};
using Resource = std::vector<Claim>;

/// Whether all that arrives must be served, and the demands say where.
bool has_known_load(const Model& model, std::size_t c) {
  const JobClass& jobs = model.classes()[c];
  return most_jobs(jobs) == unbounded && !model.may_lose(c) && !routes_by(jobs, Routing::shortest_queue);
}

/// Without randomness a full load can be carried.
bool is_random(const JobClass& jobs) {
  const auto varies = [](const Route& route) {
    return route.policy == Routing::probability && route.branches.size() > 1;
  };
  return scv(*jobs.interarrival) > 0 || varies(jobs.start) ||
         std::any_of(jobs.nodes.begin(), jobs.nodes.end(),
                     [&](const Node& node) { return scv(node.service) > 0 || varies(node.next); });
}

/// No job is inside for less than its demands there, served at each station's greatest speed.
double least_time_inside(const Model& model, std::size_t c, const Region& region) {
  double seconds = 0;
  for (const StationDemand& part : model.demands(c)) {
    const auto& rates = model.stations()[part.station].rates;
    if (region.contains(part.station))
      seconds += part.demand / (rates.empty() ? 1 : *std::max_element(rates.begin(), rates.end()));
  }
  return seconds;
}

std::vector<Resource> resources_of(const Network& network) {
  const Model& model = network.model;
  const std::size_t stations = model.stations().size();
  std::vector<Resource> resources(stations + model.regions().size());
  for (std::size_t c = 0; c < model.classes().size(); ++c) {
    const JobClass& jobs = model.classes()[c];
    if (!has_known_load(model, c)) continue;
    for (const StationDemand& part : model.demands(c)) {
      const Station& station = model.stations()[part.station];
      const bool ranks =
          station.discipline == Discipline::priority || station.discipline == Discipline::priority_pr;
      // Inside a region the queue is bounded, and may run at any of the station's speeds.
      const bool enclosed = !network.members_of_class[c].empty() && !station.rates.empty();
      const double speed =
          enclosed ? *std::max_element(station.rates.begin(), station.rates.end()) : station.speed(unbounded);
      resources[part.station].push_back(
          {c, jobs.arrival_rate() * part.demand / speed, ranks ? jobs.priority : 0});
    }
    for (const Index m : network.members_of_class[c]) {
      const Member& member = network.members[m];
      const Region& region = model.regions()[member.region];
      const double inside = jobs.arrival_rate() * least_time_inside(model, c, region);
      if (member.limit < unbounded) resources.push_back({{c, inside / static_cast<double>(member.limit), 0}});
      if (!region.capacity) continue;
      resources[stations + member.region].push_back(
          {c, inside * jobs.size.mean() / *region.capacity,
           region.admission == Admission::priority ? jobs.priority : 0});
    }
  }
  return resources;
}

double load_down_to(const Resource& resource, int priority) {
  double load = 0;
  for (const Claim& claim : resource) load += claim.priority >= priority ? claim.load : 0;
  return load;
}

std::vector<bool> overloading(const std::vector<Resource>& resources, const Model& model) {
  constexpr double clear_overload = 1.005;
  std::vector<bool> overloaded(model.classes().size());
  for (const Resource& resource : resources) {
    for (const Claim& claim : resource) {
      if (load_down_to(resource, claim.priority) > clear_overload) overloaded[claim.job_class] = true;
    }
  }
  return overloaded;
}

}  // namespace

std::vector<bool> overloaded_classes(const Network& network) {
  return overloading(resources_of(network), network.model);
}

std::vector<bool> critically_loaded_classes(const Network& network) {
  const Model& model = network.model;
  const std::vector<Resource> resources = resources_of(network);
  const std::vector<bool> overloaded = overloading(resources, model);
  std::vector<bool> critical(model.classes().size());
  for (const Resource& resource : resources) {
    for (const Claim& claim : resource) {
      if (load_down_to(resource, claim.priority) < 1 - 1e-12) continue;
      bool arrives_in_full = true;
      bool random = false;
      for (const Claim& rival : resource) {
        if (rival.priority < claim.priority) continue;
        arrives_in_full = arrives_in_full && !overloaded[rival.job_class];
        random = random || is_random(model.classes()[rival.job_class]);
      }
      if (arrives_in_full && random) critical[claim.job_class] = true;
    }
  }
  return critical;
}

}  // namespace mcqn::sim
