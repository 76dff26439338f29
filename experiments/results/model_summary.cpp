#include "experiments/results/model_summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "experiments/report/json.hpp"
#include "experiments/report/numbers.hpp"
#include "experiments/results/diagram.hpp"
#include "model/text/words.hpp"
#include "model/validation.hpp"

namespace mcqn {
namespace {

double top_speed(const Station& station) {
  if (!station.rates.empty()) return *std::max_element(station.rates.begin(), station.rates.end());
  return station.discipline == Discipline::delay ? HUGE_VAL : station.servers;
}

/// The fastest that one job can be served.
double top_job_speed(const Station& station) {
  const bool all_share = station.discipline == Discipline::ps || station.discipline == Discipline::delay;
  double fastest = station.speed(1);
  for (long jobs = 2; jobs <= std::ssize(station.rates); ++jobs) {
    fastest =
        std::max(fastest, station.speed(jobs) /
                              static_cast<double>(all_share ? jobs : std::min<long>(jobs, station.servers)));
  }
  return fastest;
}

bool routes_by_queue(const JobClass& jobs) {
  return jobs.start.policy == Routing::shortest_queue ||
         std::any_of(jobs.nodes.begin(), jobs.nodes.end(),
                     [](const Node& node) { return node.next.policy == Routing::shortest_queue; });
}

/// The load that the open classes would put on each station if all their jobs got there.
std::vector<double> offered_loads(const Model& model) {
  std::vector<double> loads(model.stations().size());
  for (std::size_t c = 0; c < model.classes().size(); ++c) {
    if (model.may_lose(c) || routes_by_queue(model.classes()[c])) continue;
    for (const StationDemand& part : model.demands(c)) {
      loads[part.station] +=
          model.classes()[c].arrival_rate() * part.demand / top_speed(model.stations()[part.station]);
    }
  }
  return loads;
}

double throughput_bound(const ClassBounds& bounds) {
  return std::min(bounds.offered_throughput, bounds.greatest_throughput);
}

double response_bound(const JobClass& jobs, const ClassBounds& bounds) {
  if (jobs.is_open()) return bounds.least_response_time;
  return std::max(bounds.least_response_time,
                  jobs.population / bounds.greatest_throughput - jobs.think_time());
}

Report summary_report(const Model& model) {
  const auto figure = [](double value) { return Cell::figure(significant(value)); };
  Table classes{"Asymptotic bounds for each class, whatever the others do, if no job is lost",
                {{"Class"},
                 {"Source"},
                 {"Demand (s)"},
                 {"Bottleneck"},
                 {"Throughput ≤"},
                 {"Response (s) ≥"},
                 {"Knee (users)"}}};
  Table demands{"Visits and demands of one job",
                {{"Station"}, {"Kind"}, {"Class"}, {"Visits"}, {"Demand (s)"}}};
  std::vector<std::vector<std::vector<Cell>>> by_station(model.stations().size());
  for (std::size_t c = 0; c < model.classes().size(); ++c) {
    const JobClass& jobs = model.classes()[c];
    const ClassBounds bounds = class_bounds(model, c);
    auto& row =
        classes.rows.emplace_back(std::vector<Cell>{jobs.name, describe_source(jobs), figure(bounds.demand)});
    if (!routes_by_queue(jobs)) {
      const double knee = bounds.greatest_throughput * (jobs.think_time() + bounds.least_response_time);
      row.insert(row.end(),
                 {bounds.bottleneck, figure(throughput_bound(bounds)), figure(response_bound(jobs, bounds)),
                  jobs.is_open() ? Cell::figure("–") : figure(knee)});
    }
    for (const StationDemand& part : model.demands(c)) {
      const Station& station = model.stations()[part.station];
      by_station[part.station].push_back(
          {station.name, describe_station(station), jobs.name, figure(part.visits), figure(part.demand)});
    }
  }
  for (const auto& rows : by_station) demands.rows.insert(demands.rows.end(), rows.begin(), rows.end());
  Table regions{"", {{"Region"}, {"Rules"}, {"Stations"}}};
  for (const Region& region : model.regions()) {
    std::vector<std::string> names(region.stations.size());
    std::transform(region.stations.begin(), region.stations.end(), names.begin(),
                   [&](std::size_t s) { return model.stations()[s].name; });
    regions.rows.push_back(
        {region.name, shorten(describe_rules(model, region), 200), shorten(join(names, ", "), 200)});
  }
  Report report{
      model.name(),
      {Paragraph{"The model is valid."}, network_figure(model), std::move(classes), std::move(demands)}};
  if (!regions.rows.empty()) report.blocks.emplace_back(std::move(regions));
  return report;
}

Json summary_json(const Model& model) {
  Json classes = Json::object();
  for (std::size_t c = 0; c < model.classes().size(); ++c) {
    const JobClass& jobs = model.classes()[c];
    const ClassBounds bounds = class_bounds(model, c);
    Json visits = Json::object();
    Json demands = Json::object();
    for (const StationDemand& part : model.demands(c)) {
      visits.set(model.stations()[part.station].name, part.visits);
      demands.set(model.stations()[part.station].name, part.demand);
    }
    Json json = Json::object();
    json.set("visits", std::move(visits)).set("demands", std::move(demands));
    if (!routes_by_queue(jobs)) {
      json.set("bottleneck", bounds.bottleneck.empty() ? Json() : Json(bounds.bottleneck));
      json.set("max_throughput", throughput_bound(bounds))
          .set("min_response_time", response_bound(jobs, bounds));
    }
    classes.set(jobs.name, std::move(json));
  }
  Json json = Json::object();
  json.set("format", 1)
      .set("model", model.name())
      .set("warnings", Json::array_of(model_warnings(model)))
      .set("classes", std::move(classes));
  return json;
}

}  // namespace

ClassBounds class_bounds(const Model& model, std::size_t c) {
  const JobClass& jobs = model.classes()[c];
  ClassBounds bounds{.greatest_throughput = HUGE_VAL};
  const auto consider = [&](double throughput, const std::string& name) {
    if (throughput >= bounds.greatest_throughput * (1 - 1e-12)) return;
    bounds.greatest_throughput = throughput;
    bounds.bottleneck = name;
  };
  std::vector<double> least_times(model.stations().size());
  for (const StationDemand& part : model.demands(c)) {
    const Station& station = model.stations()[part.station];
    bounds.demand += part.demand;
    bounds.least_response_time += least_times[part.station] = part.demand / top_job_speed(station);
    consider(top_speed(station) / part.demand, station.name);
  }
  for (const Region& region : model.regions()) {
    const RegionClass* member = region.find(c);
    if (member == nullptr) continue;
    double inside = 0;
    for (const std::size_t s : region.stations) inside += least_times[s];
    if (member->limit) consider(*member->limit / inside, region.name);
    const int smallest_that_fit = region.capacity.value_or(0) / jobs.size.values[0];
    if (region.capacity)
      consider(std::min<double>(*region.capacity / jobs.size.mean(), smallest_that_fit) / inside,
               region.name);
  }
  bounds.offered_throughput = jobs.is_open()
                                  ? jobs.arrival_rate()
                                  : jobs.population / (jobs.think_time() + bounds.least_response_time);
  return bounds;
}

std::vector<std::string> model_warnings(const Model& model) {
  std::vector<std::string> warnings;
  std::vector<bool> visited(model.stations().size());
  for (std::size_t c = 0; c < model.classes().size(); ++c) {
    const JobClass& jobs = model.classes()[c];
    for (std::size_t n = 0; n < jobs.nodes.size(); ++n) {
      visited[jobs.nodes[n].station] = true;
      if (model.visits(c)[n] == 0)
        warnings.push_back(fmt::format("no route takes class '{}' to '{}'", jobs.name,
                                       node_name(model.spec(), jobs.nodes[n])));
    }
    if (routes_by_queue(jobs)) {
      warnings.push_back(fmt::format(
          "class '{}' routes by shortest queue, so its visits are shown as equal shares and it has no bounds",
          jobs.name));
    } else if (jobs.is_open() && !model.may_lose(c)) {
      const ClassBounds bounds = class_bounds(model, c);
      if (bounds.offered_throughput < bounds.greatest_throughput) continue;
      warnings.push_back(fmt::format("class '{}' arrives at {:.4g}/s, and '{}' can carry at most {:.4g}/s",
                                     jobs.name, bounds.offered_throughput, bounds.bottleneck,
                                     bounds.greatest_throughput));
    }
  }
  const std::vector<double> loads = offered_loads(model);
  for (std::size_t s = 0; s < loads.size(); ++s) {
    const std::string& name = model.stations()[s].name;
    if (!visited[s]) warnings.push_back(fmt::format("no class visits station '{}'", name));
    if (loads[s] >= 1)
      warnings.push_back(fmt::format("the open classes ask {:.0f}% of station '{}'", 100 * loads[s], name));
  }
  return warnings;
}

std::string write_summary(const Model& model, Format format) {
  return format == Format::json ? summary_json(model).text() : write_report(summary_report(model), format);
}

}  // namespace mcqn
