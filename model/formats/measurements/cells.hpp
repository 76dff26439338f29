#pragma once

#include <optional>
#include <string>
#include <string_view>

// What one cell of a table holds, as far as it shows by itself.
namespace mcqn::measurements {

/// Empty, or a mark such as NaN or n/a.
bool is_missing(std::string_view cell);

/// Such as an id, a date or a time: digits come first, but for a sign or a mark.
bool starts_like_number(std::string_view cell);

/// Whether the cell is meant as a measurement, sound or not, rather than as a heading or a title.
bool is_meant_as_time(std::string_view cell);

/// Whether the cell has no unit of its own.
bool is_bare(std::string_view cell);

/// Such as 00:00:01.5.
bool is_clock_time(std::string_view cell);

/// A time, and what its spelling shows of the file's decimal mark.
struct CellTime {
  double seconds = 0;
  char decimal = 0;  ///< The mark that `seconds` takes as decimal; 0 if the cell would suit either.
  /// The other reading, where that mark may instead group thousands, as in 1,200.
  std::optional<double> if_grouped;
};

/// `unit` is the seconds in a bare number, if stated. Throws InputError with the cause.
CellTime read_time(std::string_view cell, std::optional<double> unit);

/// "point" or "comma".
const char* name_of_mark(char mark);

}  // namespace mcqn::measurements
