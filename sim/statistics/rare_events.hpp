#pragma once

#include <span>

#include "sim/statistics/allowance.hpp"
#include "sim/statistics/regimes.hpp"
#include "sim/statistics/window.hpp"

// The reasons why a total may be further from its mean than the replications are from each other.
namespace mcqn::sim {

Allowances no_allowances(const Network& network);

/// Waits, losses and visits come in lumps, of which the run may have seen few or none.
void allow_for_episodes(const Window& window, Allowances& allowances);

/// The model says how long its rarest times are, and how rare. With `growth`, for a run so many times as
/// long.
void allow_for_long_times(const Window& window, Allowances& allowances, double growth = 1);

/// A stay in a trap's briefer regime may be rare. Traps with no end allow no interval, and are passed over.
void allow_for_traps(const Window& window, std::span<const Trap> traps, Allowances& allowances);

}  // namespace mcqn::sim
