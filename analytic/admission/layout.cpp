#include "analytic/admission/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analytic/core/departures.hpp"
#include "model/core/discipline.hpp"

namespace mcqn::analytic::admission {
namespace {

/// Calls visit(from, to, times a job) for each move to a station; `from` is `done` for the first.
template <class Visit>
void for_each_move(const Model& model, std::size_t job_class, Visit visit) {
  const JobClass& jobs = model.classes()[job_class];
  const auto follow = [&](std::size_t from, const Route& route, double visits) {
    for (const Branch& branch : route.branches) {
      if (branch.target != done) visit(from, jobs.nodes[branch.target].station, visits * branch.probability);
    }
  };
  follow(done, jobs.start, 1);
  for (std::size_t n = 0; n < jobs.nodes.size(); ++n) {
    follow(jobs.nodes[n].station, jobs.nodes[n].next, model.visits(job_class)[n]);
  }
}

bool among(const std::vector<std::size_t>& stations, std::size_t station) {
  return std::binary_search(stations.begin(), stations.end(), station);
}

class LayoutBuilder {
 public:
  explicit LayoutBuilder(Layout& layout) : layout_(layout), model_(layout.model) {}

  void build() {
    for (std::size_t k = 0; k < model_.stations().size(); ++k) {
      const Station& station = model_.stations()[k];
      const bool delay = is_delay(station) && station.rates.empty();
      layout_.resources.push_back({delay ? Resource::delay : Resource::station, k});
      layout_.resources[k].by_priority = ranks_classes(model_, k);
    }
    for (const std::size_t c : populated_classes(model_)) add_class(c);
    for (const std::size_t r : regions_in_order(model_)) add_region(r);
    for (const std::vector<std::size_t>& stops : layout_.stops_of) link(stops);
    check_losses();
    check_order();
    check_routing();
  }

 private:
  std::size_t add_pool(Resource::Kind kind, std::size_t where, double slots, double waiting_room) {
    layout_.resources.push_back({kind, where, slots, waiting_room});
    return layout_.resources.size() - 1;
  }

  Stop& add_stop(std::size_t job_class, std::size_t resource, double visits) {
    layout_.stops_of[job_class].push_back(layout_.stops.size());
    layout_.resources[resource].stops.push_back(layout_.stops.size());
    return layout_.stops.emplace_back(Stop{job_class, resource, visits});
  }

  bool is_bounded(std::size_t c) const {
    return model_.classes()[c].is_open() && most_jobs(model_, c) < infinity;
  }

  void add_class(std::size_t c) {
    const JobClass& jobs = model_.classes()[c];
    std::vector<double> squares(model_.stations().size());
    for (std::size_t n = 0; n < jobs.nodes.size(); ++n) {
      const Distribution& time = jobs.nodes[n].service;
      if (model_.visits(c)[n] == 0) continue;
      squares[jobs.nodes[n].station] += model_.visits(c)[n] * mean(time) * mean(time) * (1 + scv(time));
    }
    for (const StationDemand& demand : model_.demands(c)) {
      Stop& stop = add_stop(c, demand.station, demand.visits);
      stop.demand = demand.demand;
      stop.squares = squares[demand.station];
      const Station& station = model_.stations()[demand.station];
      const bool shares = serves_all(station);
      if (std::isinf(stop.squares) && !shares) {
        layout_.refusal = fmt::format("service at '{}' has an infinite variance", station.name);
      }
      if (shares) stop.squares = 0;  // No job waits for another's service to end.
    }
    if (is_bounded(c)) add_stop(c, add_pool(Resource::max_population, c, most_jobs(model_, c), 0), 1);
  }

  void add_region(std::size_t r) {
    const Region& region = model_.regions()[r];
    const auto room = [&](const RegionClass& member) {
      return member.drop ? 0 : region.waiting_room ? *region.waiting_room : infinity;
    };
    std::vector<RegionClass> members;
    double units = 0;
    for (const RegionClass& member : region.classes) {
      const std::size_t c = member.job_class;
      if (model_.classes()[c].is_empty() || model_.entries(c, r) == 0) continue;
      members.push_back(member);
      const double most = std::min(most_jobs(model_, c), member.limit ? *member.limit : infinity);
      units += most * model_.classes()[c].size.largest();
      if (most < most_jobs(model_, c)) {
        add_stop(c, add_pool(Resource::class_limit, r, most, room(member)), model_.entries(c, r));
      }
    }
    if (!region.capacity || units <= *region.capacity) return;
    const std::size_t pool = add_pool(Resource::capacity, r, *region.capacity, room(members[0]));
    for (const RegionClass& member : members) {
      add_stop(member.job_class, pool, model_.entries(member.job_class, r));
      if (room(member) != room(members[0])) {
        layout_.refusal = fmt::format("region '{}' drops some classes and lets others wait", region.name);
      }
      const bool differs = priority(member) != priority(members[0]);
      layout_.resources[pool].by_priority |= differs && region.admission == Admission::priority;
    }
  }

  int priority(const RegionClass& member) const { return model_.classes()[member.job_class].priority; }

  bool encloses(const Resource& pool, std::size_t station) const {
    return pool.kind == Resource::max_population || among(model_.regions()[pool.where].stations, station);
  }

