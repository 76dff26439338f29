#include "analytic/exact/deadlock.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "analytic/exact/dynamics.hpp"

namespace mcqn::ctmc {
namespace {

/// The waiting jobs that would be left if all that can move went on and gave back what they hold.
std::vector<Group> stuck_jobs(const Plan& plan, const State& state) {
  std::vector<Group> stuck;
  Occupancy occupancy(plan);
  const auto hold = [&](const Group& group, long sign) {
    for (const std::size_t region : plan.steps[group.job.step].held) {
      occupancy.add(region, group.job, sign * group.count);
    }
  };
  for (const Group& group : state.groups) {
    if (plan.steps[group.job.step].kind == Step::ask) hold(stuck.emplace_back(group), 1);
  }
  std::size_t blocked_line = done;
  for (std::size_t next = 0; next < stuck.size();) {
    const std::size_t i = next++;
    const Step& step = plan.steps[stuck[i].job.step];
    if (step.where == blocked_line || occupancy.at_limit(step.where, step.job_class)) continue;
    if (occupancy.fits(step.where, stuck[i].job)) {
      hold(stuck[i], -1);
      stuck.erase(stuck.begin() + static_cast<long>(i));
      next = 0;
      blocked_line = done;
    } else if (plan.gates[step.where].admission != Admission::first_fit) {
      blocked_line = step.where;
    }
  }
  return stuck;
}

bool holds(const Step& step, std::size_t region) {
  return std::find(step.held.begin(), step.held.end(), region) != step.held.end();
}

}  // namespace

bool has_circular_order(const Plan& plan) {
  // Ranks rise from each region held to the one asked; only a circle makes them rise for ever.
  std::vector<std::size_t> rank(plan.gates.size());
  for (bool changed = true; changed;) {
    changed = false;
    for (const Step& step : plan.steps) {
      if (step.kind != Step::ask) continue;
      for (const std::size_t region : step.held) {
        if (rank[step.where] > rank[region]) continue;
        rank[step.where] = rank[region] + 1;
        if (rank[step.where] >= rank.size()) return true;
        changed = true;
      }
    }
  }
  return false;
}

std::string find_deadlock(const Plan& plan, const State& state) {
  const std::vector<Group> stuck = stuck_jobs(plan, state);
  if (stuck.empty()) return {};
  // An empty region would admit, so some stuck job holds each region that a stuck job waits for.
  std::vector<std::size_t> regions;
  std::vector<std::string> links;
  std::size_t region = plan.steps[stuck.front().job.step].where;
  while (std::find(regions.begin(), regions.end(), region) == regions.end()) {
    const auto holder = std::find_if(stuck.begin(), stuck.end(), [&](const Group& group) {
      return holds(plan.steps[group.job.step], region);
    });
    const Step& step = plan.steps[holder->job.step];
    regions.push_back(region);
    links.push_back(fmt::format("a job of class '{}' holds region '{}' and waits for '{}'",
                                plan.model.classes()[step.job_class].name, plan.model.regions()[region].name,
                                plan.model.regions()[step.where].name));
    region = step.where;
  }
  std::string cycle;
  for (auto link = links.begin() + (std::find(regions.begin(), regions.end(), region) - regions.begin());
       link != links.end(); ++link) {
    cycle += (cycle.empty() ? "" : "; ") + *link;
  }
  return cycle;
}

}  // namespace mcqn::ctmc
