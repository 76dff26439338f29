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
class Bite {
 public:
  HWY_INLINE Bite(Lanes& lanes, std::size_t first) : lanes_(lanes), first_(first) {}

  HWY_INLINE std::uint32_t jump() {
    const Bits for_slot = next_random();
    const Ints for_route = hn::BitCast(IntTag(), hn::ShiftRight<32 - JumpChain::route_bits>(next_random()));
    set_paces();
    const Floats total = add_up_rates();
    const Ints fired = pick_slot(hn::Mul(fraction(for_slot), total));
    const Ints move = hn::GatherIndex(IntTag(), lanes_.moves,
                                      hn::Or(hn::ShiftLeft<JumpChain::route_bits>(fired), for_route));
    put(lanes_.fired, fired);
    put(lanes_.move, move);
    // The state is credited with its expected holding time. Only a deadlock has no rate at all.
    credit(hn::Div(all(1.0F), hn::Max(total, all(1e-25F))));
    const Flags by_hand = hn::Lt(move, all(0));
    apply(fired, move, hn::IfThenElse(by_hand, all(Move::none), field<0>(move)));
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(IntTag(), by_hand, bits.data());
    return static_cast<std::uint32_t>(bits[0] | bits[1] << 8) << first_;
  }

 private:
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
  static HWY_INLINE Ints one_if(Flags flags) { return hn::IfThenElseZero(flags, all(1)); }
  static HWY_INLINE Floats one_at(Ints chosen, Ints slot) {
    return hn::IfThenElseZero(hn::RebindMask(FloatTag(), hn::Eq(chosen, slot)), all(1.0F));
  }
  template <int shift>
  static HWY_INLINE Ints field(Ints move) {
    return hn::And(hn::ShiftRight<shift>(move), all(Move::none));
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
    for (SlotLanes& slot : lanes_.slots) {
      total = hn::Add(total, hn::Mul(hn::Mul(get(slot.serving), all(slot.rate)), pace_of(slot)));
      put(slot.rate_below, total);
    }
    return total;
  }

  /// Counts the slots that end at or below the mark. The sign bit of a difference does that without masks.
  HWY_INLINE Ints pick_slot(Floats mark) const {
    Ints count = all(static_cast<std::int32_t>(lanes_.slots.size()));
    for (const SlotLanes& slot : lanes_.slots) {
      count = hn::Add(count, hn::BroadcastSignBit(hn::Sub(hn::BitCast(IntTag(), mark),
                                                          hn::BitCast(IntTag(), get(slot.rate_below)))));
    }
    return count;
  }

  HWY_INLINE void credit(Floats time) {
    time_ = time;
    add(lanes_.time, time);
    for (SlotLanes* slot : lanes_.paced_slots)
      add(slot->work_time, hn::Mul(hn::Mul(get(slot->serving), pace_of(*slot)), time));
    for (const StationLanes* station : lanes_.rated) {
      const Floats busy = hn::Mul(per_job(*station, busy_servers(*station)), time);
      for (SlotLanes* slot : station->slots) add(slot->busy_time, hn::Mul(get(slot->serving), busy));
    }
  }

  struct Handover {
    Ints promoted;  ///< The slot of the waiting job that takes the freed server.
    Ints queued;    ///< That of the moving job, if it has to wait.
  };

  HWY_INLINE Handover move_through_queues(Ints from_station, Ints to_station, Ints to_slot) {
    Ints read_row = all(0);
    Ints write_row = all(0);
    for (StationLanes* station : lanes_.queueing) {
      const Ints index = all(station->index);
      const Flags leaves = hn::Eq(from_station, index);
      const Flags arrives = hn::Eq(to_station, index);
      const Ints staying = hn::Sub(get(station->jobs), one_if(leaves));
      const Flags full = hn::Gt(staying, all(station->places - 1));
      const Flags promotes = hn::And(leaves, full);
      const Ints front = get(station->front);
      const Ints new_front = hn::Add(front, one_if(promotes));
      const Ints back = hn::Add(new_front, hn::Sub(staying, all(station->places)));
      read_row = hn::IfThenElse(
          promotes, hn::Or(hn::And(front, all(station->ring_mask)), all(station->ring_start)), read_row);
      write_row =
          hn::IfThenElse(hn::And(arrives, full),
                         hn::Or(hn::And(back, all(station->ring_mask)), all(station->ring_start)), write_row);
      put(station->front, new_front);
      put(station->jobs, hn::Add(staying, one_if(arrives)));
    }
    const Ints lane = hn::Iota(IntTag(), static_cast<std::int32_t>(first_));
    std::int32_t* cells = lanes_.rings[0].data();
    const Ints waiting = hn::GatherIndex(IntTag(), cells, hn::Add(hn::ShiftLeft<4>(read_row), lane));
    hn::ScatterIndex(to_slot, IntTag(), cells, hn::Add(hn::ShiftLeft<4>(write_row), lane));
    return {hn::IfThenElse(hn::Eq(read_row, all(0)), all(Move::none), waiting),
            hn::IfThenElse(hn::Eq(write_row, all(0)), all(Move::none), to_slot)};
  }

  HWY_INLINE void apply(Ints fired, Ints move, Ints to_slot) {
    const Ints from_station = field<Move::from_station_shift>(move);
    const Ints to_station = field<Move::to_station_shift>(move);
    const Floats time = time_;
    for (StationLanes* station : lanes_.sharing) {
      const Ints index = all(station->index);
      put(station->jobs, hn::Add(hn::Sub(get(station->jobs), one_if(hn::Eq(from_station, index))),
                                 one_if(hn::Eq(to_station, index))));
    }
    for (SlotLanes* slot : lanes_.source_slots) add(slot->work_time, one_at(fired, all(slot->index)));
    for (SlotLanes* slot : lanes_.unqueued_slots) {
      const Ints index = all(slot->index);
      const Floats serving = get(slot->serving);
      add(slot->serving_time, hn::Mul(serving, time));
      put(slot->serving, hn::Add(hn::Sub(serving, one_at(fired, index)), one_at(to_slot, index)));
    }
    if (lanes_.queueing.empty()) return;
    const Handover handover = move_through_queues(from_station, to_station, to_slot);
    for (SlotLanes* slot : lanes_.queued_slots) {
      const Ints index = all(slot->index);
      const Floats serving = get(slot->serving);
      const Floats waiting = get(slot->waiting);
      add(slot->serving_time, hn::Mul(serving, time));
      add(slot->waiting_time, hn::Mul(waiting, time));
      const Floats more_waiting = hn::Sub(one_at(handover.queued, index), one_at(handover.promoted, index));
      put(slot->waiting, hn::Add(waiting, more_waiting));
      put(slot->serving,
          hn::Sub(hn::Add(hn::Sub(serving, one_at(fired, index)), one_at(to_slot, index)), more_waiting));
    }
  }

  Lanes& lanes_;
  std::size_t first_;
  Floats time_;
};

std::uint32_t jump(Lanes& lanes) {
  std::uint32_t by_hand = 0;
  for (std::size_t first = 0; first < lane_count; first += hn::Lanes(FloatTag()))
    by_hand |= Bite(lanes, first).jump();
  return by_hand;
}

Jump this_jump() { return jump; }

}  // namespace mcqn::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace mcqn::sim {

HWY_EXPORT(this_jump);

Jump best_jump() { return HWY_DYNAMIC_DISPATCH(this_jump)(); }

}  // namespace mcqn::sim
#endif
