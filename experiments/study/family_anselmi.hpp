#pragma once

#include <cstdint>
#include <vector>

#include "mcqn/model.hpp"

namespace mcqn {

/// The random models of section 4 of Anselmi, Casale and Cremonesi, with the paper's ranges as defaults.
/// Where it is silent: all draws are uniform; the queues share their processors; the regions are disjoint,
/// admit first come, first served, and are each visited once a cycle; each has at least one queue, and
/// the other queues fall with equal chance into any region or none.
struct AnselmiFamily {
  struct Range {
    double low = 0;
    double high = 0;
  };

  /// One of these is drawn for each model.
  struct Scale {
    int classes = 0;
    int most_users = 0;  ///< Of each class; the fewest is 1.
    int most_capacity = 0;
  };

  int queues = 10;
  int fewest_regions = 1;
  int most_regions = 4;
  Range service_rate = {0.01, 12};
  Range visits = {0.1, 5};
  Range think = {0.01, 10};
  std::vector<Scale> scales = {{2, 100, 40}, {3, 33, 20}, {4, 15, 12}};
};

/// The same model for the same seed on any platform. It has more users than any region has capacity.
/// Throws InputError if the ranges allow no such model.
ModelSpec draw_model(const AnselmiFamily& family, std::uint64_t seed);

}  // namespace mcqn
