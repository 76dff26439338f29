#pragma once

#include "mcqn/distribution.hpp"

// How JMT gives a distribution another mean.
namespace mcqn::jmt {

/// The mean as JMT shows it, which for a normal distribution is that before truncation.
double stated_mean(const Distribution& time);

/// JMT keeps the coefficient of variation, and fits the parameters anew to the two.
Distribution with_stated_mean(const Distribution& time, double target);

}  // namespace mcqn::jmt
