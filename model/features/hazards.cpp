#include "model/features/hazards.hpp"

#include "model/core/messages.hpp"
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
    say<msg::can_deadlock>(result, cycle);
  }
  for (const EndlessWait& wait : endless_waits(model)) {
    if (wait.job_class >= result.classes.size() || result.classes[wait.job_class].saturated) continue;
    take_out_means(wait, result);
    const std::string& name = model.classes()[wait.job_class].name;
    say<msg::unbounded_mean>(result, name, wait.shape, model.stations()[wait.station].name);
  }
}

Result hazards_of(const Model& model) {
  Result result;
  result.classes.resize(model.classes().size());
  add_hazards(model, result);
  return result;
}

}  // namespace mcqn
