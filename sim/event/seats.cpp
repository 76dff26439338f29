#include "sim/event/seats.hpp"

#include <algorithm>
#include <bit>

namespace mcqn::sim {

void Seats::add_seats() {
  ends_.double_size();
  sitters_.resize(ends_.size());
  ordered_tie_ = Timers::never;
  while (free_.size() < ends_.size()) free_.push_back(static_cast<Index>(free_.size()));
}

void Seats::fetch_ahead(Index vacated, const JobPool& jobs) const {
  // The new winner of one subtree in 32 is needed some 32 departures from now.
  const int levels = std::countr_zero(count()) - 5;
  const Index soon = ends_.next_near(vacated, levels);
  ends_.prefetch(soon, levels);
  __builtin_prefetch(&sitters_[soon]);
  const Job& next = jobs[job_in(ends_.next())];
  __builtin_prefetch(&next.begun);
  __builtin_prefetch(&next.size);
}

void Seats::order_tie(Index vacated, double end) {
  std::vector<Index> seats = {vacated};
  while (ends_.are_tied(end, first_end())) ends_.set(seats.emplace_back(ends_.next()), Timers::never);
  std::vector<Sitter> tied(seats.size());
  std::transform(seats.begin(), seats.end(), tied.begin(), [&](Index seat) { return sitters_[seat]; });
  std::sort(tied.begin(), tied.end(), [](const Sitter& a, const Sitter& b) { return a.started < b.started; });
  for (std::size_t i = 0; i < seats.size(); ++i) {
    sitters_[seats[i]] = tied[i];
    if (i > 0) ends_.set(seats[i], end);
  }
  ordered_tie_ = end;
}

}  // namespace mcqn::sim
