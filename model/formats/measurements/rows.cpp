#include "model/formats/measurements/rows.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mcqn/error.hpp"
#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn::measurements {
namespace {

constexpr std::size_t most_columns = 10'000;

/// A spreadsheet's "#N/A" and "#DIV/0!" begin as comments do.
bool is_comment(std::string_view line) {
  return line.starts_with('#') && !line.starts_with("#N/A") && !line.starts_with("#DIV/0!") &&
         !line.starts_with("#VALUE!");
}

/// Such as "-----+-----" under a header.
bool is_rule(std::string_view line) {
  return line.find_first_not_of(" \t-=+|:") == std::string_view::npos &&
         (line.find("---") != std::string_view::npos || line.find("===") != std::string_view::npos);
}

/// Between spaces, "10 ms" and "latency (ms)" are each one cell.
void rejoin_units(Cells& cells) {
  Cells joined;
  for (std::string& cell : cells) {
    if (cell.empty()) continue;
    const bool follows_number =
        !joined.empty() && is_digit(joined.back()[0]) && is_digit(joined.back().back());
    if ((follows_number && is_time_unit(cell)) || (!joined.empty() && (cell[0] == '(' || cell[0] == '['))) {
      joined.back().append(" ").append(cell);
    } else {
      joined.push_back(std::move(cell));
    }
  }
  if (joined.empty()) joined.emplace_back();
  cells = std::move(joined);
}

}  // namespace

std::string_view Rows::peek() {
  for (; !rest_.empty(); skip_line()) {
    const std::string_view row = rest_.substr(0, rest_.find('\n'));
    if (is_comment(trim(row))) {
      comment_ = trim(trim(row).substr(1));
    } else if (row.find_first_not_of(" \t;,") != std::string_view::npos && !is_rule(row)) {
      return row;
    }
  }
  return {};
}

void Rows::skip_line() {
  if (rest_.empty()) return;
  rest_.remove_prefix(std::min(rest_.size() - 1, rest_.find('\n')) + 1);
  ++next_line_;
}

std::size_t Rows::gap_at(std::size_t i, Separator separator) const {
  if (!separator.is_spaces()) return rest_[i] == separator.letter ? 1 : 0;
  const std::size_t run = std::min(rest_.find_first_not_of(" \t", i), rest_.size()) - i;
  return run >= separator.least_run ? run : 0;
}

bool Rows::next(Separator separator, Cells& cells) {
  if (peek().empty()) return false;
  line_ = next_line_;
  cells.assign(1, "");
  bool quoted = false;
  bool is_blank = true;  // the cell so far
  std::size_t i = 0;
  for (; i < rest_.size() && (quoted || rest_[i] != '\n'); ++i) {
    if (rest_[i] == '\n') ++next_line_;
    if (rest_[i] == '"' && (quoted || is_blank || rest_[i - 1] == '"')) {
      quoted = !quoted;
    } else if (const std::size_t gap = quoted ? 0 : gap_at(i, separator); gap > 0) {
      if (cells.size() == most_columns) fail(fmt::format("over the limit of {} columns", most_columns));
      cells.emplace_back();
      is_blank = true;
      i += gap - 1;
    } else {
      cells.back() += rest_[i];
      is_blank = is_blank && (rest_[i] == ' ' || rest_[i] == '\t');
    }
  }
  if (quoted) fail("a quotation mark is never closed");
  rest_.remove_prefix(std::min(i + 1, rest_.size()));
  ++next_line_;
  for (std::string& cell : cells) cell = std::string(trim(cell));
  if (separator.is_spaces()) rejoin_units(cells);
  return true;
}

Rows Rows::first_part(std::size_t bytes) const {
  Rows part = *this;
  part.rest_ = rest_.substr(0, bytes);
  return part;
}

void Rows::fail_at(std::size_t line, const std::string& cause) const {
  throw InputError(fmt::format("{}:{}: {}", *source_, line, cause));
}

}  // namespace mcqn::measurements
