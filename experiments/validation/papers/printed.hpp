#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mcqn::papers {

/// Where a number stands in its table.
struct Place {
  std::string setting;
  std::string method;
  std::string measure;

  bool operator==(const Place&) const = default;
};

/// One cell of a published table. Numbers stay text, since their digits say how they were rounded.
struct PrintedCell {
  std::string table;  ///< As in "lazowska-2.2".
  Place place;
  std::string value;  ///< Empty if only an interval is printed.
  std::string low;
  std::string high;
  std::string scanned;  ///< What the scan shows, before any correction.
  bool is_corrected = false;
  std::string note;
  std::string origin;  ///< "file:line".

  bool is_suspect() const { return note.starts_with("suspect"); }
  /// The value, the interval or both.
  std::string text() const;
};

/// Half a unit of the last digit of a printed number.
double rounding_of(const std::string& number);

/// Reads cells laid out as in printed.csv. Throws InputError, naming `source` and the line.
std::vector<PrintedCell> parse_printed(std::string_view csv, const std::string& source);

/// The text of printed.csv, which is built into the program.
std::string_view printed_csv();

}  // namespace mcqn::papers
