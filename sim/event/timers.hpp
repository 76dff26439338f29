#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

namespace mcqn::sim {

/// The event list: a fixed set of timers in a tournament tree. Resetting one replays its matches without
/// branching, so nothing is allocated and no cancelled event is left behind. Ties go to the lower number.
class Timers {
 public:
  static constexpr double never = HUGE_VAL;

  explicit Timers(std::size_t count) : leaves_(std::bit_ceil(count)), tree_(2 * leaves_, {bits(never), 0}) {
    for (std::size_t timer = 0; timer < leaves_; ++timer) tree_[leaves_ + timer].timer = timer;
  }

  std::size_t next() const { return tree_[1].timer; }
  double next_time() const { return std::bit_cast<double>(tree_[1].time); }

  void set(std::size_t timer, double time) {
    Entry* tree = tree_.data();
    std::size_t place = leaves_ + timer;
    Entry winner = {bits(time), timer};
    tree[place] = winner;
    while (place > 1) {
      const Entry rival = tree[place ^ 1];
      const std::uint64_t loses = -static_cast<std::uint64_t>(rival.time < winner.time + (place & 1));
      winner.time ^= (winner.time ^ rival.time) & loses;
      winner.timer ^= (winner.timer ^ rival.timer) & loses;
      place >>= 1;
      tree[place] = winner;
    }
  }

 private:
  struct Entry {
    std::uint64_t time;  // times are not negative, so their bits order as they do
    std::uint64_t timer;
  };

  static std::uint64_t bits(double time) { return std::bit_cast<std::uint64_t>(time); }

  std::size_t leaves_;
  std::vector<Entry> tree_;
};

}  // namespace mcqn::sim
