#include "model/features/hazards.hpp"

#include <fmt/format.h>

#include "model/core/diagnostics.hpp"
#include "model/features/deadlock.hpp"
#include "model/features/infinite_means.hpp"

namespace mcqn {
namespace {

void take_out_means(const EndlessWait& wait, Result& result) {
  ClassResult& jobs = result.classes[wait.job_class];
  jobs.unbounded = true;
  jobs.response_time = jobs.population = result.response_time = result.population = std::nullopt;
  // A method from outside need not describe stations and regions.
  const auto for_class_and_total = [&](auto& places, std::size_t index, auto change) {
    if (index >= places.size()) return;
    change(places[index].total);
    if (wait.job_class < places[index].classes.size()) change(places[index].classes[wait.job_class]);
  };
  if (wait.region) {
    jobs.wait_time.reset();
    for_class_and_total(result.regions, *wait.region, [](RegionMeasures& part) { part.waiting.reset(); });
  } else {
    jobs.active_time.reset();
    for_class_and_total(result.stations, wait.station,
                        [](StationMeasures& part) { part.queue_length = part.visit_time = std::nullopt; });
  }
}

}  // namespace

void add_hazards(const Model& model, Result& result) {
  if (const std::string cycle = possible_deadlock(model); !cycle.empty()) {
    warn(result, Code::possible_deadlock, "regions",
         fmt::format(
             "the model can deadlock, however seldom, and any figures hold only until it does: {}; take "
             "the regions in one order, or admit too few jobs to fill them all",
             cycle));
  }
  for (const EndlessWait& wait : endless_waits(model)) {
    if (wait.job_class >= result.classes.size() || result.classes[wait.job_class].saturated) continue;
    take_out_means(wait, result);
    const std::string& name = model.classes()[wait.job_class].name;
    warn(result, Code::unbounded_mean, "classes." + name,
         fmt::format(
             "the mean response time of class '{}' is unbounded: it waits behind Pareto service times of "
             "shape {:g} at '{}'; ask for percentiles instead, or use a time that has a largest value",
             name, wait.shape, model.stations()[wait.station].name));
  }
}

std::vector<std::string> hazards_of(const Model& model) {
  Result result;
  result.classes.resize(model.classes().size());
  add_hazards(model, result);
  return result.warnings;
}

}  // namespace mcqn
