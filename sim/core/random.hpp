#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <limits>

namespace mcqn::sim {

/// Blackman and Vigna's xoshiro256++, as a standard uniform random bit generator.
class Random {
 public:
  using result_type = std::uint64_t;

  /// The stream depends on the seed and the replication alone, never on a thread.
  Random(std::uint64_t seed, std::uint64_t replication) {
    std::uint64_t key = scramble(scramble(seed) + replication);
    for (std::uint64_t& word : state_) word = scramble(key++);
  }

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

  result_type operator()() {
    const std::uint64_t result = std::rotl(state_[0] + state_[3], 23) + state_[0];
    const std::uint64_t shifted = state_[1] << 17;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = std::rotl(state_[3], 45);
    return result;
  }

  /// In [0, 1).
  double fraction() { return static_cast<double>((*this)() >> 11) * 0x1p-53; }

  /// In 0 to count - 1.
  std::size_t below(std::size_t count) {
    return static_cast<std::size_t>((__uint128_t{(*this)()} * count) >> 64);
  }

 private:
  /// The SplitMix64 output for a counter.
  static std::uint64_t scramble(std::uint64_t counter) {
    std::uint64_t bits = (counter + 1) * 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  std::array<std::uint64_t, 4> state_{};
};

}  // namespace mcqn::sim
