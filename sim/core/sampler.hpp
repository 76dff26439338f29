#pragma once

#include "mcqn/distribution.hpp"
#include "sim/core/random.hpp"

namespace mcqn::sim {

/// An exponential time of mean 1.
double unit_exponential(Random& random);

/// Draws times, in ticks, from a distribution, which must outlive it.
class Sampler {
 public:
  Sampler() = default;
  Sampler(const Distribution& time, double ticks_per_second);

  double draw(Random& random) const {
    return general_ == nullptr ? mean_ * unit_exponential(random) : draw_general(random);
  }
  /// The same, given a fresh exponential time of mean 1.
  double draw(Random& random, double unit_time) const {
    return general_ == nullptr ? mean_ * unit_time : draw_general(random);
  }
  bool is_exponential() const { return general_ == nullptr; }

 private:
  double draw_general(Random& random) const;

  double mean_ = 0;
  double ticks_per_second_ = 1;
  const Distribution* general_ = nullptr;
};

}  // namespace mcqn::sim
