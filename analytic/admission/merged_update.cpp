#include <algorithm>
#include <cmath>
#include <map>

#include "analytic/admission/merged_network.hpp"
#include "analytic/admission/root.hpp"
#include "analytic/admission/size_sum.hpp"
#include "analytic/admission/waits.hpp"
#include "model/core/discipline.hpp"

namespace mcqn::analytic::admission {
namespace {

using Vector = std::vector<double>;

/// More jobs than this are next to never present, with so many in service or inside on average. The bound is
/// generous for a small mean, whose tail is long, and keeps the tables short for a large one.
double most_jobs_present(double flow) {
  constexpr double always = 200, times_a_small_mean = 15, beyond_twice_a_large_one = 20'000;
  return always + std::min(times_a_small_mean * flow, 2 * flow + beyond_twice_a_large_one);
}

constexpr double slope_tolerance = 1e-8;  // well inside that of the sweeps

/// One analysis of one resource, which renews the waits of its classes.
class Update {
 public:
  Update(MeanValues& values, std::size_t resource)
      : values_(values),
        layout_(values.layout),
        resource_(layout_.resources[resource]),
        local_(values.locals[resource]),
        around_(values, resource) {}

  void run() {
    if (!(around_.flow() > 0)) return;
    source_ = around_.source();
    claims_ = claims();
    sink_.variability = variability();
    const double flow = around_.flow();
    reach_ = std::ceil(std::min(source_.tokens, most_jobs_present(flow)));
    const double waiting = resource_.is_pool() ? solve_pool() : solve_station();
    share_out(std::max(waiting, 0.0) / found_.throughput * flow);
    for (const std::size_t stop : resource_.stops) values_.add_up(layout_.stops[stop].job_class);
  }

 private:
  /// Gives the mean number of jobs that wait.
  double solve_station() {
    const Station& station = layout_.model.stations()[resource_.where];
    const long knee = station.rates.empty()
                          ? station.servers
                          : std::max<long>(station.servers, static_cast<long>(station.rates.size()));
    for (long n = 1; n <= knee && static_cast<double>(n) <= reach_; ++n) {
      sink_.rate.push_back(station.speed(n));
      sink_.served.push_back(static_cast<double>(std::min<long>(n, station.servers)));
    }
    // Else short jobs stuck behind a long one would count as more tokens, and those as a still longer line.
    if (order() == Order::in_turn && !resource_.by_priority && station.rates.empty())
      sink_.longest_line = line_of_random_arrivals(claims_, station.servers);
    found_ = occupancy(source_, sink_, local_.scale);
    local_.top_rate = std::max(station.speed(knee), *std::max_element(sink_.rate.begin(), sink_.rate.end()));
    local_.utilization = found_.mean(sink_.served) / station.servers;
    double service = 0;
    for (const std::size_t stop : resource_.stops)
      service += values_.throughput(stop) * values_.service[stop];
    return found_.jobs - found_.throughput * service / around_.flow();
  }

  /// The sizes of the jobs inside, all classes together.
  Size mixed_size() const {
    std::map<int, double> chances;
    for (std::size_t i = 0; i < resource_.stops.size(); ++i) {
      const std::size_t stop = resource_.stops[i];
      const Size& size = layout_.class_of(layout_.stops[stop]).size;
      const double share = values_.throughput(stop) * around_.work()[i] / around_.flow();
      for (std::size_t v = 0; v < size.values.size(); ++v)
        chances[size.values[v]] += share * size.probabilities[v];
    }
    Size mixed{{}, {}};
    for (const auto& [units, chance] : chances) {
      mixed.values.push_back(units);
      mixed.probabilities.push_back(chance);
    }
    if (mixed.is_fixed()) mixed.probabilities = {1.0};
    return mixed;
  }

  /// The chances that 0, 1, ... jobs fit, up to the last that is positive or within reach.
  Vector fitting_chances(const Size& size) const {
    SizeSum sum(resource_.slots, common_unit(0, size), !size.is_fixed());
    Vector fits = {1};
    while (static_cast<double>(fits.size()) <= reach_) {
      sum.add(size);
      if (sum.chance_of_fitting() == 0) break;
      fits.push_back(sum.chance_of_fitting());
    }
    return fits;
  }

  /// With j jobs inside, holding takes base + slope * (j - 1) times its mean, unless the rate would then be
  /// above `top`. Of n jobs present, the number inside is weighted by time, as in Brown's method.
  void set_pool_sink(const Vector& fits, double base, double slope, double top) {
    sink_.rate = sink_.served = {0};
    double stopped_time = 0, stopped_jobs = 0;
    for (std::size_t n = 1; n < fits.size(); ++n) {
      const auto jobs = static_cast<double>(n);
      const double pace = std::max((base + slope * (jobs - 1)) / jobs, 1 / top);
      const double time = stopped_time + fits[n] * pace;
      sink_.rate.push_back(1 / time);
      sink_.served.push_back((stopped_jobs + fits[n] * pace * jobs) / time);
      const double stops_here = n + 1 < fits.size() ? fits[n] - fits[n + 1] : 0;
      stopped_time += stops_here * pace;
      stopped_jobs += stops_here * pace * jobs;
    }
  }

