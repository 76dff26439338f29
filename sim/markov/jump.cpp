// One step of the jump chain in every lane. Highway compiles this file once for each instruction set.

#include "sim/markov/lanes.hpp"

#define HWY_DISABLED_TARGETS (HWY_SSSE3 | HWY_SSE4)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sim/markov/jump.cpp"
#include <hwy/foreach_target.h>  // NOLINT(bugprone-suspicious-include)
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace mcqn::sim::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, lane_count>;
using IntTag = hn::RebindToSigned<FloatTag>;
using BitsTag = hn::RebindToUnsigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;
using Bits = hn::Vec<BitsTag>;
using Flags = hn::Mask<IntTag>;

/// The step of as many lanes as one vector holds, from lane `first` on.
template <bool gated>
class Bite {
 public:
  HWY_INLINE Bite(Lanes& lanes, std::size_t first) : lanes_(lanes), first_(first) {}

  HWY_INLINE std::uint32_t jump() {
    const Bits for_slot = next_random();
    const Ints for_route = hn::BitCast(IntTag(), hn::ShiftRight<32 - JumpChain::route_bits>(next_random()));
    set_paces();
    const Floats total = add_up_rates();
    Ints fired = pick_slot(hn::Mul(fraction(for_slot), total));
    Ints move = hn::GatherIndex(IntTag(), lanes_.moves,
                                hn::Or(hn::ShiftLeft<JumpChain::route_bits>(fired), for_route));
    put(lanes_.fired, fired);
    put(lanes_.move, move);
    // The state is credited with its expected holding time. Only a deadlock has no rate at all.
    time_ = hn::Div(all(1.0F), hn::Max(total, all(1e-25F)));
    if constexpr (gated) {
      const Flags owes = hn::Gt(get(lanes_.owed_slot), all(-1));
      fired = hn::IfThenElse(owes, get(lanes_.owed_slot), fired);
      move = hn::IfThenElse(owes, get(lanes_.owed_move), move);
      time_ = hn::IfThenZeroElse(hn::RebindMask(FloatTag(), owes), time_);
      put(lanes_.owed_steps, plus_one(get(lanes_.owed_steps), owes));
    }
    credit();
    const Flags by_hand = hn::Lt(move, all(0));
    if constexpr (gated) {
      apply(hn::IfThenElse(by_hand, all(none), fired),
            hn::IfThenElse(by_hand, all(MoveFormat::nothing), move));
    } else {
      apply(fired,
            hn::Or(move, hn::IfThenElseZero(by_hand, all(format.to_slot.mask()))));  // the job only leaves
    }
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(IntTag(), by_hand, bits.data());
    return static_cast<std::uint32_t>(bits[0] | bits[1] << 8) << first_;
  }

 private:
  static constexpr MoveFormat format = gated ? gated_moves : plain_moves;

  template <class Number>
  HWY_INLINE hn::Vec<hn::Rebind<Number, FloatTag>> get(const PerLane<Number>& values) const {
    return hn::Load(hn::Rebind<Number, FloatTag>(), values.data() + first_);
  }
  template <class Number, class Vector>
  HWY_INLINE void put(PerLane<Number>& values, Vector vector) const {
    hn::Store(vector, hn::Rebind<Number, FloatTag>(), values.data() + first_);
  }
  HWY_INLINE void add(PerLane<float>& sum, Floats amount) const { put(sum, hn::Add(get(sum), amount)); }
  static HWY_INLINE Floats all(float value) { return hn::Set(FloatTag(), value); }
  static HWY_INLINE Ints all(std::int32_t value) { return hn::Set(IntTag(), value); }
  static HWY_INLINE Ints plus_one(Ints count, Flags where) {
    return hn::IfThenElse(where, hn::Add(count, all(1)), count);
  }
  static HWY_INLINE Ints minus_one(Ints count, Flags where) {
    return hn::IfThenElse(where, hn::Sub(count, all(1)), count);
  }
  /// Adds `amount` in the lanes in which `chosen` is the slot.
  static HWY_INLINE Floats shift(Floats count, float amount, Ints chosen, Ints slot) {
    return hn::IfThenElse(hn::RebindMask(FloatTag(), hn::Eq(chosen, slot)), hn::Add(count, all(amount)),
                          count);
  }
  template <MoveField part>
  static HWY_INLINE Ints field(Ints move) {
    return hn::And(hn::ShiftRight<part.shift>(move), all(part.mask()));
  }
  HWY_INLINE Floats pace_of(const SlotLanes& slot) const { return hn::Load(FloatTag(), slot.pace + first_); }

