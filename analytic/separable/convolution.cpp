// Reiser and Kobayashi's generating functions. A center with speeds s(n) multiplies the series of
// normalising constants by f(y) = sum of y^n / (s(1) ... s(n)), where y = open load + sum of demand(r) z(r).
// Horner's rule evaluates that up to the knee, and a geometric series the rest.
#include "analytic/separable/convolution.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mcqn::analytic {
namespace {

Lattice lattice_of(const Network& network) {
  std::vector<int> bounds(network.chains.size());
  for (std::size_t r = 0; r < bounds.size(); ++r) bounds[r] = static_cast<int>(network.chains[r].population);
  return Lattice(std::move(bounds));
}

long reachable_knee(const Center& center, double open_load, double closed_jobs) {
  return open_load > 0 ? center.knee() : std::clamp(static_cast<long>(closed_jobs), 1L, center.knee());
}

}  // namespace

double Convolution::cost(const Network& network) {
  const std::vector<double> loads = network.open_loads();
  const std::vector<double> jobs = network.closed_jobs();
  std::vector<double> terms(loads.size(), 1);
  for (const Chain& chain : network.chains) {
    for (const Visit& visit : chain.visits) terms[visit.center] += visit.demand > 0 ? 1 : 0;
  }
  auto passes = static_cast<double>(network.chains.size());
  for (std::size_t k = 0; k < loads.size(); ++k) {
    const Center& center = network.centers[k];
    const auto knee = static_cast<double>(reachable_knee(center, loads[k], jobs[k]));
    passes += terms[k] * (center.is_load_dependent() ? 4 * knee + 4 : 3);
  }
  return 4 * passes * network.populations() + 100 * network.visits();
}

double Convolution::bytes(const Network& network) { return 10 * sizeof(Wide) * network.populations(); }

Convolution::Convolution(Network network)
    : network_(std::move(network)), lattice_(lattice_of(network_)), loads_(network_.centers.size()) {
  for (std::size_t r = 0; r < network_.chains.size(); ++r) {
    const Chain& chain = network_.chains[r];
    for (std::size_t v = 0; v < chain.visits.size() && !chain.is_empty(); ++v) {
      const auto [center, demand] = chain.visits[v];
      if (demand == 0) continue;
      if (chain.is_open()) loads_[center].open.push_back({r, v, chain.arrival_rate * demand});
      if (!chain.is_open()) loads_[center].closed.push_back({r, v, demand});
      loads_[center].open_load += chain.arrival_rate * demand;
    }
  }
  const std::vector<double> jobs = network_.closed_jobs();
  fixed_rate_part_ = delay_series(loads_.size());
  for (std::size_t k = 0; k < loads_.size(); ++k) {
    const Center& center = network_.centers[k];
    Load& load = loads_[k];
    load.knee = reachable_knee(center, load.open_load, jobs[k]);
    if (load.open.empty() && load.closed.empty()) continue;
    if (center.is_fixed_rate()) add_any_jobs(load, center.speed(1), fixed_rate_part_);
    if (center.is_load_dependent()) load_dependent_.push_back(k);
  }
  constants_ = fixed_rate_part_;
  for (const std::size_t k : load_dependent_) constants_ = multiply(k, constants_);
}

/// Thinking and all delays but one, in closed form. Their open load is a constant factor, left out.
Convolution::Series Convolution::delay_series(std::size_t left_out) const {
  std::vector<double> delays;
  for (const Chain& chain : network_.chains) {
    delays.push_back(chain.think);
    for (const Visit& visit : chain.visits) {
      if (network_.centers[visit.center].delay && visit.center != left_out) delays.back() += visit.demand;
    }
  }
  Series series(lattice_.size());
  series[0] = 1;
  lattice_.for_each([&](std::size_t index, const std::vector<int>& point) {
    if (index == 0) return;
    std::size_t r = 0;
    while (point[r] == 0) ++r;
    series[index] = series[index - lattice_.stride(r)] * (delays[r] / point[r]);
  });
  return series;
}

