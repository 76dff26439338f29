#include "sim/statistics/summary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include "model/class_facts.hpp"
#include "sim/statistics/controls.hpp"
#include "sim/statistics/percentiles.hpp"
#include "sim/statistics/warmup.hpp"

namespace mcqn::sim {
namespace {

constexpr double sample_to_stop = 200;
constexpr double jobs_to_stop = 1000;
constexpr double jobs_for_time_interval = 30;

double relative_half_width(const Measure& measure) {
  if (!measure || !measure->interval) return HUGE_VAL;
  return measure->value == 0 ? 0 : measure->interval->half_width() / measure->value;
}

/// About how many draws it takes to meet the long ones that make up a distribution's mean.
double draws_to_know(const Distribution& time) { return std::clamp(scv(time), 1.0, 1e4); }

/// Under last come, first served, a batch that never lets the station empty keeps the earliest jobs there for
/// ever.
bool may_be_buried(const Model& model, std::size_t c) {
  const auto is_stack = [&](const StationDemand& part) {
    const Discipline discipline = model.stations()[part.station].discipline;
    return discipline == Discipline::lcfs || discipline == Discipline::lcfs_pr;
  };
  return std::any_of(model.demands(c).begin(), model.demands(c).end(), is_stack) &&
         std::any_of(model.classes().begin(), model.classes().end(), std::mem_fn(&JobClass::is_batch));
}

bool is_timed_by_job(const Model& model, std::size_t c) {
  return may_lose_midway(model, c) || may_be_buried(model, c);
}

/// Sums over the nodes or members that make up one measure.
struct Sum {
  Column amount;
  bool is_endless = false;