  double solve_pool() {
    const Size size = resource_.kind == Resource::capacity ? mixed_size() : Size();
    const double slots = std::floor(resource_.slots / size.mean());
    // A waiting room needs a definite number of places inside.
    const Vector fits = resource_.waiting_room < infinity
                            ? Vector(static_cast<std::size_t>(std::min(slots, reach_)) + 1, 1.0)
                            : fitting_chances(size);
    const auto most = static_cast<double>(fits.size() - 1);
    const double base = std::max(1 - around_.queueing_inside(), 1 / most), top = around_.top_rate_inside();
    const auto excess_holding = [&](double slope) {
      set_pool_sink(fits, base, slope, top);
      sink_.most = slots + resource_.waiting_room;
      found_ = occupancy(source_, sink_, local_.scale);
      return found_.mean(sink_.served) / found_.throughput - 1;
    };
    local_.slope = find_root(excess_holding, local_.slope, 0, base, 1 + around_.flow(), slope_tolerance);
    const bool whole = most < reach_;
    local_.slots = whole ? sink_.served.back() : std::max(sink_.served.back(), slots);
    local_.idle = std::max(local_.slots - found_.mean(sink_.served), 0.0);
    local_.top_rate = whole ? sink_.rate.back() : top;
    if (resource_.waiting_room < infinity) local_.attempts = found_.offered / found_.throughput;
    // Where even a slope of 0 keeps more jobs inside than the stations account for, the rest count as
    // waiting.
    const double unplaced = local_.slope == 0 ? found_.mean(sink_.served) - found_.throughput : 0;
    double waiting = found_.beyond + found_.added + std::max(unplaced, 0.0);
    for (std::size_t n = 0; n < found_.chance.size(); ++n) {
      waiting += found_.chance[n] * (static_cast<double>(n) - sink_.served[n]);
    }
    return resource_.waiting_room == 0 ? 0 : waiting;
  }

  Order order() const {
    if (resource_.is_pool()) return Order::in_turn;
    if (values_.variations.empty()) return Order::shared;
    const Station& station = layout_.model.stations()[resource_.where];
    if (serves_on_arrival(station)) return Order::shared;
    return preempts(station) ? Order::preemptive : Order::in_turn;
  }

  std::vector<Claim> claims() const {
    std::vector<Claim> result;
    for (std::size_t i = 0; i < resource_.stops.size(); ++i) {
      const Stop& stop = layout_.stops[resource_.stops[i]];
      const double work = around_.work()[i];
      double most = values_.classes[stop.job_class].users;
      for (const Share& pool : stop.held) {
        const Resource& held = layout_.resources[pool.index];
        if (pool.is_whole() && held.kind != Resource::capacity) most = std::min(most, held.slots);
      }
      const double variation = values_.variations.empty() ? 1 : values_.variations[resource_.stops[i]];
      const double squares = resource_.is_pool() ? (1 + variation) * work * work / stop.visits : stop.squares;
      result.push_back({values_.throughput(resource_.stops[i]), stop.visits, work, squares, 1 / most,
                        resource_.by_priority ? layout_.class_of(stop).priority : 0,
                        values_.throughput(resource_.stops[i]) * values_.wait[resource_.stops[i]]});
    }
    return result;
  }

  double jobs_of(const Vector& waits) const {
    double jobs = 0;
    for (std::size_t i = 0; i < waits.size(); ++i) jobs += claims_[i].throughput * waits[i];
    return jobs;
  }

  double variability() const {
    if (order() == Order::shared) return 1;
    return jobs_of(open_waits(claims_, order(), local_.load)) /
           jobs_of(open_waits(claims_, Order::shared, local_.load));
  }

  void share_out(double waiting) {
    local_.load = found_.load();
    const bool ranked = resource_.by_priority && order() != Order::shared;
    const Vector waits = (ranked ? open_waits : found_waits)(claims_, order(), local_.load);
    const double scale = waiting / jobs_of(waits);
    for (std::size_t i = 0; i < waits.size(); ++i) values_.wait[resource_.stops[i]] = scale * waits[i];
  }

  MeanValues& values_;
  const Layout& layout_;
  const Resource& resource_;
  MeanValues::Local& local_;
  Surroundings around_;
  std::vector<Claim> claims_;
  Source source_;
  Sink sink_;
  Occupancy found_;
  double reach_ = 0;
};

}  // namespace

void update(MeanValues& values, std::size_t resource) { Update(values, resource).run(); }

}  // namespace mcqn::analytic::admission
