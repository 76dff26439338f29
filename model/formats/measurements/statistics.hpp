#pragma once

#include <optional>
#include <string_view>

namespace mcqn::measurements {

/// What the label of a summary row may name.
enum class Statistic { sum, mean, median, least, greatest, count, percentile, spread };

/// For labels such as "Total:", "p99" and "Max latency (ms)".
std::optional<Statistic> statistic_named(std::string_view label);

/// Such as "p12" or "37%", whatever the number.
bool looks_like_percentile(std::string_view label);

}  // namespace mcqn::measurements
