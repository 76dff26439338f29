#include "analytic/separable/load_dependence.hpp"

#include <algorithm>
#include <cmath>

#include "analytic/separable/convolution.hpp"

namespace mcqn::analytic {
namespace {

/// Sums over the distribution of jobs found.
struct Moments {
  double mass = 0;
  double first = 0;
  double second = 0;
  double residence = 0;
  double busy = 0;
};

Moments moments(const std::vector<double>& slowness, double servers, double others, double rate) {
  Moments sums;
  double term = 1;
  for (std::size_t index = 0; static_cast<double>(index) < others + 1; ++index) {
    const auto jobs = static_cast<double>(index);
    const double slow = slowness[std::min(index, slowness.size() - 1)];
    // A fraction of a job is a last state of less weight, which keeps the result continuous.
    const double weight = term * std::min(1.0, others + 1 - jobs);
    sums.mass += weight;
    sums.first += weight * jobs;
    sums.second += weight * jobs * jobs;
    sums.residence += weight * (jobs + 1) * slow;
    sums.busy += weight * std::min(jobs + 1, servers) * slow;
    term *= rate * slow;
    if (term < 1e-20 * sums.mass && index >= slowness.size()) break;
    if (term > 1e100) {
      for (double* sum : {&sums.mass, &sums.first, &sums.second, &sums.residence, &sums.busy}) *sum /= term;
      term = 1;
    }
  }
  return sums;
}

}  // namespace

LoadDependence::LoadDependence(const Center& center, double open_load, double closed_jobs)
    : servers_(center.servers), mixed_(open_load > 0) {
  const long count = std::min(center.knee(), static_cast<long>(std::ceil(closed_jobs)) + 1);
  if (!mixed_) {
    for (long jobs = 1; jobs <= count; ++jobs) slowness_.push_back(1 / center.speed(jobs));
    alone_ = {slowness_.front(), center.busy_share(1) * slowness_.front()};
    return;
  }
  // Open jobs leave closed ones a center with other speeds, which are constant from the same knee.
  const Convolution mixed({{center}, {{{{0, 1}}, static_cast<double>(count)}, {{{0, 1}}, 0, 0, open_load}}});
  for (long jobs = 1; jobs <= count; ++jobs) slowness_.push_back(1 / mixed.throughput(jobs, 0));
  std::vector<double> no_closed_jobs(count + 1);
  no_closed_jobs[0] = 1;
  alone_ = {slowness_.front(), mixed.average(no_closed_jobs)[1].busy[0] / open_load};
}

LoadDependence::Stretch LoadDependence::stretch(double found, double others, double& tilt) const {
  const double target = std::min(found, others * (1 - 1e-10));
  if (target < 1e-14) return alone_;
  double low = -unbounded;
  double high = unbounded;
  Moments sums;
  for (int step = 0; step < 200; ++step) {
    sums = moments(slowness_, servers_, others, std::exp(tilt));
    const double mean = sums.first / sums.mass;
    if (std::abs(mean - target) <= 1e-13 * (1 + target) || high - low < 1e-14) break;
    (mean < target ? low : high) = tilt;
    // Newton's method: the slope of the mean is the variance.
    const double variance = std::max(sums.second / sums.mass - mean * mean, 1e-300);
    const double next = tilt + std::clamp((target - mean) / variance, -2.0, 2.0);
    if (next == tilt) break;
    tilt = next > low && next < high ? next : (low + high) / 2;
  }
  return {sums.residence / sums.mass, mixed_ ? unknown : sums.busy / (sums.mass * servers_)};
}

void add_open_chains_at_load_dependent_centers(const Network& network, Solution& solution) {
  const std::vector<double> loads = network.open_loads();
  const std::vector<double> jobs = network.closed_jobs();
  const auto for_each_visit = [&](bool open, const auto& act) {
    for (std::size_t r = 0; r < solution.size(); ++r) {
      const Chain& chain = network.chains[r];
      for (std::size_t v = 0; v < chain.visits.size() && chain.is_open() == open; ++v) {
        const auto [k, demand] = chain.visits[v];
        if (demand > 0 && loads[k] > 0 && network.centers[k].is_load_dependent()) act(r, v, k);
      }
    }
  };
  std::vector<double> closed(loads.size());
  for_each_visit(false,
                 [&](std::size_t r, std::size_t v, std::size_t k) { closed[k] += solution[r].queue[v]; });
  std::vector<std::optional<LoadDependence::Stretch>> stretches(loads.size());
  for_each_visit(true, [&](std::size_t r, std::size_t v, std::size_t k) {
    double tilt = std::log(network.centers[k].speed(1));
    if (!stretches[k])
      stretches[k] = LoadDependence(network.centers[k], loads[k], jobs[k]).stretch(closed[k], jobs[k], tilt);
    const double load = network.chains[r].arrival_rate * network.chains[r].visits[v].demand;
    solution[r].queue[v] = load * stretches[k]->residence;
    solution[r].busy[v] = load * stretches[k]->busy;
  });
}

}  // namespace mcqn::analytic
