#include "experiments/study/load.hpp"

#include <fmt/format.h>

#include "mcqn/error.hpp"
#include "mcqn/solve.hpp"
#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn::study {
namespace {

/// Without priorities or losses, under which a class that never thinks would shut others out.
Result when_busy(const std::vector<Load>& loads, ModelSpec spec) {
  for (const Load& load : loads) spec.classes[load.job_class].think = Deterministic{0};
  for (JobClass& jobs : spec.classes) jobs.priority = 0;
  for (Station& station : spec.stations) station.capacity.reset();
  for (Region& region : spec.regions) {
    region.waiting_room.reset();
    for (RegionClass& member : region.classes) member.drop = false;
  }
  return solve(Model(std::move(spec)), "admission-merged");
}

/// The last digits of an iteration differ between processors, and a model should not.
double to_four_digits(double value) { return parse_number(fmt::format("{:.3e}", value)); }

void apply_loads(const std::vector<Load>& loads, ModelSpec& spec) {
  const Result busy = when_busy(loads, spec);
  for (const Load& load : loads) {
    JobClass& jobs = spec.classes[load.job_class];
    const double rate = load.share * busy.classes[load.job_class].throughput.value_or(0).value;
    if (jobs.population == 0) continue;
    if (rate <= 0) throw NoAnswer(fmt::format("other classes leave '{}' no service", shorten(jobs.name)));
    if (load.is_open) {
      jobs.population = 0;
      jobs.think = Deterministic{0};
      jobs.interarrival = Exponential{1 / to_four_digits(rate)};
    } else {
      jobs.think = Exponential{to_four_digits(jobs.population / rate)};
    }
  }
}

}  // namespace

Model with_loads(const std::vector<Load>& loads, ModelSpec spec) {
  if (loads.empty()) return Model(std::move(spec));
  try {
    apply_loads(loads, spec);
    return Model(std::move(spec));
  } catch (const std::runtime_error& failure) {
    throw NoAnswer(fmt::format("'load' cannot be worked out, since {}", failure.what()));
  }
}

}  // namespace mcqn::study
