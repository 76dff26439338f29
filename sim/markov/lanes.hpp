#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sim/markov/jump_chain.hpp"

namespace mcqn::sim {

/// The replications that step together. A narrower processor takes them in several bites, with the same
/// results.
inline constexpr std::size_t lane_count = 16;

template <class Number>
struct alignas(64) PerLane : std::array<Number, lane_count> {};

/// Counts are floats too, which hold them exactly, so that nothing needs converting. The sums run over a
/// short stretch of steps only, and are then added to doubles.
struct SlotLanes {
  PerLane<float> serving{};     ///< Jobs in service or thinking; 1 for arrivals.
  PerLane<float> waiting{};     ///< At a first-come, first-served station.
  PerLane<float> rate_below{};  ///< The total rate of this slot and all before it.
  PerLane<float> serving_time{};
  PerLane<float> waiting_time{};
  PerLane<float> work_time{};  ///< Serving times the station's pace; for a source, the jobs begun.
  PerLane<float> busy_time{};  ///< Only where the station has `rates`.
  PerLane<float> held{};       ///< Waiting at a gate, on their way here.
  PerLane<float> held_time{};
  const float* pace = nullptr;
  float rate = 0;
  std::int32_t index = 0;
};

/// A station, or a gate.
struct StationLanes {
  PerLane<std::int32_t> jobs{};
  PerLane<std::int32_t> front{};  ///< How many have ever left its waiting line.
  PerLane<float> pace{};          ///< The speed of each job in service.
  std::int32_t index = 0;
  std::int32_t places = 0;  ///< The most jobs in service.
  std::int32_t servers = 0;
  std::int32_t ring_start =
      0;  ///< Its waiting line is a ring of moves in `Lanes::rings`, a row for each place.
  std::int32_t ring_mask = -1;
  std::int32_t arrival = 0;   ///< The move of a job that a gate admits, if the gate has one entrance.
  std::vector<float> speeds;  ///< With `rates`: for 0, 1, ... jobs.
  std::vector<SlotLanes*> slots;
};

/// The state of all lanes, as the vector code sees it.
struct Lanes {
  std::vector<SlotLanes> slots;
  std::vector<StationLanes> stations;
  std::vector<StationLanes> gates;
  // The same again, by the work that a step does on them.
  std::vector<StationLanes*> queueing;
  std::vector<StationLanes*> sharing;  ///< Processor sharing, and delays with `rates`.
  std::vector<StationLanes*> rated;
  std::vector<SlotLanes*> queued_slots;
  std::vector<SlotLanes*> paced_slots;
  std::vector<SlotLanes*> unqueued_slots;  ///< Thinkers among them.
  std::vector<SlotLanes*> source_slots;
  std::vector<SlotLanes*> entrance_slots;

  std::vector<PerLane<std::int32_t>> rings;  ///< Row 0 takes the writes of lanes in which nobody queues.
  const std::int32_t* moves = nullptr;
  std::array<PerLane<std::uint32_t>, 4> random{};
  PerLane<float> full_pace{};
  PerLane<float> time{};
  PerLane<std::int32_t> fired{};  ///< The last step's slot,
  PerLane<std::int32_t> move{};   ///< and its move.

  // With gates, a lane may spend a step of no duration on a move left over from the last: the arrival of a
  // job that a gate has admitted, or a move chosen by hand.
  PerLane<std::int32_t> owed_move{};
  PerLane<std::int32_t>
      owed_slot{};  ///< The slot that the move empties; `none` if it empties none, -1 if none is owed.
  PerLane<std::int32_t> owed_steps{};
};

/// Makes one jump in every lane, and returns a bit for each lane whose move is to be finished by hand.
using Jump = std::uint32_t (*)(Lanes&);

/// For the widest vectors that this processor has.
Jump best_jump(bool gated);

}  // namespace mcqn::sim
