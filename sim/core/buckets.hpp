#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "mcqn/model.hpp"
#include "model/features/class_facts.hpp"

namespace mcqn::sim {

/// The buckets of one class's response-time histogram: 128 to each doubling, cut from a double's own bits,
/// from 2^-16 to 2^24 times the class's demand. The first and last take all that lies beyond.
class Buckets {
 public:
  static constexpr std::size_t count = std::size_t{40} * 128;

  Buckets(const Model& model, std::size_t job_class) : first_(key(time_alone(model, job_class) * 0x1p-16)) {}

  std::size_t of(double seconds) const {
    return std::clamp<std::int64_t>(key(seconds) - first_, 0, count - 1);
  }

  double lower_edge(std::size_t bucket) const {
    return bucket == 0 ? 0
                       : std::bit_cast<double>((first_ + static_cast<std::int64_t>(bucket)) << dropped_bits);
  }

 private:
  static constexpr int dropped_bits = 52 - 7;
  static std::int64_t key(double seconds) { return std::bit_cast<std::int64_t>(seconds) >> dropped_bits; }

  std::int64_t first_;
};

}  // namespace mcqn::sim
