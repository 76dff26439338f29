#include "analytic/core/departures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include "analytic/core/network.hpp"

namespace mcqn::analytic {
namespace {

bool visits_station(const Model& model, std::size_t job_class, std::size_t station) {
  const auto& demands = model.demands(job_class);
  return !model.classes()[job_class].is_empty() &&
         std::any_of(demands.begin(), demands.end(), [&](const auto& at) { return at.station == station; });
}

/// The jobs of the class that the regions around a station let reach it.
double jobs_let_through(const Model& model, std::size_t job_class, std::size_t station) {
  double jobs = unbounded;
  for (const Region& region : model.regions()) {
    const RegionClass* entry = region.contains(station) ? region.find(job_class) : nullptr;
    if (entry == nullptr) continue;
    if (entry->limit) jobs = std::min<double>(jobs, *entry->limit);
    const int least_size = model.classes()[job_class].size.values.front();
    if (region.capacity && least_size > 0)
      jobs = std::min(jobs, std::floor(1.0 * *region.capacity / least_size));
  }
  return jobs;
}

/// The capacity of the one station of an open class that has it to itself: another way to write
/// `max_population`.
double room_at_own_station(const Model& model, std::size_t job_class) {
  if (model.demands(job_class).size() != 1) return unbounded;
  const std::size_t station = model.demands(job_class).front().station;
  const std::optional<int>& capacity = model.stations()[station].capacity;
  if (!capacity || may_skip_service(model.classes()[job_class])) return unbounded;
  for (std::size_t r = 0; r < model.classes().size(); ++r) {
    if (r != job_class && visits_station(model, r, station)) return unbounded;
  }
  return jobs_let_through(model, job_class, station) == unbounded ? *capacity : unbounded;
}

bool may_overflow(const Model& model, std::size_t station) {
  const std::optional<int>& capacity = model.stations()[station].capacity;
  if (!capacity) return false;
  double jobs = 0;
  for (std::size_t r = 0; r < model.classes().size(); ++r) {
    if (!visits_station(model, r, station)) continue;
    jobs += std::min(most_jobs(model, r), jobs_let_through(model, r, station));
  }
  return jobs > *capacity;
}

/// The first class with jobs that has a real choice made by the policy.
const JobClass* class_routed_by(const Model& model, Routing policy) {
  const auto uses = [&](const Route& route) { return route.policy == policy && route.branches.size() > 1; };
  for (const JobClass& job_class : model.classes()) {
    bool found = uses(job_class.start);
    for (const Node& node : job_class.nodes) found = found || uses(node.next);
    if (found && !job_class.is_empty()) return &job_class;
  }
  return nullptr;
}

/// Batch jobs that only move within one stack, or between two, keep their order for ever. What each class
/// gets then depends on how the jobs began, not on the product form.
bool is_stuck_in_stacks(const Model& model, std::size_t job_class) {
  if (!model.classes()[job_class].is_batch()) return false;
  int stacks = 0;
  bool shared = false;
  bool queues = false;
  for (const StationDemand& at : model.demands(job_class)) {
    const Station& station = model.stations()[at.station];
    if (at.demand == 0) continue;
    queues = model.classes()[job_class].population > station.servers;
    if ((station.discipline != Discipline::lcfs && station.discipline != Discipline::lcfs_pr) || ++stacks > 2)
      return false;
    for (const std::size_t r : populated_classes(model))
      shared = shared || (r != job_class && visits_station(model, r, at.station));
  }
  return shared || (stacks == 1 && queues);
}

/// Whether only mean service times matter: the symmetric queues of Baskett, Chandy, Muntz and Palacios.
bool is_insensitive(const Station& station, double jobs) {
  return station.discipline == Discipline::ps || station.discipline == Discipline::delay ||
         (station.discipline == Discipline::lcfs_pr && station.servers == 1) || station.servers >= jobs;
}

std::vector<double> most_jobs_at_stations(const Model& model) {
  std::vector<double> totals(model.stations().size());
  for (std::size_t r = 0; r < model.classes().size(); ++r) {
    const double jobs = std::ceil(most_jobs(model, r));
    for (const StationDemand& at : model.demands(r)) totals[at.station] += jobs;
  }
  return totals;
}

void add_service_departures(const Model& model, std::vector<std::string>& warnings) {
  const std::vector<double> jobs = most_jobs_at_stations(model);
  std::vector<char> settled(jobs.size());
  for (std::size_t k = 0; k < jobs.size(); ++k) {
    settled[k] = is_insensitive(model.stations()[k], jobs[k]) || ranks_classes(model, k) ? 1 : 0;
  }
  if (std::find(settled.begin(), settled.end(), 0) == settled.end()) return;
  std::vector<std::optional<double>> common_mean(jobs.size());
  std::string unequal;
  std::string general;
  for (const std::size_t r : populated_classes(model)) {
    const std::vector<Node>& nodes = model.classes()[r].nodes;
    for (std::size_t n = 0; n < nodes.size(); ++n) {
      const std::size_t k = nodes[n].station;
      if (settled[k] != 0 || model.visits(r)[n] == 0) continue;
      const double service = mean(nodes[n].service);
      if (!common_mean[k]) common_mean[k] = service;
      const bool exponential = is_exponential(nodes[n].service);
      if (exponential && std::abs(service - *common_mean[k]) <= 1e-12 * service) continue;
      std::string& list = exponential ? unequal : general;
      if (list.size() < 60)
        list += fmt::format("{}'{}'", list.empty() ? "" : ", ", model.stations()[k].name);
      else if (!list.ends_with("others"))
        list += " and others";
      settled[k] = 1;
    }
  }
  if (!unequal.empty()) {
    warnings.push_back(fmt::format(
        "jobs with different mean service times queue at {}; they are treated as sharing the servers, "
        "which flatters short jobs",
        unequal));
  }
  if (!general.empty()) {
    warnings.push_back(fmt::format(
        "jobs queue for service that is not exponential at {}; only its mean is used, though waiting "
        "depends on its variance",
        general));
  }
}

/// The users of a closed class none of whose times is random; 0 for any other class.
double clockwork_users(const JobClass& job_class) {
  const auto is_fixed = [](const Node& node) { return scv(node.service) == 0; };
  const bool clockwork = !job_class.is_open() && scv(job_class.think) == 0 &&
                         std::all_of(job_class.nodes.begin(), job_class.nodes.end(), is_fixed);
  return clockwork ? job_class.population : 0;
}

/// A station or region at which such users hinder each other, or null. They can stay in step for ever, and
/// then never reach the steady state of the product form.
const std::string* place_of_lockstep(const Model& model) {
  double all = 0;
  for (const JobClass& job_class : model.classes()) all += clockwork_users(job_class);
  if (all <= 1) return nullptr;
  std::vector<double> users(model.stations().size());
  for (std::size_t r = 0; r < model.classes().size(); ++r) {
    const double own = clockwork_users(model.classes()[r]);
    for (const StationDemand& at : model.demands(r)) users[at.station] += at.demand > 0 ? own : 0;
  }
  const std::vector<double> jobs = most_jobs_at_stations(model);
  for (std::size_t k = 0; k < jobs.size(); ++k) {
    const Station& station = model.stations()[k];
    const bool slows =
        !station.rates.empty() || (station.discipline != Discipline::delay && jobs[k] > station.servers);
    if (slows && users[k] > 1) return &station.name;
  }
  const std::vector<Constraint> constraints = constraints_of(model);
  for (std::size_t g = 0; g < constraints.size(); ++g) {
    double waiting = 0;
    for (const Member& member : constraints[g].members)
      waiting += member.waits ? clockwork_users(model.classes()[member.job_class]) : 0;
    if (waiting > 1) return &model.regions()[g].name;
  }
  return nullptr;
}

std::string only_the_mean(const char* time, const JobClass& job_class) {
  return fmt::format(
      "only the mean of the {} time of class '{}' is used, though waiting for room depends on its variance",
      time, job_class.name);
}

Constraint constraint_of(const Model& model, std::size_t index) {
  const Region& region = model.regions()[index];
  const double capacity = region.capacity ? *region.capacity : unbounded;
  Constraint constraint;
  double units = 0;
  for (const RegionClass& entry : region.classes) {
    const JobClass& job_class = model.classes()[entry.job_class];
    if (job_class.is_empty() || (!entry.limit && !region.capacity)) continue;
    if (model.entries(entry.job_class, index) == 0) continue;
    const double jobs = most_jobs(model, entry.job_class);
    const double allowed = entry.limit ? std::min<double>(jobs, *entry.limit) : jobs;
    const double most = std::min(allowed, std::floor(capacity / job_class.size.values.front()));
    const double least = std::min(allowed, std::floor(capacity / job_class.size.largest()));
    constraint.members.push_back({entry.job_class, most, least < jobs});
    constraint.random_sizes = constraint.random_sizes || least < most;
    units += allowed * job_class.size.largest();
  }
  constraint.shared = constraint.members.size() > 1 && units > capacity;
  if (!constraint.shared) return constraint;
  for (Member& member : constraint.members) {
    member.waits = true;
    constraint.random_sizes = constraint.random_sizes || !model.classes()[member.job_class].size.is_fixed();
  }
  return constraint;
}

}  // namespace

double most_jobs(const Model& model, std::size_t job_class) {
  const JobClass& jobs = model.classes()[job_class];
  if (jobs.is_empty()) return 0;
  if (!jobs.is_open()) return jobs.population;
  return std::min(jobs.max_population ? *jobs.max_population : unbounded,
                  room_at_own_station(model, job_class));
}

std::vector<std::size_t> populated_classes(const Model& model) {
  std::vector<std::size_t> classes;
  for (std::size_t r = 0; r < model.classes().size(); ++r) {
    if (!model.classes()[r].is_empty()) classes.push_back(r);
  }
  return classes;
}

bool Constraint::binds() const {
  return std::any_of(members.begin(), members.end(), [](const Member& member) { return member.waits; });
}

double skipping_share(const JobClass& job_class) {
  double share = 0;
  for (const Branch& branch : job_class.start.branches)
    share += branch.target == done ? branch.probability : 0;
  return share;
}

bool may_bypass(const JobClass& job_class, const std::vector<std::size_t>& stations) {
  std::vector<char> seen(job_class.nodes.size());
  std::vector<const Route*> routes = {&job_class.start};
  for (std::size_t i = 0; i < routes.size(); ++i) {
    for (const Branch& branch : routes[i]->branches) {
      if (branch.target == done && i > 0) return true;
      if (branch.target == done || std::exchange(seen[branch.target], 1) != 0) continue;
      const Node& node = job_class.nodes[branch.target];
      if (!std::binary_search(stations.begin(), stations.end(), node.station)) routes.push_back(&node.next);
    }
  }
  return false;
}

bool is_taken_before(const Model& model, std::size_t first, std::size_t second) {
  const std::vector<Region>& regions = model.regions();
  return std::pair(regions[second].stations.size(), first) <
         std::pair(regions[first].stations.size(), second);
}

std::vector<std::size_t> regions_in_order(const Model& model) {
  std::vector<std::size_t> order(model.regions().size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(),
            [&](std::size_t a, std::size_t b) { return is_taken_before(model, a, b); });
  return order;
}

std::vector<Constraint> constraints_of(const Model& model) {
  std::vector<Constraint> constraints(model.regions().size());
  for (std::size_t g = 0; g < constraints.size(); ++g) constraints[g] = constraint_of(model, g);
  return constraints;
}

const Region* binding_region(const Model& model) {
  for (std::size_t g = 0; g < model.regions().size(); ++g) {
    if (constraint_of(model, g).binds()) return &model.regions()[g];
  }
  return nullptr;
}

bool ranks_classes(const Model& model, std::size_t station) {
  const Station& queue = model.stations()[station];
  if (queue.discipline != Discipline::priority && queue.discipline != Discipline::priority_pr) return false;
  std::optional<int> priority;
  bool differ = false;
  double jobs = 0;
  for (std::size_t r = 0; r < model.classes().size(); ++r) {
    if (!visits_station(model, r, station)) continue;
    differ = differ || (priority && *priority != model.classes()[r].priority);
    priority = model.classes()[r].priority;
    jobs += most_jobs(model, r);
  }
  return differ && jobs > queue.servers;
}

std::string routing_refusal(const Model& model) {
  const JobClass* job_class = class_routed_by(model, Routing::shortest_queue);
  return job_class ? fmt::format("class '{}' is routed to the shortest queue", job_class->name) : "";
}

std::string separable_refusal(const Model& model, Priorities priorities) {
  if (std::string refusal = routing_refusal(model); !refusal.empty()) return refusal;
  for (const std::size_t r : populated_classes(model)) {
    if (!is_stuck_in_stacks(model, r)) continue;
    return fmt::format(
        "batch class '{}' never leaves last-come-first-served stations, where it can bury other jobs for "
        "ever",
        model.classes()[r].name);
  }
  for (std::size_t k = 0; k < model.stations().size(); ++k) {
    const Station& station = model.stations()[k];
    if (may_overflow(model, k)) return fmt::format("station '{}' turns jobs away when full", station.name);
    if (!ranks_classes(model, k)) continue;
    if (priorities == Priorities::refused)
      return fmt::format("station '{}' serves by priority", station.name);
    if (station.discipline != Discipline::priority_pr) {
      return fmt::format("priority at station '{}' is not preemptive", station.name);
    }
    if (station.servers > 1 || station.rates.size() > 1) {
      return fmt::format("the speed of priority station '{}' depends on its load", station.name);
    }
  }
  return {};
}

std::vector<std::string> product_form_departures(const Model& model) {
  std::vector<std::string> warnings;
  add_service_departures(model, warnings);
  if (const std::string* place = place_of_lockstep(model)) {
    warnings.push_back(
        fmt::format("users whose times are all fixed meet at '{}'; they are taken to be out of step, "
                    "but may stay in step for ever",
                    *place));
  }
  if (const JobClass* job_class = class_routed_by(model, Routing::round_robin)) {
    warnings.push_back(
        fmt::format("the round robin of class '{}' is treated as a random choice, which overstates waiting",
                    job_class->name));
  }
  for (const JobClass& job_class : model.classes()) {
    if (!job_class.is_open() || job_class.is_empty() || is_exponential(*job_class.interarrival)) continue;
    warnings.push_back(fmt::format("the arrivals of class '{}' are treated as Poisson, but are {}",
                                   job_class.name, name_of(*job_class.interarrival)));
  }
  return warnings;
}

std::string non_exponential_think(const Model& model) {
  for (const JobClass& job_class : model.classes()) {
    if (job_class.is_open() || job_class.is_empty() || job_class.is_batch()) continue;
    if (!is_exponential(job_class.think)) return only_the_mean("think", job_class);
  }
  return {};
}

std::string non_exponential_time(const Model& model) {
  for (const std::size_t r : populated_classes(model)) {
    const JobClass& job_class = model.classes()[r];
    for (std::size_t n = 0; n < job_class.nodes.size(); ++n) {
      const Distribution& service = job_class.nodes[n].service;
      if (model.visits(r)[n] > 0 && mean(service) > 0 && !is_exponential(service))
        return only_the_mean("service", job_class);
    }
  }
  return non_exponential_think(model);
}

}  // namespace mcqn::analytic
