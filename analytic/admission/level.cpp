#include "analytic/admission/level.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mcqn::analytic::admission {

Level::Level(const Layout& layout, const Axes& axes, const std::vector<Zone>& zones, std::size_t zone)
    : layout_(layout),
      axes_(axes),
      zone_(zones[zone]),
      outermost_(zone == 0),
      delays_(axes.job_class.size()) {
  std::vector<bool> own(layout.resources.size());
  for (const std::size_t k : zone_.stations) own[k] = true;
  for (const std::size_t inner : zone_.inner) {
    for (const std::size_t k : zones[inner].stations) own[k] = false;
  }
  for (std::size_t axis = 0; axis < axes.job_class.size(); ++axis) {
    for (const std::size_t stop : layout.stops_of[axes.job_class[axis]]) {
      if (own[layout.stops[stop].resource]) add_stop(axis, stop);
    }
  }
}

void Level::add_stop(std::size_t axis, std::size_t stop) {
  const std::size_t k = layout_.stops[stop].resource, axes = axes_.job_class.size();
  const Station& station = layout_.model.stations()[k];
  double most = 0;
  for (const Zone::Rule& rule : zone_.rules) most += std::min(rule.most, rule.limit);
  if (layout_.resources[k].kind == Resource::delay) return delays_[axis].push_back(stop);
  auto queue =
      std::find_if(queues_.begin(), queues_.end(), [&](const Queue& q) { return q.station == &station; });
  if (queue == queues_.end()) {
    const double knee = std::max<double>(station.servers, static_cast<double>(station.rates.size()));
    queue = queues_.insert(queue, {&station, static_cast<long>(std::min(knee, most)),
                                   std::vector<double>(axes), std::vector<std::size_t>(axes, done)});
  }
  queue->loads[axis] = layout_.stops[stop].demand * axes_.scale[axis];
  queue->stops[axis] = stop;
}

double Level::cost() const {
  double layers = 1;
  for (const Queue& queue : queues_) layers += static_cast<double>(queue.knee);
  constexpr double steps_per_term = 5;
  return steps_per_term * layers * static_cast<double>(axes_.lattice.size() * axes_.lattice.dimensions());
}

/// Poisson weights. Where a class has no delay it gets a very short one, so that a job that leaves a zone
/// and at once comes back has somewhere to be.
std::vector<double> Level::delay_weights(std::size_t axis) const {
  const Zone::Rule& rule = zone_.rules[axis];
  double load = outermost_ && !rule.jobs->is_open() ? rule.jobs->think_time() : 0;
  for (const std::size_t stop : delays_[axis]) load += layout_.stops[stop].demand;
  load *= axes_.scale[axis];
  std::vector<double> weights(axes_.lattice.bound(axis) + 1);
  const auto peak = static_cast<std::size_t>(std::min(load, rule.most));
  weights[peak] = 1;
  for (std::size_t n = peak; n > 0; --n) weights[n - 1] = weights[n] * static_cast<double>(n) / load;
  for (std::size_t n = peak + 1; n < weights.size(); ++n)
    weights[n] = weights[n - 1] * load / static_cast<double>(n);
  if (outermost_ && rule.jobs->is_open()) {
    // The places of the jobs that are not present queue at a source, which serves at the arrival rate.
    const double source = axes_.scale[axis] / rule.jobs->arrival_rate();
    for (std::size_t n = 1; n < weights.size(); ++n) weights[n] += source * weights[n - 1];
  } else if (load == 0 && rule.entries > 0) {
    weights[1] = rounding;  // a job that spends no time here must still be able to pass
  }
  return normalized(std::move(weights));
}

Table Level::delay_weights() const {
  Table table = {1};
  for (std::size_t axis = 0; axis < delays_.size(); ++axis) {
    Table wider;
    for (const double factor : delay_weights(axis)) {
      for (const double weight : table) wider.push_back(factor * weight);
    }
    table = normalized(std::move(wider));
  }
  return table;
}

/// Horner's rule in the operator that adds one job, from the geometric tail down to no job.
Level::Joined Level::join(const Table& table, const Queue& queue, bool with_measures) const {
  const Lattice& lattice = axes_.lattice;
  const auto scaled = [](Table values, double factor) {
    for (double& value : values) value *= factor;
    return values;
  };
  const auto step = [&](const Table& later, double speed, const Table& base, double share) {
    Table result = with_one_more(lattice, later, queue.loads);
    for (std::size_t i = 0; i < result.size(); ++i) result[i] = result[i] / speed + share * base[i];
    return result;
  };
  const auto busy_share = [&](long jobs) {
    return std::min(static_cast<double>(jobs) / queue.station->servers, 1.0);
  };
  const double slowness = 1 / queue.station->speed(queue.knee);
  Joined joined{with_queue(lattice, table, queue.loads, slowness)};
  if (with_measures) {
    joined.derivative = with_queue(lattice, scaled(joined.weights, slowness), queue.loads, slowness);
    joined.busy = scaled(joined.weights, busy_share(queue.knee));
  }
  for (long jobs = queue.knee; jobs > 0 && (with_measures || queue.knee > 1); --jobs) {
    const double speed = queue.station->speed(jobs);
    if (with_measures) {
      joined.derivative = step(joined.derivative, speed, joined.weights, 1 / speed);
      joined.busy = step(joined.busy, speed, table, busy_share(jobs - 1));
    }
    joined.weights = step(joined.weights, speed, table, 1);
  }
  return joined;
}

Table Level::weights() const {
  Table table = delay_weights();
  for (const Queue& queue : queues_) table = normalized(join(table, queue, false).weights);
  return table;
}

void Level::measure(const Table& elsewhere, Flows& flows) const {
  std::vector<Table> after = {elsewhere};
  for (std::size_t i = queues_.size(); i-- > 0;) {
    after.push_back(normalized(join(after.back(), queues_[i], false).weights));
  }
  Table before = delay_weights();
  const std::vector<double> fewer = total_weights_without_one(axes_.lattice, before, after.back());
  for (std::size_t axis = 0; axis < delays_.size(); ++axis) {
    const double throughput = axes_.scale[axis] * fewer[axis] / total_weight(before, after.back());
    for (const std::size_t stop : delays_[axis]) flows.jobs[stop] = throughput * layout_.stops[stop].demand;
  }
  for (const Queue& queue : queues_) {
    after.pop_back();
    Joined joined = join(before, queue, true);
    const double total = total_weight(joined.weights, after.back());
    const double busy = total_weight(joined.busy, after.back()) / total;
    const std::vector<double> queued =
        total_weights_without_one(axes_.lattice, joined.derivative, after.back());
    const double work = std::inner_product(fewer.begin(), fewer.end(), queue.loads.begin(), 0.0);
    for (std::size_t axis = 0; axis < queued.size(); ++axis) {
      if (queue.loads[axis] == 0) continue;
      flows.jobs[queue.stops[axis]] = queue.loads[axis] * queued[axis] / total;
      flows.busy[queue.stops[axis]] = busy * fewer[axis] * queue.loads[axis] / work;
    }
    before = normalized(std::move(joined.weights));
  }
}

}  // namespace mcqn::analytic::admission
