#pragma once

#include <optional>
#include <span>

#include "sim/statistics/history.hpp"

namespace mcqn::sim {

/// White's MSER: the number of leading values, at most half, whose removal leaves the mean with the smallest
/// standard error.
std::size_t mser_truncation(std::span<const double> series);

/// How far the rate of `amount` in a later stretch lies above that in an earlier one.
struct Drift {
  double standard_errors = 0;
  double earlier = 0;
  double later = 0;
};
Drift drift_of(const Column& early_amount, const Column& early_seconds, const Column& late_amount,
               const Column& late_seconds);

/// The checkpoint at which the warm-up ends: the first that is at least twice the length of the visible
/// transient, long enough for the system to forget how it began, and at least so many seconds. Empty while
/// the run is too short for that.
std::optional<std::size_t> find_warmup(const History& history, double least_seconds);

/// A weaker test, for runs of a length not of our choosing: whether all from `halfway` on looks steady.
bool ends_steady(const History& history);

/// Whether each replication keeps to a level of its own from the warm-up to the end, and those levels vary by
/// more than a share of their mean.
bool replications_differ(const History& history, std::size_t warmup, double tolerance);

/// The last checkpoint in the first half of the run.
std::size_t halfway(const History& history);

}  // namespace mcqn::sim
