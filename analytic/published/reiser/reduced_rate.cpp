// Reiser's reduced work rate for preemptive priority: each priority gets a station of its own, slowed by the
// utilization of those above it (equation 4).
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analytic/core/departures.hpp"
#include "analytic/core/messages.hpp"
#include "analytic/core/methods.hpp"
#include "analytic/core/report.hpp"
#include "analytic/separable/overload.hpp"
#include "analytic/separable/separable.hpp"

namespace mcqn::analytic {
namespace {

/// A class's visit to a priority station.
struct Caller {
  std::size_t job_class;
  std::size_t visit;
  std::size_t station;
  int priority;
};

std::vector<Caller> callers_of(const Model& model) {
  std::vector<char> ranks(model.stations().size());
  for (std::size_t k = 0; k < ranks.size(); ++k) ranks[k] = ranks_classes(model, k) ? 1 : 0;
  std::vector<Caller> callers;
  for (const std::size_t r : populated_classes(model)) {
    for (std::size_t v = 0; v < model.demands(r).size(); ++v) {
      const StationDemand& at = model.demands(r)[v];
      if (ranks[at.station] != 0 && at.demand > 0)
        callers.push_back({r, v, at.station, model.classes()[r].priority});
    }
  }
  return callers;
}

Network with_shadow_centers(const Model& model, const std::vector<Caller>& callers) {
  Network network = network_of(model);
  std::map<std::pair<std::size_t, int>, std::size_t> shadows;
  for (const Caller& caller : callers) {
    const auto [shadow, added] =
        shadows.try_emplace({caller.station, caller.priority}, network.centers.size());
    if (added) network.centers.push_back({.rates = {model.stations()[caller.station].speed(1)}});
    network.chains[caller.job_class].visits[caller.visit].center = shadow->second;
  }
  return network;
}

/// What the classes above a caller ask of its station.
struct Above {
  double utilization = 0;
  double residual = 0;  ///< The sum of their utilizations times their mean service times.
};

double mean_service(const Model& model, const Caller& caller) {
  const StationDemand& at = model.demands(caller.job_class)[caller.visit];
  return at.demand / at.visits;
}

Above above(const Model& model, const std::vector<Caller>& callers, const Caller& caller,
            const Solution& solution) {
  Above total;
  for (const Caller& other : callers) {
    if (other.station != caller.station || other.priority <= caller.priority) continue;
    const ChainResult& chain = solution[other.job_class];
    const double work = chain.work.empty()
                            ? chain.throughput * model.demands(other.job_class)[other.visit].demand
                            : chain.work[other.visit];
    const double utilization = work / model.stations()[caller.station].speed(1);
    total.utilization += utilization;
    total.residual += utilization * mean_service(model, other);
  }
  return total;
}

/// Equation 5, with a sum over the classes above; of several stations, the worst.
void add_error_estimates(const Model& model, const std::vector<Caller>& callers, const Solution& solution,
                         Result& result) {
  for (const Caller& caller : callers) {
    const Above load = above(model, callers, caller, solution);
    if (load.utilization == 0) continue;
    const double missed = load.residual / mean_service(model, caller);
    double& estimate = result.details["error_estimate." + model.classes()[caller.job_class].name];
    estimate = std::max(estimate, missed / (std::fdim(1.0, load.utilization) + missed));
  }
  for (const JobClass& job_class : model.classes()) {
    const auto estimate = result.details.find("error_estimate." + job_class.name);
    if (estimate == result.details.end() || estimate->second < 0.05) continue;
    say<msg::smoothed_interruptions>(result, job_class.name, 100 * estimate->second);
  }
  warn_of_general_times(model, result);
}

Result compute_reduced_rate(const Model& model, const SolveOptions& options) {
  const std::vector<Caller> callers = callers_of(model);
  Network network = with_shadow_centers(model, callers);
  Solution solution;
  int iterations = 0;
  for (double change = unbounded; change > options.tolerance.value_or(1e-10); ++iterations) {
    if (iterations == options.max_iterations) fail_to_converge("utilizations", iterations, change);
    solution = solve_with_overload(model, network,
                                   [&](const Network& stable) { return solve_affordably(stable, options); });
    change = 0;
    for (const Caller& caller : callers) {
      const double full = model.stations()[caller.station].speed(1);
      // A station that the classes above use up keeps a trace of speed, so that times stay finite.
      const double left = std::max(1 - above(model, callers, caller, solution).utilization, 1e-200);
      double& rate =
          network.centers[network.chains[caller.job_class].visits[caller.visit].center].rates.front();
      change = std::max(change, std::abs(rate / full - left));
      rate = iterations < 20 ? left * full : (rate + left * full) / 2;
    }
  }
  for (const Caller& caller : callers) {
    // That trace serves nobody, but an open class's jobs that avoid the station still finish.
    const JobClass& job_class = model.classes()[caller.job_class];
    const bool some_finish = solution[caller.job_class].saturated &&
                             (may_skip_service(job_class) || may_bypass(job_class, {caller.station}));
    if (!some_finish && 1 - above(model, callers, caller, solution).utilization < 1e-12)
      solution[caller.job_class].throughput = 0;
  }
  add_losses_at_sources(model, network, solution);
  Result result = report_without_regions(model, solution);
  result.iterations = iterations;
  add_error_estimates(model, callers, solution, result);
  return result;
}

Assessment assess_reduced_rate(const Model& model, const SolveOptions&) {
  const std::vector<Caller> callers = callers_of(model);
  if (callers.empty()) return refuse("no station serves classes by preemptive priority");
  for (const Caller& caller : callers) {
    const Station& station = model.stations()[caller.station];
    if (station.servers > 1 || station.rates.size() > 1)
      return refuse(fmt::format("the speed of priority station '{}' depends on its load", station.name));
  }
  return {{}, 10 * affordable_cost(with_shadow_centers(model, callers))};
}

}  // namespace

Method reduced_rate() {
  return declare(
      separable_networks.approximating(region_features | FeatureSet{Feature::ranked_preemption}),
      {"reduced-rate", "Preemptive priority, by slowing the station for lower classes; ignores regions",
       assess_reduced_rate, compute_reduced_rate});
}

}  // namespace mcqn::analytic
