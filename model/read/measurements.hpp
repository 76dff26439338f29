#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mcqn {

struct ColumnChoice {
  std::string column;           ///< A heading, or a number from 1. Needed if there are several columns.
  std::string unit;             ///< Of bare numbers; seconds if empty.
  std::optional<char> decimal;  ///< '.' or ','; worked out if empty.
};

/// One column of times, in seconds, from a table separated by commas, semicolons or tabs.
std::vector<double> parse_measurements(std::string_view text, const std::string& source,
                                       const ColumnChoice& choice);

}  // namespace mcqn
