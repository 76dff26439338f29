#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

namespace mcqn::sim {

/// A set of timers in a tournament tree. Resetting one replays its matches without branching, so nothing is
/// allocated and no cancelled event is left behind.
///
/// A key is the time's bits with the last few replaced by the timer's number, so a match is one comparison.
/// Times that differ in those bits alone, as by rounding, count as a tie, and ties go to the lower number.
class Timers {
 public:
  static constexpr double never = HUGE_VAL;

  explicit Timers(std::size_t count)
      : times_(std::bit_ceil(count), never), mask_(times_.size() - 1), tree_(2 * times_.size(), key(never)) {}

  std::size_t size() const { return mask_ + 1; }
  std::uint32_t next() const { return static_cast<std::uint32_t>(tree_[1] & mask_); }
  double next_time() const { return times_[next()]; }
  double time_of(std::size_t timer) const { return times_[timer]; }
  bool are_tied(double time, double other) const { return key(time) == key(other); }

  void set(std::size_t timer, double time) {
    times_[timer] = time;
    std::uint64_t* tree = tree_.data();
    std::size_t place = size() + timer;
    std::uint64_t winner = key(time) | timer;
    tree[place] = winner;
    while (place > 1) {
      const std::uint64_t rival = tree[place ^ 1];
      winner = rival < winner ? rival : winner;
      place >>= 1;
      tree[place] = winner;
    }
  }

  /// The first of the timers that share a subtree of `1 << levels` with this one.
  std::uint32_t next_near(std::size_t timer, int levels) const {
    return static_cast<std::uint32_t>(tree_[(size() + timer) >> levels] & mask_);
  }

  /// Asks the processor for what `set` will touch, up to that height.
  void prefetch(std::size_t timer, int levels) const {
    __builtin_prefetch(&times_[timer]);
    for (int level = 0; level < levels; ++level) __builtin_prefetch(&tree_[(size() + timer) >> level]);
  }

  void double_size() {
    Timers larger(2 * size());
    for (std::size_t timer = 0; timer < size(); ++timer) larger.set(timer, times_[timer]);
    *this = std::move(larger);
  }

 private:
  /// Times are not negative, so their bits order as they do.
  std::uint64_t key(double time) const { return std::bit_cast<std::uint64_t>(time) & ~std::uint64_t{mask_}; }

  std::vector<double> times_;
  std::uint32_t mask_;
  std::vector<std::uint64_t> tree_;
};

}  // namespace mcqn::sim