/// to = from * y / speed.
void Convolution::add_job(const Load& load, double speed, const Series& from, Series& to) const {
  const Wide open = load.open_load;
  const Wide slowness = 1 / speed;
  lattice_.for_each([&](std::size_t index, const std::vector<int>& point) {
    Wide sum = load.open.empty() ? Wide() : from[index] * open;
    for (const Term& term : load.closed) {
      if (point[term.chain] > 0) sum += from[index - lattice_.stride(term.chain)] * term.demand;
    }
    to[index] = sum * slowness;
  });
}

/// series /= 1 - y / speed: Buzen's recursion.
void Convolution::add_any_jobs(const Load& load, double speed, Series& series) const {
  const Wide own = speed / (speed - load.open_load);
  std::vector<Term> terms = load.closed;
  for (Term& term : terms) term.demand = term.demand / (speed - load.open_load);
  lattice_.for_each([&](std::size_t index, const std::vector<int>& point) {
    Wide sum = series[index] * own;
    for (const Term& term : terms) {
      if (point[term.chain] > 0) sum += series[index - lattice_.stride(term.chain)] * term.demand;
    }
    series[index] = sum;
  });
}

/// series * f(y). With another weight w than one, the terms of f are multiplied by w(n) / y.
Convolution::Series Convolution::multiply(std::size_t center, const Series& series, Weight weight) const {
  const Center& queue = network_.centers[center];
  const Load& load = loads_[center];
  const auto weight_of = [&](long jobs) {
    return weight == Weight::one    ? 1
           : weight == Weight::jobs ? static_cast<double>(jobs)
                                    : queue.busy_share(jobs);
  };
  Series sum = series;
  Series next(series.size());
  const auto add_series = [&](double factor) {
    const Wide wide = factor;
    for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += series[i] * wide;
  };
  if (weight == Weight::jobs) {
    add_any_jobs(load, queue.speed(load.knee), sum);
    add_series(weight_of(load.knee - 1));
  } else if (weight == Weight::busy) {
    for (Wide& entry : sum) entry = entry * weight_of(load.knee);
  }
  add_any_jobs(load, queue.speed(load.knee), sum);
  for (long jobs = load.knee - 1; jobs >= (weight == Weight::one ? 0 : 1); --jobs) {
    add_job(load, queue.speed(jobs + 1), sum, next);
    sum.swap(next);
    add_series(weight_of(jobs));
  }
  if (weight != Weight::one) {
    for (Wide& entry : sum) entry = entry / queue.speed(1);
  }
  return sum;
}

std::vector<double> Convolution::at_full_population() const {
  std::vector<double> weights(lattice_.size());
  weights[lattice_.top()] = 1;
  return weights;
}

Convolution::Series Convolution::scaled(const std::vector<double>& weights) const {
  Series series(weights.size());
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (weights[i] > 0) series[i] = weights[i] / constants_[i];
  }
  return series;
}

/// Shares a weighted series out among the chains at a center, each in proportion to its part of y.
void Convolution::collect(std::size_t center, const Series& series, const Series& weights,
                          std::vector<double> ChainResult::* measure, Solution& solution) const {
  const Load& load = loads_[center];
  lattice_.for_each([&](std::size_t index, const std::vector<int>& point) {
    if (weights[index].is_zero()) return;
    const auto add = [&](const Term& term, std::size_t at) {
      (solution[term.chain].*measure)[term.visit] += (weights[index] * series[at] * term.demand).value();
    };
    for (const Term& term : load.open) add(term, index);
    for (const Term& term : load.closed) {
      if (point[term.chain] > 0) add(term, index - lattice_.stride(term.chain));
    }
  });
}

