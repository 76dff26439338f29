#include "analytic/admission/birth_death.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analytic/admission/root.hpp"

namespace mcqn::analytic::admission {
namespace {

constexpr double largest_weight = 1e100;   // then all are rescaled, long before a product of two can overflow
constexpr double fewest_others = 1e-3;     // tokens away beside one's own, which a lone token would divide by
constexpr double negligible_tail = 1e-13;  // of the line's weight: near the precision of its sum

// A stretch of the line is summed as one geometric series, which holds while the ratio of its terms hardly
// changes.
constexpr double least_distance = 256;         // from both ends, where the ratio changes fastest
constexpr double stretches_per_line = 64;      // so that one is short beside the line so far,
constexpr double stretches_per_deviation = 8;  // and beside the spread of the tokens away
constexpr double most_growth = 50;             // the logarithm of a stretch's rise, far from overflow
constexpr double flat_growth = 1e-5;  // below it the closed form cancels, and the terms are taken as equal

// A line is flooded if it is so long, and so many standard deviations from empty, that summing it is
// pointless.
constexpr double flooded_line = 5000;
constexpr double flooded_deviations = 10;

constexpr double widest_scale = 40;  // as a logarithm: beyond e^40, a double cannot tell the tokens apart
constexpr double scale_tolerance = 1e-10;  // well inside that of the root which pools seek around this one
constexpr double countless_tokens = 1e6;   // among so many, a fraction of one no longer matters

class Process {
 public:
  Process(const Source& source, const Sink& sink, double scale)
      : source_(source), sink_(sink), knee_(static_cast<double>(sink.rate.size() - 1)) {
    const double time = source.time * std::exp(scale);
    const double others = std::max(source.away * (1 - 1 / source.tokens), fewest_others);
    base_ = time * (1 - source.queueing);
    slope_ = time * source.queueing / others;
  }

  Occupancy solve() {
    result_.chance.assign(sink_.rate.size(), 0);
    double weight = 1;
    for (std::size_t n = 0; n < sink_.rate.size() && weight > 0; ++n) {
      const auto jobs = static_cast<double>(n);
      if (n > 0) weight *= arrivals(jobs - 1) / sink_.rate[n];
      result_.chance[n] = weight;
      add(weight, jobs, sink_.rate[n]);
      if (weight > largest_weight) weight *= rescale(1 / weight);
    }
    add_line(weight);
    rescale(1 / total_);
    return result_;
  }

 private:
  double arrivals(double jobs) const {
    const double away = source_.tokens - jobs;
    return away <= 0 ? 0 : away / (base_ + slope_ * std::max(away - 1, 0.0));
  }

  void add(double weight, double jobs, double rate) {
    total_ += weight;
    result_.jobs += weight * jobs;
    result_.throughput += weight * rate;
    if (jobs >= sink_.most) result_.offered += weight * arrivals(jobs);
  }

  double rescale(double factor) {
    for (double* sum : {&total_, &result_.jobs, &result_.beyond, &result_.throughput, &result_.offered}) {
      *sum *= factor;
    }
    for (double& chance : result_.chance) chance *= factor;
    return factor;
  }

  /// Far down the line the ratio of neighbouring weights changes slowly, so stretches are summed as
  /// geometric series.
  void add_line(double weight) {
    const double rate = sink_.rate.back();
    for (double jobs = knee_; jobs < sink_.most && weight > 0;) {
      double length = 1, ratio = arrivals(jobs) / rate, mass = weight * ratio, middle = 1;
      if (jobs - knee_ >= least_distance && source_.tokens - jobs >= least_distance) {
        const double gentle = std::min((jobs - knee_) / stretches_per_line,
                                       std::sqrt(source_.tokens - jobs) / stretches_per_deviation);
        length = std::floor(std::max(
            1.0, std::min({gentle, sink_.most - jobs - 1, most_growth / std::max(ratio - 1, rounding)})));
        const double growth = std::log(arrivals(jobs + (length - 1) / 2) / rate);
        const bool flat = std::abs(growth * length) < flat_growth;
        ratio = std::exp(growth * length);
        mass = weight * (flat ? length : -std::expm1(growth * length) / std::expm1(-growth));
        middle = flat ? (length + 1) / 2 : -length / std::expm1(-growth * length) - 1 / std::expm1(growth);
      }
      add(mass, length == 1 ? jobs + 1 : jobs + middle, rate);
      result_.chance.back() += mass;
      result_.beyond += mass * (jobs + middle - knee_);
      jobs += length;
      weight *= ratio;
      if (weight > largest_weight) weight *= rescale(1 / weight);
      if (ratio < 1 && mass < negligible_tail * (1 - ratio) * result_.chance.back()) return;
    }
  }

