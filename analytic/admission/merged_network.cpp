#include "analytic/admission/merged_network.hpp"

#include <algorithm>

namespace mcqn::analytic::admission {
namespace {

/// Some of the time away is always service, or the first token away would return at an infinite rate.
constexpr double most_queueing = 0.9999;

/// The users of all open classes together. Overload is then a finite, very long queue.
constexpr double crowd = 1e10;

/// The least time that a second of work can take at a station.
double least_stretch(const Station& station) {
  double stretch = station.rates.empty() ? 1 : infinity;
  for (std::size_t n = 1; n <= station.rates.size(); ++n) {
    stretch = std::min(stretch, static_cast<double>(n) / station.rates[n - 1]);
  }
  return stretch;
}

}  // namespace

MeanValues::MeanValues(const Layout& source)
    : layout(source), locals(source.resources.size()), wait(source.stops.size()) {
  for (const Stop& stop : layout.stops) {
    const bool pool = layout.resources[stop.resource].is_pool();
    service.push_back(pool ? 0 : stop.demand * least_stretch(layout.model.stations()[stop.resource]));
  }
  double arrivals = 0;
  for (const JobClass& jobs : layout.model.classes()) arrivals += jobs.arrival_rate();
  for (const JobClass& jobs : layout.model.classes()) {
    classes.push_back(jobs.is_empty()  ? Class{0, 1}
                      : jobs.is_open() ? Class{crowd * jobs.arrival_rate() / arrivals, crowd / arrivals}
                                       : Class{jobs.population, jobs.think_time()});
    add_up(classes.size() - 1);
  }
}

double MeanValues::work(std::size_t stop) const {
  double total = layout.stops[stop].demand;
  for (const Share& inner : layout.stops[stop].inside) total += inner.share * time(inner.index);
  return total;
}

void MeanValues::add_up(std::size_t job_class) {
  Class& totals = classes[job_class];
  totals.response = 0;
  totals.attempts = 1;
  for (const std::size_t stop : layout.stops_of[job_class]) {
    totals.response += time(stop);
    totals.attempts *= locals[layout.stops[stop].resource].attempts;
  }
}

Surroundings::Surroundings(const MeanValues& values, std::size_t resource)
    : values_(values),
      layout_(values.layout),
      resource_(resource),
      members_(layout_.resources[resource].stops),
      their_jobs_(layout_.resources.size()),
      share_(layout_.resources.size()) {
  std::vector<bool> is_member(values.classes.size());
  for (const std::size_t stop : members_) {
    is_member[layout_.stops[stop].job_class] = true;
    flow_ += values.throughput(stop) * work_.emplace_back(values.work(stop));
  }
  for (std::size_t c = 0; c < values.classes.size(); ++c) {
    const double throughput = values.classes[c].throughput();
    std::vector<double>& sums = is_member[c] ? their_jobs_ : share_;
    for (const std::size_t stop : layout_.stops_of[c]) {
      sums[layout_.stops[stop].resource] += throughput * values.time(stop);
    }
  }
  for (std::size_t r = 0; r < share_.size(); ++r) {
    share_[r] = their_jobs_[r] > 0 ? their_jobs_[r] / (their_jobs_[r] + share_[r]) : 0;
  }
}

double Surroundings::own_queueing(std::size_t stop) const {
  return values_.wait[stop] * share_[layout_.stops[stop].resource];
}

double Surroundings::own_queueing(const std::vector<Share>& stops) const {
  double total = 0;
  for (const Share& stop : stops) total += stop.share * own_queueing(stop.index);
  return total;
}

double Surroundings::residence(std::size_t member) const {
  const bool pool = layout_.resources[resource_].is_pool();
  return values_.time(members_[member]) + (pool ? work_[member] : 0);
}

/// The tokens of a class are its users, or the places of the tightest pool that it holds here.
Surroundings::Away Surroundings::away(std::size_t member) const {
  const std::size_t here = members_[member];
  const Stop& stop = layout_.stops[here];
  const MeanValues::Class& totals = values_.classes[stop.job_class];
  const double within = own_queueing(here) + own_queueing(stop.inside);
  Away result{totals.users, totals.think * totals.attempts + totals.response - residence(member), -within};
  for (const std::size_t other : layout_.stops_of[stop.job_class]) result.queueing += own_queueing(other);
  const Away users = result;
  for (const Share& pool : stop.held) {
    const MeanValues::Local& local = values_.locals[pool.index];
    if (!pool.is_whole() || local.slots == 0) continue;
    double ours = 0, others = 0, holding = 0, queueing = 0;
    for (const std::size_t holder : layout_.resources[pool.index].stops) {
      const std::size_t c = layout_.stops[holder].job_class;
      const auto same_class = [&](std::size_t s) { return layout_.stops[s].job_class == c; };
      const bool comes_here = std::any_of(members_.begin(), members_.end(), same_class);
      (comes_here ? ours : others) += values_.throughput(holder) * values_.work(holder);
      if (c != stop.job_class) continue;
      holding = values_.work(holder);
      queueing = own_queueing(layout_.stops[holder].inside);
    }
    const double tokens = local.slots * totals.throughput() * holding / ours;
    if (!(tokens > 0 && tokens < result.tokens)) continue;
    // Free places wait for a job; the more users there are for each, the more that is like queueing.
    const double spare = (local.idle + others) * holding / ours, binding = 1 - tokens / users.tokens;
    const double blend = std::min(1.0, users.tokens - tokens);
    result = {tokens, blend * (holding - residence(member) + spare) + (1 - blend) * users.time,
              blend * (queueing - within + spare * binding) + (1 - blend) * users.queueing};
  }
  result.time = std::max(result.time, rounding * residence(member));
  return result;
}

Source Surroundings::source() const {
  double present = 0;
  for (std::size_t i = 0; i < members_.size(); ++i) present += values_.throughput(members_[i]) * residence(i);
  // With n jobs here, in the usual mix, work arrives at the rate `empty` - n * `falling`.
  double empty = 0, falling = 0, queueing = 0;
  for (std::size_t i = 0; i < members_.size(); ++i) {
    if (work_[i] == 0) continue;
    const Away outside = away(i);
    const double rate = work_[i] / outside.time * values_.locals[resource_].attempts;
    const double weight = rate * values_.throughput(members_[i]) * residence(i) / present;
    empty += rate * outside.tokens;
    falling += weight;
    queueing += weight * std::clamp(outside.queueing / outside.time, 0.0, most_queueing);
  }
  return {std::max(empty / falling, rounding), 1 / falling, queueing / falling,
          flow_ * values_.locals[resource_].attempts / falling};
}

double Surroundings::queueing_inside() const {
  double jobs = 0;
  for (const std::size_t stop : members_)
    jobs += values_.throughput(stop) * own_queueing(layout_.stops[stop].inside);
  return jobs / flow_;
}

double Surroundings::top_rate_inside() const {
  // Closed classes slow down by themselves, and the kink of a bound would make their iteration circle.
  const auto is_open = [&](std::size_t stop) { return layout_.class_of(layout_.stops[stop]).is_open(); };
  if (std::none_of(members_.begin(), members_.end(), is_open)) return infinity;
  std::vector<double> flows(layout_.resources.size());
  for (const std::size_t stop : members_) {
    for (const Share& inner : layout_.stops[stop].inside) {
      flows[layout_.stops[inner.index].resource] +=
          inner.share * values_.throughput(stop) * values_.work(inner.index);
    }
  }
  double busiest = 0;
  for (std::size_t r = 0; r < flows.size(); ++r)
    busiest = std::max(busiest, flows[r] / values_.locals[r].top_rate);
  return busiest > 0 ? flow_ / busiest : infinity;
}

}  // namespace mcqn::analytic::admission
