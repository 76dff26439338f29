#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mcqn::measurements {

/// What the model says of the file. Whatever is empty is worked out, or else asked for.
struct Choices {
  std::string column;           ///< A heading, or a number from 1. Needed if there are several columns.
  std::string unit;             ///< Of bare numbers; seconds if empty.
  std::optional<char> decimal;  ///< '.' or ','.
  std::optional<bool> has_header;
  std::optional<bool> has_summary;  ///< Rows such as a total or a maximum.

  auto operator<=>(const Choices&) const = default;
};

struct Column {
  std::vector<double> seconds;
  std::vector<std::string> warnings;  ///< What was left out, and what was kept in doubt.
};

/// One column of times from a table. Throws InputError, naming `source`, the line and the cause.
Column read_column(std::string_view text, const std::string& source, const Choices& choices);

}  // namespace mcqn::measurements
