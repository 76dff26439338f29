#include "sim/core/sampler.hpp"

#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/lognormal_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/weibull_distribution.hpp>
#include <cmath>

namespace mcqn::sim {
namespace {

namespace rnd = boost::random;

struct Draw {
  Random& random;

  double operator()(const Deterministic& time) const { return time.value; }
  double operator()(const Exponential& time) const { return time.mean * unit_exponential(random); }
  double operator()(const Gamma& time) const {
    return rnd::gamma_distribution<>(1 / time.scv, time.mean * time.scv)(random);
  }
  double operator()(const Uniform& time) const {
    return time.low + (time.high - time.low) * random.fraction();
  }
  double operator()(const Pareto& time) const {
    return time.minimum * std::exp(unit_exponential(random) / time.shape);
  }
  double operator()(const Weibull& time) const {
    return rnd::weibull_distribution<>(time.shape, time.scale)(random);
  }
  double operator()(const Empirical& time) const { return (*time.values)[random.below(time.values->size())]; }

  double operator()(const Erlang& time) const {
    constexpr int few = 16;  // adding up phases is quicker than the gamma's rejection until about here
    if (time.phases > few) return (*this)(Gamma{time.mean, 1.0 / time.phases});
    double sum = 0;
    for (int phase = 0; phase < time.phases; ++phase) sum += unit_exponential(random);
    return sum * time.mean / time.phases;
  }

  double operator()(const Hyperexponential& time) const {
    std::size_t phase = 0;
    for (double left = random.fraction(); phase + 1 < time.means.size(); ++phase) {
      left -= time.probabilities[phase];
      if (left < 0) break;
    }
    return time.means[phase] * unit_exponential(random);
  }

  double operator()(const Coxian& time) const {
    double sum = time.means[0] * unit_exponential(random);
    for (std::size_t phase = 0; phase < time.onward.size() && random.fraction() < time.onward[phase];
         ++phase) {
      sum += time.means[phase + 1] * unit_exponential(random);
    }
    return sum;
  }

  double operator()(const Lognormal& time) const {
    const double variance = std::log1p(time.scv);
    return time.mean * rnd::lognormal_distribution<>(-variance / 2, std::sqrt(variance))(random);
  }

  double operator()(const TruncatedNormal& time) const {
    rnd::normal_distribution<> normal(time.location, time.spread);
    for (;;) {
      const double value = normal(random);
      if (time.low <= value && value <= time.high) return value;
    }
  }
};

}  // namespace

[[gnu::flatten]] double unit_exponential(Random& random) { return rnd::exponential_distribution<>()(random); }

Sampler::Sampler(const Distribution& time, double ticks_per_second)
    : mean_(mean(time) * ticks_per_second),
      ticks_per_second_(ticks_per_second),
      general_(mcqn::is_exponential(time) ? nullptr : &time) {
  const bool is_whole = std::abs(mean_ - std::round(mean_)) <= 1e-14 * mean_;
  if (is_whole && std::holds_alternative<Deterministic>(time)) mean_ = std::round(mean_);
}

double Sampler::draw_general(Random& random) const {
  return std::holds_alternative<Deterministic>(*general_)
             ? mean_
             : ticks_per_second_ * std::visit(Draw{random}, *general_);
}

}  // namespace mcqn::sim
