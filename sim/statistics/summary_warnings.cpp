// The reasons to doubt a run.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/class_facts.hpp"
#include "sim/statistics/critical_load.hpp"
#include "sim/statistics/summary.hpp"

namespace mcqn::sim {
namespace {

bool has_wild_variance(const Node& node) {
  const auto* pareto = std::get_if<Pareto>(&node.service);
  return pareto != nullptr && pareto->shape <= 3;
}

}  // namespace

void Summary::add_warnings(Result& result) const {
  if (!intervals_) {
    result.warnings.emplace_back(
        "the run ended before the model had settled, so the values may be far off and have no intervals; "
        "simulate for longer");
  }
  if (intervals_ && !settled_) {
    result.warnings.emplace_back(
        "the run is short beside the time that the model takes to settle, so its intervals may be too "
        "hopeful");
  }
  const std::vector<bool> overloaded = overloaded_classes(window_.network());
  double shortest = HUGE_VAL;
  for (std::size_t c = 0; c < model_.classes().size(); ++c) {
    const JobClass& jobs = model_.classes()[c];
    const Fate fate = stability_.classes[c];
    const auto warn = [&](const std::string& text) {
      result.warnings.push_back(fmt::format("class '{}' {}", jobs.name, text));
    };
    const double finished = window_.of(OfClass::finished, c).sum();
    if (fate == Fate::empty) continue;
    if (fate == Fate::saturated) {
      warn(
          fmt::format("is saturated: {:.6g} jobs arrive each second and {:.4g} finish, so its backlog and "
                      "response time grow without bound",
                      jobs.arrival_rate(), result.classes[c].throughput->value));
    } else if (finished == 0) {
      warn(
          "never completed a job, so it has no response time; it is starved, or the run is too short for it");
    } else if (fate == Fate::starved) {
      warn(
          "is starved by a growing backlog: its throughput is falling towards 0, and it has no response "
          "time");
    } else if (intervals_ && sample_size(c) < sample_for_interval) {
      warn(fmt::format("finished only {} jobs, too few for an interval given how much they vary", finished));
    }
    if (engine_.knows_demands && overloaded[c] && !is_saturated()) {
      warn(
          "arrives faster than a long queue of it is served, so it has no steady state; this run ended "
          "before a backlog took hold");
    }
    if (std::any_of(jobs.nodes.begin(), jobs.nodes.end(), has_wild_variance)) {
      warn(
          "has a Pareto service time of shape 3 or less: waits behind it have no finite variance (for 2 or "
          "less, no finite mean), "
          "so intervals are too narrow");
    }
    if (std::isinf(scv(source_time(jobs))))
      warn(
          "has Pareto times between jobs of shape 2 or less, whose variance is infinite, so intervals are "
          "too narrow");
    shortest = std::min(shortest, time_alone(model_, c));
  }
  if (history_.seconds(0, history_.batches()).max() > 1e13 * shortest) {
    result.warnings.emplace_back(
        "the model's times differ so much in scale that the clock rounds the shortest; they may be wrong");
  }
}

}  // namespace mcqn::sim
