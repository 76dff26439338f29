// The vector operations of the jump chain. Highway includes this once for each instruction set.
#if defined(MCQN_LANE_VECTORS) == defined(HWY_TARGET_TOGGLE)
#ifdef MCQN_LANE_VECTORS
#undef MCQN_LANE_VECTORS
#else
#define MCQN_LANE_VECTORS
#endif

#include <hwy/highway.h>

#include "sim/markov/lanes.hpp"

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

/// One vector holds every lane, as with AVX-512, which also has 32 registers and others for flags.
inline constexpr bool is_full_width = hn::MaxLanes(FloatTag()) == lane_count;

HWY_INLINE Floats all(float value) { return hn::Set(FloatTag(), value); }
HWY_INLINE Ints all(std::int32_t value) { return hn::Set(IntTag(), value); }

// In narrower vectors a flag is -1 or 0, and can simply be added.
HWY_INLINE Ints plus_one(Ints count, Flags where) {
  return is_full_width ? hn::IfThenElse(where, hn::Add(count, all(1)), count)
                       : hn::Sub(count, hn::VecFromMask(IntTag(), where));
}
HWY_INLINE Ints minus_one(Ints count, Flags where) {
  return is_full_width ? hn::IfThenElse(where, hn::Sub(count, all(1)), count)
                       : hn::Add(count, hn::VecFromMask(IntTag(), where));
}

HWY_INLINE Floats add_where(Floats count, Floats amount, Flags where) {
  return hn::IfThenElse(hn::RebindMask(FloatTag(), where), hn::Add(count, amount), count);
}

template <MoveField part>
HWY_INLINE Ints field(Ints move) {
  return hn::And(hn::ShiftRight<part.shift>(move), all(part.mask()));
}

HWY_INLINE std::uint32_t bits_of(Flags flags) {
  std::array<std::uint8_t, 8> bits{};
  hn::StoreMaskBits(IntTag(), flags, bits.data());
  return static_cast<std::uint32_t>(bits[0] | bits[1] << 8);
}

/// Blackman and Vigna's xoshiro128++.
struct RandomLanes {
  Bits a, b, c, d;

  HWY_INLINE Bits next() {
    const Bits result = hn::Add(hn::RotateRight<25>(hn::Add(a, d)), a);
    const Bits shifted = hn::ShiftLeft<9>(b);
    c = hn::Xor(c, a);
    d = hn::Xor(d, b);
    b = hn::Xor(b, c);
    a = hn::Xor(a, d);
    c = hn::Xor(c, shifted);
    d = hn::RotateRight<21>(d);
    return result;
  }

  /// From 31 bits, all of which count near 0, where the slow slots lie.
  HWY_INLINE Floats fraction() {
    return hn::Mul(hn::ConvertTo(FloatTag(), hn::BitCast(IntTag(), hn::ShiftRight<1>(next()))),
                   all(0x1p-31F));
  }
};

}  // namespace mcqn::sim::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
