#pragma once

#include <algorithm>
#include <cmath>

namespace mcqn::analytic {

/// A number that is not negative, with a double's precision and practically unlimited range. Normalising
/// constants leave the range of a double at a few hundred jobs, and logarithms would lose digits.
class Wide {
 public:
  Wide() = default;
  Wide(double value) : mantissa_(value), scale_(0) { normalise(); }

  static Wide exp(double exponent) {
    const double scale = std::floor(exponent / std::log(unit));
    return {std::exp(exponent - scale * std::log(unit)), static_cast<long>(scale)};
  }

  bool is_zero() const { return mantissa_ == 0; }
  double log() const { return std::log(mantissa_) + static_cast<double>(scale_) * std::log(unit); }
  double value() const {
    if (scale_ == 0) return mantissa_;
    return std::ldexp(mantissa_, unit_bits * static_cast<int>(std::clamp(scale_, -8L, 8L)));
  }

  friend Wide operator*(Wide a, Wide b) { return {a.mantissa_ * b.mantissa_, a.scale_ + b.scale_}; }
  friend Wide operator/(Wide a, Wide b) { return {a.mantissa_ / b.mantissa_, a.scale_ - b.scale_}; }
  friend Wide operator+(Wide a, Wide b) {
    if (a.scale_ == b.scale_) return {a.mantissa_ + b.mantissa_, a.scale_};
    if (a.scale_ < b.scale_) std::swap(a, b);
    const long gap = a.scale_ - b.scale_;
    if (gap > 2) return a;
    return {a.mantissa_ + b.mantissa_ * (gap == 1 ? 1 / unit : 1 / (unit * unit)), a.scale_};
  }
  Wide& operator+=(Wide other) { return *this = *this + other; }

 private:
  static constexpr int unit_bits = 256;
  static constexpr double unit = 0x1p256;
  static constexpr long zero_scale = -(1L << 60);

  Wide(double mantissa, long scale) : mantissa_(mantissa), scale_(scale) { normalise(); }

  void normalise() {
    if (mantissa_ >= 1 / unit && mantissa_ < unit) return;
    if (mantissa_ == 0) scale_ = zero_scale;
    if (mantissa_ <= 0 || !std::isfinite(mantissa_)) return;
    for (; mantissa_ >= unit; ++scale_) mantissa_ /= unit;
    for (; mantissa_ < 1 / unit; --scale_) mantissa_ *= unit;
  }

  double mantissa_ = 0;  ///< The value is mantissa * unit^scale.
  long scale_ = zero_scale;
};

}  // namespace mcqn::analytic
