#include "model/formats/measurements/marks.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/support/words.hpp"

namespace mcqn::measurements {
namespace {

bool has_decimal_comma(const std::string& cell) {
  const std::size_t comma = cell.find(',');
  return comma != std::string::npos && comma > 0 && comma + 1 < cell.size() && cell.size() != comma + 4 &&
         std::count_if(cell.begin(), cell.end(), is_digit) == std::ssize(cell) - 1;
}

}  // namespace

void DecimalMarks::note(const Rows& rows, const Cells& cells, const CellTime& time, std::size_t index) {
  const std::string& cell = cells[layout_.column];
  if (!decimal_ && std::any_of(cells.begin(), cells.end(), has_decimal_comma)) has_commas_elsewhere_ = true;
  if (time.decimal == 0) {
    const std::size_t length = std::find_if_not(cell.begin(), cell.end(), is_digit) - cell.begin();
    has_hundreds_ = has_hundreds_ || length == 3;
    has_unmarked_thousands_ = has_unmarked_thousands_ || length > 3;
  } else if (time.if_grouped) {
    if (decimal_ == time.decimal) return;
    Doubts& doubts = time.decimal == '.' ? points_ : commas_;
    if (doubts.if_grouped.empty()) doubts = {{}, cell, rows.line()};
    doubts.if_grouped.emplace_back(index, *time.if_grouped);
  } else if (decimal_.value_or(time.decimal) == time.decimal) {
    decimal_ = time.decimal;
  } else {
    rows.fail(fmt::format("'{}' has a decimal {}, but the column's decimal mark is the {}", shorten(cell),
                          name_of_mark(time.decimal), name_of_mark(*decimal_)));
  }
}

/// Semicolons go with decimal commas, and 800 beside 1.200 is how thousands look.
bool DecimalMarks::may_points_group() const {
  return layout_.separator.letter == ';' || has_commas_elsewhere_ ||
         (has_hundreds_ && !has_unmarked_thousands_ && layout_.separator.letter != ',');
}

void DecimalMarks::resolve(const Rows& rows, std::vector<double>& seconds) const {
  for (const char mark : {',', '.'}) {
    const Doubts& doubts = mark == '.' ? points_ : commas_;
    if (doubts.if_grouped.empty() || decimal_ == mark) continue;
    if (decimal_) {
      for (const auto& [index, grouped] : doubts.if_grouped) seconds[index] = grouped;
    } else if (mark == ',' || may_points_group()) {
      rows.fail_at(
          doubts.first_line,
          fmt::format("the {0} in '{1}' may mark decimals or thousands; add 'decimal: {0}' for the "
                      "first, or 'decimal: {2}' for the second",
                      name_of_mark(mark), shorten(doubts.first_cell), name_of_mark(mark == '.' ? ',' : '.')));
    }
  }
}

}  // namespace mcqn::measurements