  /// Blackman and Vigna's xoshiro128++.
  HWY_INLINE Bits next_random() {
    auto& state = lanes_.random;
    const Bits a = get(state[0]);
    const Bits b = get(state[1]);
    const Bits c = hn::Xor(get(state[2]), a);
    const Bits result = hn::Add(hn::RotateRight<25>(hn::Add(a, get(state[3]))), a);
    const Bits d = hn::Xor(get(state[3]), b);
    put(state[0], hn::Xor(a, d));
    put(state[1], hn::Xor(b, c));
    put(state[2], hn::Xor(c, hn::ShiftLeft<9>(b)));
    put(state[3], hn::RotateRight<21>(d));
    return result;
  }

  /// From 31 bits, all of which count near 0, where the slow slots lie.
  static HWY_INLINE Floats fraction(Bits bits) {
    return hn::Mul(hn::ConvertTo(FloatTag(), hn::BitCast(IntTag(), hn::ShiftRight<1>(bits))), all(0x1p-31F));
  }

  /// `amount` divided among the station's jobs in service.
  HWY_INLINE Floats per_job(const StationLanes& station, Floats amount) const {
    return hn::Div(
        amount, hn::ConvertTo(FloatTag(), hn::Max(hn::Min(get(station.jobs), all(station.places)), all(1))));
  }
  HWY_INLINE Floats busy_servers(const StationLanes& station) const {
    return hn::ConvertTo(FloatTag(), hn::Min(get(station.jobs), all(station.servers)));
  }

  HWY_INLINE void set_paces() {
    for (StationLanes* station : lanes_.sharing)
      put(station->pace, per_job(*station, busy_servers(*station)));
    for (StationLanes* station : lanes_.rated) {
      const Ints entry =
          hn::Min(get(station->jobs), all(static_cast<std::int32_t>(station->speeds.size()) - 1));
      put(station->pace, per_job(*station, hn::GatherIndex(FloatTag(), station->speeds.data(), entry)));
    }
  }

  HWY_INLINE Floats add_up_rates() {
    Floats total = all(0.0F);
#pragma GCC unroll 4
    for (SlotLanes& slot : lanes_.slots) {
      total = hn::Add(total, hn::Mul(hn::Mul(get(slot.serving), all(slot.rate)), pace_of(slot)));
      put(slot.rate_below, total);
    }
    return total;
  }

  /// Counts the slots that end at or below the mark.
  HWY_INLINE Ints pick_slot(Floats mark) const {
    Ints count = all(static_cast<std::int32_t>(lanes_.slots.size()));
    const Ints mark_bits = hn::BitCast(IntTag(), mark);
#pragma GCC unroll 4
    for (const SlotLanes& slot : lanes_.slots) {
      count = hn::Add(count,
                      hn::BroadcastSignBit(hn::Sub(mark_bits, hn::BitCast(IntTag(), get(slot.rate_below)))));
    }
    return count;
  }

  HWY_INLINE void credit() {
    const Floats time = time_;
    add(lanes_.time, time);
    for (SlotLanes* slot : lanes_.paced_slots)
      add(slot->work_time, hn::Mul(hn::Mul(get(slot->serving), pace_of(*slot)), time));
    for (const StationLanes* station : lanes_.rated) {
      const Floats busy = hn::Mul(per_job(*station, busy_servers(*station)), time);
      for (SlotLanes* slot : station->slots) add(slot->busy_time, hn::Mul(get(slot->serving), busy));
    }
  }

  /// Rows of `Lanes::rings`; 0 where there is nothing to read or write.
  struct Rows {
    Ints read;   ///< The waiting job that takes the freed place.
    Ints write;  ///< Where the moving job waits.
  };

  /// Returns the lanes in which a waiting job takes a freed place.
  HWY_INLINE Flags move_through(StationLanes& queue, Ints from, Ints to, Rows& rows) const {
    const Ints index = all(queue.index);
    const Ints places = all(queue.places);
    const Flags leaves = hn::Eq(from, index);
    const Flags arrives = hn::Eq(to, index);
    const Ints staying = minus_one(get(queue.jobs), leaves);
    const Flags has_place = hn::Lt(staying, places);
    const Flags promotes = hn::AndNot(has_place, leaves);
    const Ints front = get(queue.front);
    const Ints new_front = plus_one(front, promotes);
    const auto row = [&](Ints turn)
                         HWY_ATTR { return hn::OrAnd(all(queue.ring_start), turn, all(queue.ring_mask)); };
    rows.read = hn::IfThenElse(promotes, row(front), rows.read);
    rows.write = hn::IfThenElse(hn::AndNot(has_place, arrives),
                                row(hn::Add(new_front, hn::Sub(staying, places))), rows.write);
    put(queue.front, new_front);
    put(queue.jobs, plus_one(staying, arrives));
    return promotes;
  }

  HWY_INLINE Ints cell_in(Ints row) const {
    static_assert(lane_count == 1 << 4);
    return hn::Add(hn::ShiftLeft<4>(row), hn::Iota(IntTag(), static_cast<std::int32_t>(first_)));
  }
  static HWY_INLINE Ints unless_row_zero(Ints row, Ints move) {
    return hn::IfThenElse(hn::Eq(row, all(0)), all(MoveFormat::nothing), move);
  }
  HWY_INLINE Ints read_ring(Ints row) const {
    return unless_row_zero(row, hn::GatherIndex(IntTag(), lanes_.rings[0].data(), cell_in(row)));
  }

