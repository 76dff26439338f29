#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sim/core/random.hpp"

namespace mcqn::sim {

/// Draws one of several outcomes by Walker's alias method: one random word, constant time and no branch,
/// where Boost's discrete distribution takes two words and a division.
class Choice {
 public:
  struct Column {
    std::uint64_t threshold = 0;  ///< Fractions below it give the first outcome.
    std::array<std::uint32_t, 2> outcomes{};
  };

  Choice() = default;
  /// The outcomes are the positions of the probabilities unless given.
  explicit Choice(const std::vector<double>& probabilities, const std::vector<std::uint32_t>& outcomes = {});

  std::uint32_t draw(Random& random) const {
    const __uint128_t scaled = __uint128_t{random()} * columns_.size();
    const Column& column = columns_[static_cast<std::size_t>(scaled >> 64)];
    return column.outcomes[static_cast<std::uint64_t>(scaled) >= column.threshold];
  }

  const std::vector<Column>& columns() const { return columns_; }

 private:
  std::vector<Column> columns_;
};

}  // namespace mcqn::sim
