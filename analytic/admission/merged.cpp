#include "analytic/admission/merged.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "analytic/admission/merged_network.hpp"
#include "analytic/admission/variability.hpp"
#include "analytic/core/report.hpp"
#include "analytic/numerics/anderson.hpp"
#include "analytic/numerics/vectors.hpp"
#include "analytic/numerics/watch.hpp"
#include "mcqn/error.hpp"

namespace mcqn::analytic::admission {
namespace {

using Vector = std::vector<double>;

// These steer the iteration. They decide how soon it settles, and not where.
constexpr double negligible_wait = 0.01;  // of the class's first response time
constexpr double first_damping = 0.5;
constexpr double least_damping = 1.0 / 32;
constexpr std::size_t anderson_depth = 6;
constexpr double nearly_linear = 0.3;   // the change in a logarithm below which extrapolation can be trusted
constexpr double longest_leap = 0.5;    // of a logarithm, by extrapolation
constexpr double real_progress = 0.7;   // a change this much smaller than the best so far ends a stall
constexpr double stall_sweeps = 30;     // when undamped; damped steps are given longer
constexpr int sweeps_per_reversal = 8;  // more frequent reversals are an oscillation
constexpr int orbit_sweeps = 250;       // long enough to average over a slow orbit
constexpr double widest_swing = 0.25;   // of throughputs, beyond which an orbit's mean is no answer
constexpr int most_merged_sweeps = 1500;   // five orbits after the first stretch
constexpr double merged_tolerance = 1e-5;  // far below the method's own error

constexpr double endless_line = 1e4;  // jobs; a stable queue would need a load above 0.9999
constexpr double endless_stretch =
    100;  // a wait over the work that it is for, in a class that shares such a line

// Rough costs, which decide only what is affordable.
constexpr double usual_sweeps = 60;
constexpr double steps_per_stop = 5;
constexpr double steps_per_term = 10;  // of a pair of classes, or of a state of a birth-death process
constexpr double fewest_states = 1000;
constexpr double most_states = 1e4;  // a longer line is summed in stretches

void sweep(MeanValues& values) {
  const std::vector<Resource>& resources = values.layout.resources;
  // Outer pools first, so that what is inside knows how many jobs can come.
  for (const bool pools : {true, false}) {
    for (std::size_t r = 0; r < resources.size(); ++r) {
      if (resources[r].kind != Resource::delay && resources[r].is_pool() == pools) update(values, r);
    }
  }
}

/// The unknowns as logarithms, each offset by an amount below which it does not matter.
class Unknowns {
 public:
  explicit Unknowns(MeanValues& values) : values_(values) {
    for (std::size_t stop = 0; stop < values.wait.size(); ++stop) {
      parts_.push_back({&values.wait[stop],
                        negligible_wait * values.classes[values.layout.stops[stop].job_class].response});
    }
    for (std::size_t r = 0; r < values.locals.size(); ++r) {
      const Resource& pool = values.layout.resources[r];
      if (!pool.is_pool()) continue;
      parts_.push_back({&values.locals[r].idle, 1});
      if (pool.waiting_room < infinity) parts_.push_back({&values.locals[r].attempts, 0});
    }
  }

  Vector get() const {
    Vector logs;
    for (const auto& [value, offset] : parts_) logs.push_back(std::log(*value + offset));
    return logs;
  }

  void set(const Vector& logs) {
    for (std::size_t i = 0; i < logs.size(); ++i) {
      *parts_[i].first = std::max(std::exp(logs[i]) - parts_[i].second, 0.0);
    }
    for (std::size_t c = 0; c < values_.classes.size(); ++c) values_.add_up(c);
  }

