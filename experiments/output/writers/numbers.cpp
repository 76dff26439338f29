#include "experiments/output/writers/numbers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace mcqn {
namespace {

/// The power of ten of the leading digit, after rounding to so many digits.
int magnitude(double value, int digits) {
  const std::string text = fmt::format("{:.{}e}", value, digits - 1);
  return std::stoi(text.substr(text.find('e') + 1));
}

bool needs_exponent(int power) { return power < -4 || power > 8; }

}  // namespace

std::string significant(double value, int digits) {
  if (value == 0) return "0";
  if (!std::isfinite(value)) return std::isnan(value) ? "undefined" : value > 0 ? "∞" : "-∞";
  const int power = magnitude(value, digits);
  if (needs_exponent(power)) return fmt::format("{:.{}e}", value, digits - 1);
  return fmt::format("{:.{}f}", value, std::max(0, digits - 1 - power));
}

std::string with_interval(const Estimate& estimate, int digits) {
  const double value = estimate.value;
  // An interval cut off at 0 or 1 is lopsided, and its longer side is the honest one.
  const double reach =
      estimate.interval ? std::max(value - estimate.interval->low, estimate.interval->high - value) : 0;
  // Where that would mislead, as for a rare event, the ends are given.
  if (reach > 0.05 * std::abs(value) && reach > 1.4 * estimate.interval->half_width() &&
      std::isfinite(reach)) {
    return fmt::format("{} ({} to {})", significant(value, 3), significant(estimate.interval->low, 3),
                       significant(estimate.interval->high, 3));
  }
  if (value == 0 && reach > 0) return "0 ± " + significant(reach, 2);
  if (reach <= 0 || !std::isfinite(reach + value)) return significant(value, digits);
  const int power = magnitude(value, digits);
  if (needs_exponent(power)) return significant(value, digits) + " ± " + fmt::format("{:.1e}", reach);
  const int decimals = std::max(0, std::min(1 - magnitude(reach, 2), digits + 1 - power));
  return fmt::format("{:.{}f} ± {:.{}f}", value, decimals, std::max(reach, std::pow(10.0, -decimals)),
                     decimals);
}

std::string signed_percent(double share) {
  const double percent = 100 * share;
  if (std::abs(percent) < 0.005) return "0.00%";
  return fmt::format("{:+.{}f}%", percent, std::abs(percent) < 0.995 ? 2 : std::abs(percent) < 99.95 ? 1 : 0);
}

std::string duration_text(double seconds) {
  if (seconds < 0.9995e-3) return significant(seconds * 1e6, 2) + " µs";
  return seconds < 0.9995 ? significant(seconds * 1e3, 2) + " ms" : significant(seconds, 2) + " s";
}

std::string count_text(double count) {
  if (count < 1e4) return fmt::format("{:.0f}", count);
  if (count < 1e6) return significant(count / 1e3, 2) + " thousand";
  return count < 1e9 ? significant(count / 1e6, 2) + " million" : significant(count / 1e9, 2) + " billion";
}

std::string exact_text(double value) { return fmt::format("{}", value); }

}  // namespace mcqn
