#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sim/network.hpp"

namespace mcqn::sim {

/// Why the markov engine cannot simulate the network; empty if it can.
std::string markov_obstacle(const Network& network);

/// Its estimated time for an event, over the event engine's. It does not depend on the processor, so that one
/// seed gives one result everywhere.
double markov_cost_ratio(const Network& network);

/// What a cell of the routing table holds: the whole of one move, packed in a word.
struct Move {
  static constexpr int field_bits = 10;
  static constexpr std::int32_t none =
      (1 << field_bits) - 1;  ///< As a mask, and as "no slot" or "no station".
  static constexpr int to_station_shift = field_bits;
  static constexpr int from_station_shift = 2 * field_bits;
  /// The move takes more than counting: the vector code only takes the job away, and the lane's own code does
  /// the rest. The low bits then hold the stop, or `none` if that is still to be drawn.
  static constexpr std::int32_t by_hand = std::int32_t{1} << 31;
};

/// An all-exponential network as a set of competing clocks ("slots"): one for each node, and one for each
/// class's thinkers or arrivals.
struct JumpChain {
  /// A route is looked up by this many random bits. Each branch owns as many whole cells as its probability
  /// covers, and the few left over draw again at full precision, so no probability is rounded.
  static constexpr int route_bits = 8;

  struct Slot {
    Index stop = 0;  ///< A node, or a class's start.
    float rate = 0;  ///< For one job, in units of `fastest_rate`.
    Choice leftover;
  };

  explicit JumpChain(const Network& source);

  const Network& network;
  double fastest_rate = 0;
  /// Slowest first, so that adding up rates in single precision swamps none.
  std::vector<Slot> slots;
  std::vector<std::int32_t> slot_of;  ///< For each stop; a class's end leads to its thinkers, if it has any.
  std::vector<std::int32_t> moves;    ///< A row for each slot, and a last one in which nothing happens.
};

}  // namespace mcqn::sim
