#pragma once

#include <vector>

#include "sim/core/jobs.hpp"
#include "sim/event/timers.hpp"

namespace mcqn::sim {

/// The jobs in service at a station, each in a seat whose timer holds the virtual time at which it will end.
class Seats {
 public:
  std::size_t taken() const { return taken_; }
  std::size_t count() const { return sitters_.size(); }
  double first_end() const { return ends_.next_time(); }
  double end_of(Index seat) const { return ends_.time_of(seat); }
  Index job_in(Index seat) const { return sitters_[seat].job; }

  void take(Index job, double end) {
    if (taken_ == count()) [[unlikely]]
      add_seats();
    const Index seat = free_[taken_++];
    sitters_[seat] = {++started_, job};
    ends_.set(seat, end);
    if (ends_.are_tied(end, ordered_tie_)) [[unlikely]]
      ordered_tie_ = Timers::never;
  }

  Index vacate(Index seat) {
    free_[--taken_] = seat;
    ends_.set(seat, Timers::never);
    return job_in(seat);
  }

  /// The job that ends first; among several, the one that started first.
  Index vacate_first(const JobPool& jobs) {
    const Index seat = ends_.next();
    const double end = ends_.time_of(seat);
    vacate(seat);
    if (ends_.are_tied(end, first_end()) && !ends_.are_tied(end, ordered_tie_)) [[unlikely]]
      order_tie(seat, end);
    if (count() > most_in_cache) [[unlikely]]
      fetch_ahead(seat, jobs);
    return job_in(seat);
  }

 private:
  struct Sitter {
    std::uint64_t started = 0;
    Index job = no_job;
  };

  static constexpr std::size_t most_in_cache = 2048;

  void add_seats();
  /// Among many seats the next to be vacated is out of the cache, and waiting for it would cost more than the
  /// event.
  void fetch_ahead(Index vacated, const JobPool& jobs) const;
  /// Reseats the jobs that end together with that of the vacated seat, in the order in which they started.
  void order_tie(Index vacated, double end);

  Timers ends_{1};
  std::vector<Sitter> sitters_{1};
  std::vector<Index> free_ = {0};  ///< From `taken_` on.
  std::size_t taken_ = 0;
  std::uint64_t started_ = 0;
  double ordered_tie_ = Timers::never;
};

}  // namespace mcqn::sim