/// Each load-dependent center needs the constants of the network without it; halving shares that work.
void Convolution::average_each(std::span<const std::size_t> centers, const Series& others,
                               const Series& weights, Solution& solution) const {
  if (centers.size() == 1) {
    const std::size_t k = centers.front();
    collect(k, multiply(k, others, Weight::jobs), weights, &ChainResult::queue, solution);
    collect(k, multiply(k, others, Weight::busy), weights, &ChainResult::busy, solution);
    return;
  }
  const std::span<const std::size_t> halves[] = {centers.first(centers.size() / 2),
                                                 centers.subspan(centers.size() / 2)};
  for (int half = 0; half < 2; ++half) {
    Series rest = others;
    for (const std::size_t k : halves[1 - half]) rest = multiply(k, rest);
    average_each(halves[half], rest, weights, solution);
  }
}

Solution Convolution::average(const std::vector<double>& weights) const {
  Solution solution = zero_solution(network_);
  const Series factors = scaled(weights);
  lattice_.for_each([&](std::size_t index, const std::vector<int>& point) {
    for (std::size_t r = 0; r < point.size() && weights[index] > 0; ++r) {
      const double rate = point[r] > 0 ? throughput(index, r) : network_.chains[r].arrival_rate;
      solution[r].throughput += weights[index] * rate;
    }
  });
  for (std::size_t k = 0; k < loads_.size(); ++k) {
    if (!network_.centers[k].is_fixed_rate() || (loads_[k].open.empty() && loads_[k].closed.empty()))
      continue;
    // Here f' = f^2 / speed, so the network without the center is not needed.
    Series series = constants_;
    add_any_jobs(loads_[k], network_.centers[k].speed(1), series);
    collect(k, series, factors, &ChainResult::queue, solution);
  }
  if (!load_dependent_.empty()) average_each(load_dependent_, fixed_rate_part_, factors, solution);
  for (std::size_t r = 0; r < solution.size(); ++r) {
    ChainResult& result = solution[r];
    for (std::size_t v = 0; v < result.queue.size(); ++v) {
      const auto [k, demand] = network_.chains[r].visits[v];
      const Center& center = network_.centers[k];
      if (center.delay) result.queue[v] = result.throughput * demand;
      if (!center.is_fixed_rate() || demand == 0) continue;
      result.queue[v] /= center.speed(1);
      result.busy[v] = result.throughput * demand / center.speed(1);
    }
  }
  return solution;
}

std::vector<double> Convolution::distribution(std::size_t center, const std::vector<double>& weights,
                                              long most) const {
  const Center& queue = network_.centers[center];
  const Load& load = loads_[center];
  Series series = delay_series(center);
  for (std::size_t k = 0; k < loads_.size(); ++k) {
    const bool idle = loads_[k].open.empty() && loads_[k].closed.empty();
    if (k != center && !idle && !network_.centers[k].delay) series = multiply(k, series);
  }
  Series factors = scaled(weights);
  if (queue.delay) {
    for (Wide& factor : factors) factor = factor * Wide::exp(-load.open_load);
  }
  const double closed_jobs = network_.closed_jobs()[center];
  // Beyond this many jobs the probabilities only fall, once they have begun to.
  const double falling = closed_jobs + (queue.delay ? load.open_load : static_cast<double>(load.knee));
  std::vector<double> probabilities;
  Series next(series.size());
  for (long jobs = 0; jobs < most; ++jobs) {
    const double probability =
        std::inner_product(series.begin(), series.end(), factors.begin(), Wide()).value();
    probabilities.push_back(probability);
    if (load.open.empty() && static_cast<double>(jobs) >= closed_jobs) return probabilities;
    if (static_cast<double>(jobs) > falling && probability < 1e-16 &&
        probability <= probabilities[jobs - 1]) {
      return probabilities;
    }
    add_job(load, queue.speed(jobs + 1), series, next);
    series.swap(next);
  }
  if (!queue.delay && most >= load.knee) {
    add_any_jobs(load, queue.speed(load.knee), series);
    probabilities.push_back(
        std::inner_product(series.begin(), series.end(), factors.begin(), Wide()).value());
  } else {
    probabilities.push_back(std::fdim(1.0, std::accumulate(probabilities.begin(), probabilities.end(), 0.0)));
  }
  return probabilities;
}

}  // namespace mcqn::analytic
