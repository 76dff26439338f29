#include "analytic/published/common/birth_death.hpp"

#include <algorithm>

#include "analytic/numerics/wide.hpp"

namespace mcqn::analytic {
namespace {

/// What lies at and beyond the last rate, relative to the probability of the first such state.
struct Tail {
  Wide mass = 1;
  Wide waiting;
  Wide last = 1;  ///< The state in which the room is full.
};

Tail tail_of(const Source& source, double first, double rate) {
  if (source.room == unbounded) {
    const double spare = rate - source.arrival_rate;
    return {rate / spare, Wide(source.arrival_rate / spare) * (rate / spare), 0};
  }
  Tail tail;
  for (long waiting = 0; first + static_cast<double>(waiting) < source.room; ++waiting) {
    tail.last = tail.last * (source.rate(first + static_cast<double>(waiting)) / rate);
    tail.mass += tail.last;
    tail.waiting += tail.last * static_cast<double>(waiting + 1);
    // The ratios never rise again, so the rest is nothing.
    if (waiting % 64 == 63 && (tail.last / tail.mass).value() == 0) break;
  }
  return tail;
}

}  // namespace

BirthDeath solve_birth_death(const Source& source, const std::vector<double>& rates) {
  BirthDeath result{std::vector<double>(rates.size() + 1)};
  const auto top = static_cast<std::size_t>(std::min(static_cast<double>(rates.size()), source.room));
  result.saturated = source.room == unbounded && saturates(source.arrival_rate, rates.back());
  if (result.saturated || source.is_batch()) {
    result.admitted[top] = 1;
    result.active = static_cast<double>(top);
    result.waiting = source.room - result.active;
    result.throughput = rates[top - 1];
    return result;
  }
  std::vector<Wide> terms(top + 1, 1);
  for (std::size_t n = 0; n < top; ++n)
    terms[n + 1] = terms[n] * source.rate(static_cast<double>(n)) / rates[n];
  const Tail tail = tail_of(source, static_cast<double>(top), rates[top - 1]);
  const Wide first = terms[top];
  terms[top] = first * tail.mass;
  Wide total;
  for (const Wide term : terms) total += term;
  for (std::size_t n = 0; n <= top; ++n) {
    result.admitted[n] = (terms[n] / total).value();
    result.active += static_cast<double>(n) * result.admitted[n];
    result.throughput += n > 0 ? result.admitted[n] * rates[n - 1] : 0;
  }
  result.waiting = (first * tail.waiting / total).value();
  if (source.room == unbounded) {
    result.throughput = source.arrival_rate;
  } else {
    result.loss_rate = (first * tail.last / total).value() * source.rate(source.room);
  }
  return result;
}

double birth_death_cost(const Source& source, double limit) {
  return 100 + 20 * limit + (source.room == unbounded || source.is_batch() ? 0 : 10 * source.room);
}

}  // namespace mcqn::analytic
