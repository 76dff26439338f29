#include "tests/analytic/checks.hpp"

#include <algorithm>

namespace mcqn::test {

bool warns(const Result& result, const std::string& words) {
  return std::any_of(result.warnings.begin(), result.warnings.end(),
                     [&](const std::string& warning) { return warning.find(words) != std::string::npos; });
}

std::vector<Measure> all_measures(const Result& result, double time_unit) {
  std::vector<Measure> all;
  const auto add = [&](std::initializer_list<Measure> measures, double factor) {
    for (const Measure& measure : measures)
      all.push_back(measure ? Measure(measure->value * factor) : measure);
  };
  for (std::size_t r = 0; r < result.classes.size(); ++r) {
    const ClassResult& jobs = result.classes[r];
    add({jobs.throughput, jobs.loss_rate}, time_unit);
    add({jobs.response_time, jobs.wait_time, jobs.active_time}, 1 / time_unit);
    add({jobs.population}, 1);
    for (const StationResult& station : result.stations) {
      add({station.classes[r].queue_length, station.classes[r].utilization}, 1);
      add({station.classes[r].throughput}, time_unit);
    }
    for (const RegionResult& region : result.regions)
      add({region.classes[r].active, region.classes[r].waiting}, 1);
  }
  return all;
}

void check_same(const std::vector<Measure>& found, const std::vector<Measure>& expected, double relative) {
  REQUIRE(found.size() == expected.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    CAPTURE(i);
    REQUIRE(found[i].has_value() == expected[i].has_value());
    if (found[i]) REQUIRE(found[i]->value == near(expected[i]->value, relative).margin(relative));
  }
}

void check_laws(const Model& model, const Result& result) {
  for (std::size_t r = 0; r < model.classes().size(); ++r) {
    const JobClass& jobs = model.classes()[r];
    const ClassResult& found = result.classes[r];
    if (found.saturated || !found.response_time || !found.loss_rate) continue;
    CAPTURE(result.method, jobs.name);
    const double rate = throughput(result, r);
    const double started = rate + found.loss_rate->value;
    const double present = found.population->value;
    const auto close = [](double value) { return near(value, 1e-6).margin(1e-7); };
    REQUIRE(present == close(rate * response(result, r)));
    if (jobs.is_open()) REQUIRE(started == close(jobs.arrival_rate()));
    if (!jobs.is_open()) REQUIRE(present + started * jobs.think_time() == close(jobs.population));
    double placed = 0;
    for (const StationDemand& at : model.demands(r)) {
      const Station& station = model.stations()[at.station];
      const StationMeasures& measures = result.stations[at.station].classes[r];
      REQUIRE(measures.queue_length->value >= 0);
      placed += measures.queue_length->value;
      REQUIRE(measures.throughput->value == close(rate * at.visits));
      if (station.discipline == Discipline::delay || !station.rates.empty()) continue;
      REQUIRE(measures.utilization->value == close(rate * at.demand / station.servers));
    }
    REQUIRE(placed == close(rate * found.active_time->value));
    for (const RegionResult& region : result.regions) placed += region.classes[r].waiting.value_or(0).value;
    REQUIRE(placed == close(present));
  }
}

Result solve_whole_chain(const Model& model, int room) {
  ModelSpec spec = model.spec();
  for (JobClass& jobs : spec.classes) {
    if (jobs.is_open() && !jobs.max_population) jobs.max_population = room;
  }
  return solve(Model(spec), "ctmc");
}

std::vector<const Method*> approximations_for(const Model& model) {
  std::vector<const Method*> found;
  for (const Method& method : methods()) {
    if (method.name != "ctmc" && method.name != "auto" && assess(model, method).applies())
      found.push_back(&method);
  }
  return found;
}

}  // namespace mcqn::test