  const Source& source_;
  const Sink& sink_;
  double knee_, base_, slope_, total_ = 0;
  Occupancy result_;
};

/// Where the line is so long that it never empties, its length follows from Little's law.
bool is_flooded(const Source& source, const Sink& sink, Occupancy& result) {
  const double rate = sink.rate.back(), knee = static_cast<double>(sink.rate.size() - 1);
  const double jobs = std::min(source.tokens - source.time * rate, sink.most), line = jobs - knee;
  if (line < flooded_line ||
      source.tokens - source.time * rate - knee < flooded_deviations * std::sqrt(source.tokens))
    return false;
  result = {std::vector<double>(sink.rate.size()), jobs, line, 0, rate};
  result.chance.back() = 1;
  result.offered = std::max(rate, (source.tokens - jobs) / source.time);
  return true;
}

/// A line that is far shorter than an open queue's at the same use is held by its tokens, not by chance.
void add_variability(const Sink& sink, Occupancy& result) {
  const double load = result.load(), use = std::min(result.throughput / sink.rate.back(), 1.0);
  const double freedom = std::min(1.0, load * (1 - use) / ((1 - load) * use));
  result.added = std::min(result.beyond * freedom * (sink.variability - 1),
                          std::max(sink.longest_line - result.beyond, 0.0));
  result.jobs += result.added;
}

Occupancy calibrated(const Source& source, const Sink& sink, double& scale) {
  Occupancy result;
  if (is_flooded(source, sink, result)) return result;
  const auto excess_away = [&](double trial) {
    result = Process(source, sink, trial).solve();
    result.offered += result.throughput;
    add_variability(sink, result);
    const double by_little = source.time * result.offered;
    return (source.tokens - result.jobs - by_little) / std::min(source.tokens, 1 + by_little);
  };
  scale = find_root(excess_away, scale, -widest_scale, widest_scale, 1, scale_tolerance);
  return result;
}

}  // namespace

double Occupancy::load() const {
  return std::max(beyond / (beyond + chance.back() + next_to_nothing), rounding);
}

double Occupancy::mean(const std::vector<double>& values) const {
  return std::inner_product(chance.begin(), chance.end(), values.begin(), 0.0);
}

Occupancy occupancy(const Source& source, const Sink& sink, double& scale) {
  // A fraction of a token is one token for that share of the time.
  Source whole = source;
  whole.tokens = std::max(std::ceil(source.tokens - rounding), 1.0);
  const double fewer = whole.tokens - source.tokens;
  if (fewer < rounding || source.tokens > countless_tokens)
    return calibrated(source.tokens > countless_tokens ? source : whole, sink, scale);
  Occupancy result = calibrated(whole, sink, scale), other{std::vector<double>(sink.rate.size())};
  other.chance[0] = 1;
  if (--whole.tokens > 0) other = calibrated(whole, sink, scale);
  const auto mix = [&](double& value, double instead) { value += fewer * (instead - value); };
  for (std::size_t n = 0; n < result.chance.size(); ++n) mix(result.chance[n], other.chance[n]);
  for (const auto part : {&Occupancy::jobs, &Occupancy::beyond, &Occupancy::added, &Occupancy::throughput,
                          &Occupancy::offered}) {
    mix(result.*part, other.*part);
  }
  return result;
}

}  // namespace mcqn::analytic::admission