  /// The share of the time at `stop` during which the job holds `pool`.
  double held_share(const Stop& stop, std::size_t pool) const {
    const Resource &here = layout_.resources[stop.resource], &held = layout_.resources[pool];
    if (!here.is_pool()) return encloses(held, here.where);
    if (pool == stop.resource || here.kind == Resource::max_population) return 0;
    if (held.kind == Resource::max_population) return 1;
    double holding = 0;
    for_each_move(model_, stop.job_class, [&](std::size_t from, std::size_t to, double times) {
      if (!encloses(here, to) || encloses(here, from) || !encloses(held, to)) return;
      if (pool < stop.resource || encloses(held, from)) holding += times;
    });
    return holding / stop.visits;
  }

  void link(const std::vector<std::size_t>& stops) {
    for (const std::size_t outer : stops) {
      const std::size_t pool = layout_.stops[outer].resource;
      if (!layout_.resources[pool].is_pool()) continue;
      for (const std::size_t inner : stops) {
        const double share = held_share(layout_.stops[inner], pool);
        if (share == 0) continue;
        layout_.stops[inner].held.push_back({pool, share});
        layout_.stops[outer].inside.push_back({inner, share});
      }
    }
  }

  /// Only a job that is lost before it has done or waited for anything leaves the visit ratios as they are.
  void check_losses() {
    for (const Stop& stop : layout_.stops) {
      const Resource& pool = layout_.resources[stop.resource];
      if (pool.waiting_room == infinity || pool.kind == Resource::max_population) continue;
      const JobClass& jobs = layout_.class_of(stop);
      const std::size_t others =
          layout_.stops_of[stop.job_class].size() - 1 - (is_bounded(stop.job_class) ? 1 : 0);
      const auto shares_line = [&](const Resource& other) {
        return &other != &pool && other.is_pool() && other.kind != Resource::max_population &&
               other.where == pool.where;
      };
      const std::string& name = model_.regions()[pool.where].name;
      if (pool.waiting_room > 0 &&
          std::any_of(layout_.resources.begin(), layout_.resources.end(), shares_line)) {
        layout_.refusal = fmt::format("several limits of region '{}' share one waiting room", name);
      } else if (pool.kind == Resource::capacity && !jobs.size.is_fixed()) {
        layout_.refusal = fmt::format("region '{}' turns away jobs of random size", name);
      } else if (stop.inside.size() != others || std::abs(stop.visits - 1) > rounding) {
        layout_.refusal = fmt::format("class '{}' can be lost midway, at region '{}'", jobs.name, name);
      }
    }
  }

  void check_routing() {
    const auto stacks = [&](const StationDemand& at) {
      return serves_newest_first(model_.stations()[at.station]);
    };
    for (const std::size_t c : populated_classes(model_)) {
      const JobClass& jobs = model_.classes()[c];
      if (jobs.is_batch() && std::all_of(model_.demands(c).begin(), model_.demands(c).end(), stacks)) {
        layout_.refusal =
            fmt::format("batch class '{}' is only ever served last come, first served", jobs.name);
      }
    }
  }

  /// Ranks rise from each pool held to the one asked for; only a circle makes them rise for ever.
  void check_order() {
    std::vector<std::size_t> rank(layout_.resources.size());
    for (bool changed = true; changed;) {
      changed = false;
      for (const Stop& stop : layout_.stops) {
        for (const Share& pool : stop.held) {
          if (rank[stop.resource] > rank[pool.index]) continue;
          rank[stop.resource] = rank[pool.index] + 1;
          changed = true;
          if (rank[stop.resource] < rank.size()) continue;
          layout_.refusal = "jobs take its regions in opposite orders, so it may deadlock";
          return;
        }
      }
    }
  }

  Layout& layout_;
  const Model& model_;
};

}  // namespace

double Stop::jobs_inside(const std::vector<double>& jobs) const {
  double total = 0;
  for (const Share& stop : inside) total += stop.share * jobs[stop.index];
  return total;
}

Layout::Layout(const Model& source) : model(source), stops_of(source.classes().size()) {
  LayoutBuilder(*this).build();
}

bool Layout::has_priority_station() const {
  return std::any_of(resources.begin(), resources.end(),
                     [](const Resource& r) { return !r.is_pool() && r.by_priority; });
}

const std::string& Layout::name_of(const Resource& resource) const {
  return resource.is_pool() ? model.regions()[resource.where].name : model.stations()[resource.where].name;
}

double entries_into(const Model& model, std::size_t job_class, const std::vector<std::size_t>& stations) {
  double entries = 0;
  for_each_move(model, job_class, [&](std::size_t from, std::size_t to, double times) {
    if (among(stations, to) && !among(stations, from)) entries += times;
  });
  return entries;
}

Flows::Flows(const Layout& layout)
    : throughput(layout.stops_of.size()),
      loss_rate(layout.stops_of.size()),
      saturated(layout.stops_of.size()),
      jobs(layout.stops.size()),
      busy(layout.stops.size()) {}

double Flows::response_time(const Layout& layout, std::size_t job_class) const {
  double present = 0;
  for (const std::size_t stop : layout.stops_of[job_class]) present += jobs[stop];
  return present / throughput[job_class];
}

}  // namespace mcqn::analytic::admission