 private:
  MeanValues& values_;
  std::vector<std::pair<double*, double>> parts_;
};

/// Damped steps with Anderson's acceleration. When progress stalls, steps that keep reversing are damped
/// more, and every other attempt goes without acceleration.
class Stepper {
 public:
  Vector next(const Vector& before, const Vector& step, double change) {
    watch(step, change);
    Vector after(step.size());
    for (std::size_t i = 0; i < step.size(); ++i) {
      // The mean of the values, not of their logarithms: throughputs feel an overloaded queue only when
      // it is very long.
      after[i] = before[i] + std::log1p(damping_ * std::expm1(step[i]));
    }
    if (change > nearly_linear || attempts_ % 2 == 1) {
      history_.restart();
      return after;
    }
    Vector guess = history_.next(after, step);
    double progress = 0;
    for (std::size_t i = 0; i < step.size(); ++i) {
      guess[i] = after[i] + std::clamp(guess[i] - after[i], -longest_leap, longest_leap);
      progress += (guess[i] - before[i]) * step[i];
    }
    // While jobs drift from one bottleneck to a slightly tighter one, extrapolation points backwards.
    return progress > 0 ? guess : after;
  }

 private:
  void watch(const Vector& step, double change) {
    reversals_ += !last_step_.empty() && dot(step.data(), last_step_.data(), step.size()) < 0;
    last_step_ = step;
    if (change < real_progress * best_) {
      best_ = change;
      reversals_ = stalled_ = 0;
    } else if (++stalled_ > stall_sweeps / std::sqrt(damping_)) {
      if (sweeps_per_reversal * reversals_ > stalled_) damping_ = std::max(damping_ / 2, least_damping);
      ++attempts_;
      best_ = infinity;
    }
  }

  Anderson history_{anderson_depth};
  Vector last_step_;
  double damping_ = first_damping, best_ = infinity;
  int stalled_ = 0, reversals_ = 0, attempts_ = 0;
};

/// The last stretch of sweeps, for when two saturated pools hand their line back and forth for ever.
class Orbit {
 public:
  void add(const Vector& unknowns, const MeanValues& values) {
    sums_.resize(unknowns.size());
    lowest_.resize(values.classes.size(), infinity);
    highest_.resize(values.classes.size());
    for (std::size_t i = 0; i < sums_.size(); ++i) sums_[i] += std::exp(unknowns[i]);
    for (std::size_t c = 0; c < lowest_.size(); ++c) {
      lowest_[c] = std::min(lowest_[c], values.classes[c].throughput());
      highest_[c] = std::max(highest_[c], values.classes[c].throughput());
    }
    ++sweeps_;
  }

  int sweeps() const { return sweeps_; }

  /// The widest relative half-range of a class's throughput.
  double swing() const {
    double widest = 0;
    for (std::size_t c = 0; c < lowest_.size(); ++c) {
      if (highest_[c] > 0) widest = std::max(widest, (highest_[c] - lowest_[c]) / (highest_[c] + lowest_[c]));
    }
    return widest;
  }

  Vector centre() const {
    Vector logs = sums_;
    for (double& sum : logs) sum = std::log(sum / sweeps_);
    return logs;
  }

