#pragma once

namespace mcqn::analytic::admission {

/// Shares and counts that differ by less than this are equal. It is also the least value of a share that is
/// divided by.
inline constexpr double rounding = 1e-9;
/// Added to a divisor that may be 0, and too small to change any other.
inline constexpr double next_to_nothing = 1e-300;

}  // namespace mcqn::analytic::admission