  /// Returns the row in which the moving job waits at a gate.
  HWY_INLINE Ints pass_gates(Ints move) {
    Rows rows = {all(0), all(0)};
    Ints admitted = all(MoveFormat::nothing);
    for (StationLanes& gate : lanes_.gates) {
      const Flags admits =
          move_through(gate, field<format.from_gate>(move), field<format.to_gate>(move), rows);
      admitted = hn::IfThenElse(admits, all(gate.arrival), admitted);
    }
    if (lanes_.entrance_slots.size() > lanes_.gates.size()) admitted = read_ring(rows.read);
    put(lanes_.owed_move, admitted);
    put(lanes_.owed_slot, hn::IfThenElse(hn::Eq(rows.read, all(0)), all(-1), all(none)));
    const Ints admitted_slot = field<format.to_slot>(admitted);
    const Ints held_slot = field<format.to_slot>(unless_row_zero(rows.write, move));
    for (SlotLanes* slot : lanes_.entrance_slots) {
      const Ints index = all(slot->index);
      const Floats held = get(slot->held);
      add(slot->held_time, hn::Mul(held, time_));
      put(slot->held, shift(shift(held, 1, held_slot, index), -1, admitted_slot, index));
    }
    return rows.write;
  }

  HWY_INLINE void apply(Ints fired, Ints move) {
    const Floats time = time_;
    const Ints from_station = field<format.from_station>(move);
    const Ints arrival = hn::Or(
        move, all(format.from_station.pack(none) | format.to_gate.pack(none) | format.from_gate.pack(none)));
    Ints gate_row = all(0);
    if constexpr (gated) {
      gate_row = pass_gates(move);
      move = hn::IfThenElse(hn::Eq(gate_row, all(0)), move, all(MoveFormat::nothing));
    }
    const Ints to_station = field<format.to_station>(move);
    const Ints to_slot = field<format.to_slot>(move);
    Rows rows = {all(0), all(0)};
    for (StationLanes* station : lanes_.queueing) move_through(*station, from_station, to_station, rows);
    const Ints promoted = lanes_.queueing.empty() ? all(none) : field<format.to_slot>(read_ring(rows.read));
    // A job waits at a gate or at a station, never both, so one scatter serves.
    if (gated || !lanes_.queueing.empty())
      hn::ScatterIndex(arrival, IntTag(), lanes_.rings[0].data(), cell_in(hn::Or(rows.write, gate_row)));

    for (StationLanes* station : lanes_.sharing) {
      const Ints index = all(station->index);
      put(station->jobs,
          plus_one(minus_one(get(station->jobs), hn::Eq(from_station, index)), hn::Eq(to_station, index)));
    }
    for (SlotLanes* slot : lanes_.source_slots)
      put(slot->work_time, shift(get(slot->work_time), 1, fired, all(slot->index)));
    for (SlotLanes* slot : lanes_.unqueued_slots) {
      const Ints index = all(slot->index);
      const Floats serving = get(slot->serving);
      add(slot->serving_time, hn::Mul(serving, time));
      put(slot->serving, shift(shift(serving, -1, fired, index), 1, to_slot, index));
    }
    const Flags starts = hn::Eq(rows.write, all(0));
    const Ints started = hn::IfThenElse(starts, to_slot, all(none));
    const Ints queued = hn::IfThenElse(starts, all(none), to_slot);
    for (SlotLanes* slot : lanes_.queued_slots) {
      const Ints index = all(slot->index);
      const Floats serving = get(slot->serving);
      const Floats waiting = get(slot->waiting);
      add(slot->serving_time, hn::Mul(serving, time));
      add(slot->waiting_time, hn::Mul(waiting, time));
      put(slot->waiting, shift(shift(waiting, 1, queued, index), -1, promoted, index));
      put(slot->serving,
          shift(shift(shift(serving, -1, fired, index), 1, started, index), 1, promoted, index));
    }
  }

  Lanes& lanes_;
  std::size_t first_;
  Floats time_;
};

template <bool gated>
std::uint32_t jump(Lanes& lanes) {
  std::uint32_t by_hand = 0;
  for (std::size_t first = 0; first < lane_count; first += hn::Lanes(FloatTag()))
    by_hand |= Bite<gated>(lanes, first).jump();
  return by_hand;
}

Jump this_jump(bool gated) { return gated ? jump<true> : jump<false>; }

}  // namespace mcqn::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mcqn::sim {

HWY_EXPORT(this_jump);

Jump best_jump(bool gated) { return HWY_DYNAMIC_DISPATCH(this_jump)(gated); }

}  // namespace mcqn::sim
#endif
