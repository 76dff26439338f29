// Jobs that arrive and are served like clockwork, and never meet. No method that treats them as random can
// see that they may load a station to 100% without any queue.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analytic/core/methods.hpp"
#include "model/core/discipline.hpp"

namespace mcqn::analytic {
namespace {

/// A stretch of one job's life.
struct Stay {
  double begins;
  double seconds;
};

struct Timetable {
  std::size_t job_class = 0;
  double period = 0;
  double response = 0;
  std::vector<std::vector<Stay>> stays;  ///< At each station.
  std::string refusal;
};

bool is_fixed(const Distribution& time) { return std::holds_alternative<Deterministic>(time); }

/// The most jobs at once, if one makes these stays in every period. A job may come at the instant that
/// another leaves.
double most_at_once(const std::vector<Stay>& stays, double period) {
  constexpr double rounding = 1e-9;
  double most = 0;
  for (const Stay& arrival : stays) {
    double jobs = 0;
    for (const Stay& stay : stays) {
      const double since = (arrival.begins - stay.begins) / period + rounding;
      jobs += std::floor(since) - std::floor(since - stay.seconds / period);
    }
    most = std::max(most, jobs);
  }
  return most;
}

std::vector<Stay> stays_in(const Region& region, const Timetable& table) {
  std::vector<Stay> stays;
  for (const std::size_t s : region.stations)
    stays.insert(stays.end(), table.stays[s].begin(), table.stays[s].end());
  return stays;
}

bool has_meeting(const Model& model, const Timetable& table) {
  const JobClass& jobs = model.classes()[table.job_class];
  for (std::size_t s = 0; s < table.stays.size(); ++s) {
    const Station& station = model.stations()[s];
    const double most = most_at_once(table.stays[s], table.period);
    if (most > 0 && !station.rates.empty()) return true;
    if (!is_delay(station) && most > station.servers) return true;
    // A job that moves on from an earlier station comes before the one that leaves at that instant has gone.
    if (station.capacity && most + (jobs.nodes.size() > 1 ? 1 : 0) > *station.capacity) return true;
  }
  for (const Region& region : model.regions()) {
    const RegionClass* member = region.find(table.job_class);
    if (member == nullptr) continue;
    const bool turns_away = (member->drop || region.waiting_room) && jobs.nodes.size() > 1;
    const double most = most_at_once(stays_in(region, table), table.period) + (turns_away ? 1 : 0);
    if ((member->limit && most > *member->limit) ||
        (region.capacity && most * jobs.size.largest() > *region.capacity)) {
      return true;
    }
  }
  return jobs.max_population && most_at_once({{0, table.response}}, table.period) > *jobs.max_population;
}

Timetable timetable_of(const Model& model) {
  constexpr std::size_t most_nodes = 2000;  // each stay is compared with every other
  const auto& classes = model.classes();
  const auto has_jobs = [](const JobClass& jobs) { return !jobs.is_empty(); };
  const auto only = std::find_if(classes.begin(), classes.end(), has_jobs);
  if (std::count_if(classes.begin(), classes.end(), has_jobs) != 1 || !only->is_open() ||
      !is_fixed(*only->interarrival)) {
    return {.refusal = "it takes one open class with a fixed time between arrivals"};
  }
  if (only->nodes.size() > most_nodes)
    return {.refusal = fmt::format("it takes at most {} nodes", most_nodes)};
  Timetable table{static_cast<std::size_t>(only - classes.begin()), mean(*only->interarrival), 0,
                  std::vector<std::vector<Stay>>(model.stations().size())};
  for (const Route* route = &only->start;;) {
    if (route->branches.size() > 1) return {.refusal = "it takes one fixed route"};
    if (route->branches[0].target == done) break;
    const Node& node = only->nodes[route->branches[0].target];
    if (!is_fixed(node.service)) return {.refusal = "it takes fixed service times only"};
    table.stays[node.station].push_back({table.response, mean(node.service)});
    table.response += mean(node.service);
    route = &node.next;
  }
  if (has_meeting(model, table)) table.refusal = "its jobs may meet, or a station has rates";
  return table;
}

double seconds_of(const std::vector<Stay>& stays) {
  double seconds = 0;
  for (const Stay& stay : stays) seconds += stay.seconds;
  return seconds;
}

Result follow_timetable(const Model& model, const SolveOptions& /*options*/) {
  const Timetable table = timetable_of(model);
  const std::size_t c = table.job_class;
  Result result = blank_result(model);
  ClassResult& jobs = result.classes[c];
  jobs.throughput = 1 / table.period;
  jobs.response_time = jobs.active_time = table.response;
  jobs.wait_time = 0.0;
  jobs.population = table.response / table.period;
  for (std::size_t s = 0; s < table.stays.size(); ++s) {
    const Station& station = model.stations()[s];
    const double present = seconds_of(table.stays[s]) / table.period;
    result.stations[s].classes[c] = {is_delay(station) ? 0 : present / station.servers, present,
                                     static_cast<double>(table.stays[s].size()) / table.period};
  }
  for (std::size_t r = 0; r < model.regions().size(); ++r) {
    if (model.regions()[r].find(c) != nullptr)
      result.regions[r].classes[c].active = seconds_of(stays_in(model.regions()[r], table)) / table.period;
  }
  add_up_classes(result);
  return result;
}

}  // namespace

Method clockwork() {
  // Jobs that never meet take no notice of how they would be ordered or turned away.
  constexpr Declaration takes = Declaration{first_features}.without(
      {Feature::closed_classes, Feature::several_classes, Feature::fractional_population,
       Feature::ranked_service, Feature::ranked_preemption, Feature::buried_batch, Feature::rates,
       Feature::phase_type_times, Feature::unequal_service, Feature::lockstep, Feature::round_robin,
       Feature::shortest_queue, Feature::shared_capacity, Feature::priority_admission});
  const auto assess_model = [](const Model& model, const SolveOptions&) -> Assessment {
    return {timetable_of(model).refusal, 1000, 1000, true};
  };
  return declare(takes,
                 {"clockwork", "The timetable of one open class with fixed times, whose jobs never meet",
                  assess_model, follow_timetable});
}

}  // namespace mcqn::analytic