  void add(const Column& part, bool endless = false) {
    if (amount.size() == 0) amount.resize(part.size());
    amount += part;
    is_endless = is_endless || endless;
  }
};

}  // namespace

Summary::Summary(const History& history, const StabilityJudge& judge, const SimulationOptions& options,
                 const EngineTraits& engine)
    : history_(history),
      options_(options),
      engine_(engine),
      stability_(judge.judge(history)),
      warmup_(choose_warmup()),
      window_(history.since(warmup_)),
      model_(window_.network().model),
      seconds_(window_.seconds()),
      plain_(window_.replications(), options.confidence),
      controlled_(settled_ && !is_saturated() && !options.warmup
                      ? Estimator(window_.replications(), options.confidence, control_variates(window_))
                      : plain_),
      intervals_(has_intervals()) {}

std::size_t Summary::choose_warmup() {
  if (is_saturated())
    return halfway(history_);  // nothing settles, and the later rates are nearer their limits
  const std::optional<std::size_t> found = find_warmup(history_);
  settled_ = found.has_value();  // even after a warm-up set by hand, a run that still drifts must not stop
  return options_.warmup ? 0 : found.value_or(halfway(history_));
}

bool Summary::has_intervals() const {
  return history_.batches() >= History::most_batches / 2 && (settled_ || ends_steady(history_));
}

double Summary::jobs_present() const {
  const std::size_t last = history_.batches();
  Column present(seconds_.size());
  for (std::size_t c = 0; c < model_.classes().size(); ++c) present += history_.trace(c, last - 1, last);
  const double seconds = history_.seconds(last - 1, last).sum();
  return seconds > 0 ? present.sum() / seconds * static_cast<double>(present.size()) : 0;
}

double Summary::sample_size(std::size_t c) const {
  const Network& network = window_.network();
  const JobClass& jobs = model_.classes()[c];
  const double demand = total_demand(model_, c);
  const double finished = window_.of(OfClass::finished, c).sum();
  double size = std::min(finished, window_.of(OfClass::begun, c).sum() / draws_to_know(source_time(jobs)));
  // Expected visits, not counted ones: shortest-queue routing may leave a node unused for ever.
  for (Index n = network.first_node[c]; n < network.first_node[c + 1]; ++n) {
    const Distribution& service = network.node(n).service;
    if (network.visits(n) * mean(service) < 0.01 * demand) continue;
    size = std::min(size, finished * network.visits(n) / draws_to_know(service));
  }
  return size;
}

std::optional<double> Summary::precision() const {
  if (!settled_ || !intervals_) return std::nullopt;
  const bool by_class = options_.precision_on == PrecisionOn::classes;
  const auto replications = static_cast<double>(seconds_.size());
  double widest = 0;
  Column all_finished(seconds_.size());
  for (std::size_t c = 0; c < model_.classes().size(); ++c) {
    const Fate fate = stability_.classes[c];
    const Column finished = window_.of(OfClass::finished, c);
    all_finished += finished;
    if (fate == Fate::empty || fate == Fate::starved || (fate == Fate::saturated && finished.sum() == 0))
      continue;
    // Until users have been round, the run shows how it began.
    if (by_class && finished.sum() + window_.of(OfClass::lost, c).sum() <
                        2 * model_.classes()[c].population * replications)
      return std::nullopt;
    if (!by_class) continue;
    if (finished.sum() < jobs_to_stop || sample_size(c) < sample_to_stop) return std::nullopt;
    const ClassResult measures = class_result(c);
    widest = std::max(widest, relative_half_width(measures.throughput));
    if (fate == Fate::steady) widest = std::max(widest, relative_half_width(measures.response_time));
  }
  if (by_class) return widest;
  double users = 0;
  for (const JobClass& jobs : model_.classes()) users += jobs.population;
  if (all_finished.sum() < std::max(jobs_to_stop, 2 * users * replications)) return std::nullopt;
  return relative_half_width(ratio(all_finished, seconds_));
}

Estimate Summary::ratio(const Column& amount, const Column& per, double most) const {
  // Regression suits neither a figure that most replications never saw, nor one that it would push out of
  // range.
  const auto unseen = std::count(std::begin(amount), std::end(amount), 0.0);
  Estimate estimate =
      (2 * static_cast<std::size_t>(unseen) > amount.size() ? plain_ : controlled_).ratio(amount, per);
  if (!(estimate.value >= 0 && estimate.value <= most)) estimate = plain_.ratio(amount, per);
  const double value = std::clamp(estimate.value, 0.0, most);  // only rounding is left to cut
  if (!intervals_) return value;
  const double half_width = std::max(estimate.interval->half_width(), engine_.resolution * value);
  return {value, {std::max(0.0, value - half_width), std::min(most, value + half_width)}};
}

Measure Summary::time_of_each(const Column& seconds, const Column& jobs) const {
  if (jobs.sum() <= 0) return {};
  const Estimate time = ratio(seconds, jobs);
  // A time taken over a handful of jobs has no honest spread.
  return jobs.sum() < jobs_for_time_interval ? Estimate(time.value) : time;
}

Column Summary::response_seconds(std::size_t c) const {
  // Little's law also counts the jobs still under way, which are the long ones.
  return is_timed_by_job(model_, c) ? window_.of(OfClass::response_seconds, c)
                                    : Column(window_.station_seconds(c) + window_.waiting_seconds(c));
}

void Summary::add_system(Result& result) const {
  Column finished(seconds_.size());
  Column present = finished;
  Column responding = finished;
  bool is_steady = true;
  for (std::size_t c = 0; c < model_.classes().size(); ++c) {
    finished += window_.of(OfClass::finished, c);
    present += window_.station_seconds(c) + window_.waiting_seconds(c);
    responding += response_seconds(c);
    is_steady = is_steady && (result.classes[c].response_time || stability_.classes[c] == Fate::empty);
  }
  result.throughput = ratio(finished, seconds_);
  if (!is_saturated()) result.population = ratio(present, seconds_);
  if (is_steady) result.response_time = time_of_each(responding, finished);
}

ClassResult Summary::class_result(std::size_t c) const {
  const Network& network = window_.network();
  const Fate fate = stability_.classes[c];
  const Column finished = window_.of(OfClass::finished, c);
  const Column at_stations = window_.station_seconds(c);
  const Column waiting = window_.waiting_seconds(c);
  ClassResult result{.name = model_.classes()[c].name,
                     .saturated = fate == Fate::saturated,
                     .throughput = ratio(finished, seconds_),
                     .loss_rate = ratio(window_.of(OfClass::lost, c), seconds_)};
  if (fate != Fate::saturated) result.population = ratio(at_stations + waiting, seconds_);
  if (fate == Fate::empty) return result;
  // Seeing no loss shows only that losses are rare. This is the bound for a Poisson count of 0.
  if (model_.may_lose(c) && result.loss_rate->value == 0 && intervals_)
    result.loss_rate->interval->high = -std::log((1 - options_.confidence) / 2) / seconds_.sum();
  if (finished.sum() > 0 && fate != Fate::starved) {
    const bool by_job = is_timed_by_job(model_, c);
    const Column wait = by_job ? window_.of(OfClass::wait_seconds, c) : waiting;
    const Column active = by_job ? Column(window_.of(OfClass::response_seconds, c) - wait) : at_stations;
    const auto& members = network.members_of_class[c];
    const auto& nodes = stability_.growing_nodes;
    if (fate == Fate::steady) result.response_time = ratio(response_seconds(c), finished);
    if (std::none_of(members.begin(), members.end(),
                     [&](Index m) { return stability_.growing_members[m]; })) {
      result.wait_time = ratio(wait, finished);
    }
    if (std::count(nodes.begin() + network.first_node[c], nodes.begin() + network.first_node[c + 1], true) ==
        0) {
      result.active_time = ratio(active, finished);
    }
  }
  if (fate == Fate::starved || sample_size(c) < sample_for_interval) {
    for (Measure* measure : {&result.throughput, &result.response_time, &result.wait_time,
                             &result.active_time, &result.population}) {
      if (*measure) (*measure)->interval.reset();
    }
  }
  return result;
}

void Summary::add_stations(Result& result) const {
  struct Sums {
    Sum busy, present, served;
  };
  const Network& network = window_.network();
  std::vector<std::vector<Index>> nodes_at(model_.stations().size());
  for (Index n = 0; n < network.node_count; ++n) nodes_at[network.stops[n].station].push_back(n);
  const Measure zero = ratio(Column(seconds_.size()), seconds_);
  for (std::size_t s = 0; s < nodes_at.size(); ++s) {
    const auto measures = [&](const Sums& sums) {
      return StationMeasures{
          ratio(sums.busy.amount / static_cast<double>(model_.stations()[s].servers), seconds_, 1),
          sums.present.is_endless ? Measure() : ratio(sums.present.amount, seconds_),
          ratio(sums.served.amount, seconds_),
          sums.present.is_endless ? Measure() : time_of_each(sums.present.amount, sums.served.amount)};
    };
    StationResult& station = result.stations[s];
    station.total = {zero, zero, zero};
    std::fill(station.classes.begin(), station.classes.end(), station.total);
    Sums total;
    Sums of_class;
    for (std::size_t i = 0; i < nodes_at[s].size(); ++i) {
      const Index n = nodes_at[s][i];
      for (Sums* sums : {&total, &of_class}) {
        sums->busy.add(window_.of(OfNode::busy_seconds, n));
        sums->present.add(window_.of(OfNode::job_seconds, n), stability_.growing_nodes[n]);
        sums->served.add(window_.of(OfNode::served, n));
      }
      const Index c = network.stops[n].job_class;
      if (i + 1 < nodes_at[s].size() && network.stops[nodes_at[s][i + 1]].job_class == c) continue;
      station.classes[c] = measures(std::exchange(of_class, {}));
    }
    if (!nodes_at[s].empty()) station.total = measures(total);
  }
}

void Summary::add_regions(Result& result) const {
  const Network& network = window_.network();
  const auto measures = [&](std::span<const Index> members) {
    Sum active{Column(seconds_.size())};
    Sum waiting = active;
    for (const Index m : members) {
      active.add(window_.of(OfMember::active_seconds, m));
      waiting.add(window_.of(OfMember::waiting_seconds, m), stability_.growing_members[m]);
    }
    return RegionMeasures{ratio(active.amount, seconds_),
                          waiting.is_endless ? Measure() : ratio(waiting.amount, seconds_)};
  };
  for (std::size_t r = 0; r < result.regions.size(); ++r) {
    RegionResult& region = result.regions[r];
    region.total = measures(network.members_of_region[r]);
    std::fill(region.classes.begin(), region.classes.end(), measures({}));
    for (const Index& m : network.members_of_region[r])
      region.classes[network.members[m].job_class] = measures({&m, 1});
    for (std::size_t jobs = 0; jobs < window_.layout().occupancy_count(r); ++jobs) {
      region.distribution.push_back(ratio(window_.at(window_.layout().occupancy(r, jobs)), seconds_, 1));
    }
    if (region.distribution.size() < TallyLayout::most_occupancies) continue;
    if (region.distribution.back().value > 0) {
      region.distribution.clear();
      result.warnings.push_back(
          fmt::format("region '{}' held over {} jobs, too many to give their distribution", region.name,
                      TallyLayout::most_occupancies - 2));
    }
    while (!region.distribution.empty() && region.distribution.back().value == 0)
      region.distribution.pop_back();
  }
}

Result Summary::result(std::span<const std::span<const double>> examples) const {
  Result result = blank_result(model_);
  result.method = "simulation";
  result.kind = ResultKind::simulation;
  for (std::size_t c = 0; c < model_.classes().size(); ++c) {
    ClassResult& jobs = result.classes[c] = class_result(c);
    for (const double percent : options_.percentiles) {
      Measure time = jobs.response_time
                         ? estimate_percentile(window_, c, percent, options_.confidence, examples)
                         : Measure();
      if (time && !jobs.response_time->interval) time->interval.reset();
      if (jobs.response_time && !(time && time->interval)) {
        result.warnings.push_back(
            fmt::format("class '{}' finished too few jobs to bound percentile {}; simulate for longer",
                        jobs.name, percent));
      }
      jobs.percentiles.push_back({percent, time});
    }
  }
  add_system(result);
  add_stations(result);
  add_regions(result);
  add_warnings(result);

  const Window whole = history_.since(0);
  const auto replications = static_cast<double>(seconds_.size());
  result.simulation = {
      .engine = engine_.name,
      .seed = options_.seed,
      .confidence = options_.confidence,
      .replications = static_cast<int>(seconds_.size()),
      .warmup_time = (whole.seconds().sum() - seconds_.sum()) / replications,
      .warmup_events = static_cast<std::uint64_t>(
          (whole.at(TallyLayout::events).sum() - window_.at(TallyLayout::events).sum()) / replications),
      .precision_reached = precision().value_or(HUGE_VAL) <= options_.precision};
  if (controlled_.controls() > 0)
    result.details["control_variates"] = static_cast<double>(controlled_.controls());
  return result;
}

}  // namespace mcqn::sim
