#include "sim/core/rhythm.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/features/class_facts.hpp"
#include "sim/core/tally.hpp"

namespace mcqn::sim {
namespace {

constexpr double most_ticks = 1e9;

/// The least whole multiplier that makes a number whole, by its continued fraction; infinite if it is large.
double denominator_of(double value) {
  double before = 0;
  double denominator = 1;
  for (double rest = value; denominator <= most_ticks;) {
    const double whole = value * denominator;
    if (std::abs(whole - std::round(whole)) <= 1e-15 * whole) return denominator;
    rest = 1 / (rest - std::floor(rest));
    before = std::exchange(denominator, std::floor(rest) * denominator + before);
  }
  return HUGE_VAL;
}

}  // namespace

bool has_rhythm(const JobClass& jobs) {
  const auto is_regular = [](const Distribution& time) {
    return !is_exponential(time) && mean(time) > 0 &&
           (scv(time) < 0.5 || std::holds_alternative<Empirical>(time));
  };
  return is_regular(source_time(jobs)) ||
         std::any_of(jobs.nodes.begin(), jobs.nodes.end(),
                     [&](const Node& node) { return is_regular(node.service); });
}

double cycle_time(const Network& network, Index c) {
  const Model& model = network.model;
  const JobClass& jobs = model.classes()[c];
  double cycle = jobs.think_time() + time_alone(model, c);
  for (const StationDemand& part : model.demands(c))
    cycle =
        std::max(cycle, jobs.population * part.demand / model.stations()[part.station].speed(jobs.users()));
  for (const Index m : network.members_of_class[c]) {
    const Member& member = network.members[m];
    const auto places = static_cast<double>(std::min(member.limit, most_inside(network, member.region)));
    cycle = std::max(cycle,
                     jobs.population * least_time_inside(model, c, model.regions()[member.region]) / places);
  }
  return cycle;
}

double longest_period(const Model& model) {
  double longest = 0;
  for (const JobClass& jobs : model.classes()) {
    if (jobs.is_open() && !jobs.is_empty() && std::holds_alternative<Deterministic>(*jobs.interarrival))
      longest = std::max(longest, mean(*jobs.interarrival));
  }
  return longest;
}

double ticks_per_second(const Model& model) {
  double ticks = 1;
  const auto fit = [&](const Distribution& time) {
    const auto* fixed = std::get_if<Deterministic>(&time);
    if (fixed == nullptr || std::isinf(fixed->value)) return;
    const double finer = ticks * denominator_of(fixed->value * ticks);
    if (finer <= most_ticks) ticks = finer;
  };
  for (const JobClass& jobs : model.classes()) {
    fit(source_time(jobs));
    for (const Node& node : jobs.nodes) fit(node.service);
  }
  return ticks;
}

}  // namespace mcqn::sim