 private:
  Vector sums_, lowest_, highest_;
  int sweeps_ = 0;
};

struct Settled {
  int sweeps = 0;
  double swing = 0;
};

Settled settle(MeanValues& values, double tolerance, int max_iterations) {
  // An average would not tell whether an open class is saturated.
  const std::vector<JobClass>& classes = values.layout.model.classes();
  const bool closed =
      std::none_of(classes.begin(), classes.end(), [](const JobClass& jobs) { return jobs.is_open(); });
  Orbit orbit;
  Unknowns unknowns(values);
  Stepper stepper;
  double change = infinity;
  int iteration = 0;
  while (iteration < max_iterations) {
    const Vector before = unknowns.get();
    sweep(values);
    Vector step = unknowns.get();
    change = 0;
    for (std::size_t i = 0; i < step.size(); ++i) {
      step[i] -= before[i];
      change = std::isnan(step[i]) ? infinity : std::max(change, std::abs(step[i]));
    }
    if (++iteration > 2 && change <= tolerance) return {iteration};
    if (change == infinity) break;
    checkpoint({"iterations", 1.0 * iteration});
    if (iteration > orbit_sweeps) orbit.add(before, values);
    if (orbit.sweeps() == orbit_sweeps && closed && orbit.swing() < widest_swing) {
      unknowns.set(orbit.centre());
      return {iteration, orbit.swing()};
    }
    if (orbit.sweeps() == orbit_sweeps) orbit = {};
    unknowns.set(stepper.next(before, step, change));
  }
  fail_to_converge("the waiting times", iteration, change);
}

Flows flows_of(const MeanValues& values) {
  const Layout& layout = values.layout;
  Flows flows(layout);
  Vector waiting(layout.resources.size()), work(layout.resources.size());
  for (std::size_t s = 0; s < layout.stops.size(); ++s) {
    const Stop& stop = layout.stops[s];
    const bool bounded = !stop.held.empty() && stop.held.back().is_whole();
    if (layout.class_of(stop).is_open() && !bounded)
      waiting[stop.resource] += values.throughput(s) * values.wait[s];
    work[stop.resource] += values.throughput(s) * stop.demand;
  }
  for (std::size_t c = 0; c < values.classes.size(); ++c) {
    const JobClass& jobs = layout.model.classes()[c];
    const MeanValues::Class& totals = values.classes[c];
    const auto piles_up = [&](std::size_t s) {
      const std::size_t r = layout.stops[s].resource;
      return waiting[r] > endless_line && values.wait[s] > endless_stretch * values.work(s) &&
             layout.resources[r].waiting_room == infinity;
    };
    const bool stuck = std::any_of(layout.stops_of[c].begin(), layout.stops_of[c].end(), piles_up);
    flows.saturated[c] = stuck && jobs.is_open() && totals.attempts == 1;
    const double throughput =
        jobs.is_open() && !flows.saturated[c] ? jobs.arrival_rate() / totals.attempts : totals.throughput();
    flows.throughput[c] = stuck && !jobs.is_open() ? 0 : throughput;
    flows.loss_rate[c] = throughput * (totals.attempts - 1);
    for (const std::size_t s : layout.stops_of[c]) {
      const Stop& stop = layout.stops[s];
      flows.jobs[s] = flows.saturated[c] && piles_up(s) ? infinity : throughput * values.time(s);
      if (stop.demand == 0) continue;
      flows.busy[s] =
          values.locals[stop.resource].utilization * throughput * stop.demand / work[stop.resource];
    }
  }
  return flows;
}

}  // namespace

Merged solve_merged(const Layout& layout, const SolveOptions& options) {
  MeanValues values(layout);
  const auto solve = [&] {
    const Settled settled = settle(values, options.tolerance.value_or(merged_tolerance),
                                   std::min(options.max_iterations, most_merged_sweeps));
    Flows flows = flows_of(values);
    flows.iterations = settled.sweeps;
    flows.swing = settled.swing;
    return flows;
  };
  std::optional<Flows> plain;
  try {
    plain = solve();
    if (plain->swing > 0 && !layout.has_priority_station()) return {*plain, *plain, false};
    values.variations = holding_variations(layout, *plain);
    Flows heedful = solve();
    heedful.iterations += plain->iterations;
    return {*plain, heedful, true};
  } catch (const NoAnswer& failure) {
    const Flows last = plain ? *plain : flows_of(values);
    return {last, last, false,
            plain && !layout.has_priority_station() ? std::nullopt : std::optional(failure)};
  }
}

double merged_cost(const Layout& layout) {
  double users = fewest_states, sweep = 0;
  for (const JobClass& jobs : layout.model.classes()) users += jobs.population;
  for (const Resource& resource : layout.resources) {
    const auto members = static_cast<double>(resource.stops.size());
    sweep += steps_per_stop * static_cast<double>(layout.stops.size()) +
             steps_per_term * (members * members + std::min(users, most_states));
  }
  return usual_sweeps * sweep;
}

}  // namespace mcqn::analytic::admission
