#include "model/read/measurements.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "mcqn/error.hpp"
#include "model/limits.hpp"
#include "model/text/quantity.hpp"
#include "model/text/words.hpp"

namespace mcqn {
namespace {

constexpr char no_separator = '\n';
constexpr std::size_t most_columns = 10'000;

bool starts_like_number(std::string_view cell) {
  // These mark a missing measurement, not a heading.
  if (std::string_view(" nan inf -inf na n/a null ").find(" " + lower(cell) + " ") != std::string_view::npos)
    return true;
  const std::size_t first = cell.find_first_not_of("+-.,");
  return first != std::string_view::npos && is_digit(cell[first]);
}

/// "1,234" may be a thousand and more, or one and a bit.
bool could_be_thousands(std::string_view cell) {
  const std::size_t comma = cell.find(',');
  return comma >= 1 && comma <= 3 && cell[0] != '0' && cell.size() == comma + 4 &&
         std::count_if(cell.begin(), cell.end(), is_digit) == std::ssize(cell) - 1;
}

/// Hands out the rows of a table, skipping blank lines and comments.
class Rows {
 public:
  Rows(std::string_view text, const std::string& source) : rest_(text), source_(source) {}

  /// The text of the next row, which is not consumed.
  std::string_view peek() {
    while (!rest_.empty()) {
      const std::string_view row = rest_.substr(0, rest_.find('\n'));
      if (row.find_first_not_of(" \t;,") != std::string_view::npos && !trim(row).starts_with('#')) return row;
      skip_line();
    }
    return {};
  }

  void skip_line() {
    rest_.remove_prefix(std::min(rest_.size() - 1, rest_.find('\n')) + 1);
    ++next_line_;
  }

  bool next(char separator, std::vector<std::string>& cells) {
    if (peek().empty()) return false;
    line_ = next_line_;
    cells.assign(1, "");
    bool quoted = false;
    std::size_t i = 0;
    for (; i < rest_.size() && (quoted || rest_[i] != '\n'); ++i) {
      if (rest_[i] == '\n') ++next_line_;
      if (rest_[i] == '"' && (quoted || trim(cells.back()).empty() || rest_[i - 1] == '"')) {
        quoted = !quoted;
      } else if (rest_[i] == separator && !quoted) {
        if (cells.size() == most_columns) fail(fmt::format("over the limit of {} columns", most_columns));
        cells.emplace_back();
      } else {
        cells.back() += rest_[i];
      }
    }
    if (quoted) fail("a quotation mark is never closed");
    rest_.remove_prefix(std::min(i + 1, rest_.size()));
    ++next_line_;
    for (std::string& cell : cells) cell = std::string(trim(cell));
    return true;
  }

  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}:{}: {}", source_, line_, cause));
  }

 private:
  std::string_view rest_;
  const std::string& source_;
  std::size_t line_ = 1;
  std::size_t next_line_ = 1;
};

char find_separator(Rows& rows, const ColumnChoice& choice) {
  const std::string_view first = trim(rows.peek());
  if (first.size() == 5 && first.starts_with("sep=")) {  // a spreadsheet's hint
    rows.skip_line();
    return first[4];
  }
  std::string bare;
  bool quoted = false;
  for (const char c : first) {
    if (c == '"') quoted = !quoted;
    if (!quoted) bare += c;
  }
  for (const char separator : {'\t', ';', ','}) {
    if (bare.find(separator) != std::string::npos && separator != choice.decimal) return separator;
  }
  return no_separator;
}

std::size_t find_column(const std::vector<std::string>& first, const ColumnChoice& choice, const Rows& rows) {
  if (choice.column.empty()) {
    if (std::all_of(first.begin() + 1, first.end(), [](const std::string& cell) { return cell.empty(); }))
      return 0;
    rows.fail(
        fmt::format("'{}' has {} columns; choose one with 'column:', or add 'decimal: comma' if these are "
                    "decimal commas",
                    shorten(join(first, ",")), first.size()));
  }
  const auto is_chosen = [&](const std::string& heading) { return same_keyword(heading, choice.column); };
  const auto matches = std::count_if(first.begin(), first.end(), is_chosen);
  const std::optional<double> number = plain_number(choice.column);
  if (number && *number >= 1 && *number <= static_cast<double>(first.size()) &&
      *number == static_cast<int>(*number)) {
    return static_cast<std::size_t>(*number) - 1;
  }
  if (matches == 1) return std::find_if(first.begin(), first.end(), is_chosen) - first.begin();
  if (matches > 1)
    rows.fail(fmt::format("{} columns are headed '{}'; give its number", matches, shorten(choice.column)));
  rows.fail(
      fmt::format("there is no column '{}' in the first row (put # before any title above the header); {}",
                  shorten(choice.column), suggest(choice.column, first)));
}

bool names_a_summary(const std::string& cell) {
  constexpr std::string_view words = "|total|totals|grand total|sum|mean|average|summe|gesamt|";
  return words.find("|" + lower(cell.ends_with(':') ? cell.substr(0, cell.size() - 1) : cell) + "|") !=
         std::string_view::npos;
}

/// Whether the last row is a spreadsheet's total. Among a few small numbers, one may be the others' sum by
/// chance.
bool ends_in_a_total(const std::vector<double>& values, const std::vector<std::string>& last_row) {
  const double others = std::accumulate(values.begin(), values.end() - 1, 0.0);
  return std::any_of(last_row.begin(), last_row.end(), names_a_summary) ||
         (values.size() > 4 && others > 0 && std::abs(values.back() - others) < 1e-9 * others);
}

/// The unit that ends a heading such as "latency_ms" or "Wait (min)"; empty if none does, or it is seconds.
std::string unit_in(std::string_view heading) {
  const std::string_view words = heading.substr(0, heading.find_last_not_of(")] ") + 1);
  const std::size_t gap = words.find_last_of(" _-/([");
  const std::string_view unit = gap == std::string_view::npos ? words : words.substr(gap + 1);
  // Alone, a single letter is more likely a name.
  return is_time_unit(unit) && parse_time_unit(unit) != 1 && words.size() > 1 ? std::string(unit) : "";
}

/// Turns cells into seconds, and remembers what the file has shown of its decimal mark.
class CellReader {
 public:
  explicit CellReader(const ColumnChoice& choice)
      : unit_(choice.unit.empty() ? 1 : parse_time_unit(choice.unit)), decimal_(choice.decimal) {}

  double read(std::string cell) {
    const std::size_t mark = cell.find_first_of(".,");
    if (mark != std::string::npos) {
      if (decimal_.value_or(cell[mark]) != cell[mark] ||
          cell.find_first_of(".,", mark + 1) != std::string::npos) {
        throw InputError(
            fmt::format("'{}' mixes points and commas with the rest of the column", shorten(cell)));
      }
      if (!decimal_ && could_be_thousands(cell)) {
        doubtful_ = cell;
      } else {
        decimal_ = cell[mark];
      }
      cell[mark] = '.';
    }
    if (cell.empty()) throw InputError("the cell is empty; remove the row or fill it in");
    const std::optional<double> bare = plain_number(cell);
    const double seconds = bare ? *bare * unit_ : parse_time(cell);
    if (seconds < 0) throw InputError("a time cannot be negative");
    return seconds;
  }

  /// A cell whose comma nothing has shown to be decimal.
  std::string doubt() const { return decimal_ == ',' ? "" : doubtful_; }

 private:
  double unit_;
  std::optional<char> decimal_;
  std::string doubtful_;
};

}  // namespace

std::vector<double> parse_measurements(std::string_view text, const std::string& source,
                                       const ColumnChoice& choice) {
  Rows rows(text, source);
  const char separator = find_separator(rows, choice);
  std::vector<std::string> cells;
  if (!rows.next(separator, cells)) rows.fail("there are no measurements");
  const std::size_t columns = cells.size();
  const std::size_t column = find_column(cells, choice, rows);
  const bool named = !choice.column.empty() && !plain_number(choice.column);
  const bool has_header = named || !starts_like_number(cells[column]);
  const std::string unheeded_unit = has_header && choice.unit.empty() ? unit_in(cells[column]) : "";
  bool more = !has_header || rows.next(separator, cells);
  CellReader reader(choice);
  std::vector<double> seconds;
  for (; more; more = rows.next(separator, cells)) {
    while (cells.size() > columns && cells.back().empty()) cells.pop_back();
    if (cells.size() > columns || cells.size() <= column) {
      rows.fail(fmt::format("{} columns, where the first row has {}{}", cells.size(), columns,
                            separator == ',' && cells.size() > columns
                                ? "; decimal commas need semicolons between columns"
                                : ""));
    }
    if (seconds.size() == limits::measurements)
      rows.fail(fmt::format("over the limit of {} measurements", limits::measurements));
    if (!unheeded_unit.empty() && is_digit(cells[column].empty() ? ' ' : cells[column].back())) {
      rows.fail(fmt::format(
          "bare numbers are seconds, but the heading ends in '{0}'; add 'unit: {0}', or 'unit: s'",
          unheeded_unit));
    }
    try {
      seconds.push_back(reader.read(cells[column]));
    } catch (const InputError& error) {
      rows.fail(error.what());
    }
  }
  if (seconds.empty()) rows.fail("there are no measurements");
  if (ends_in_a_total(seconds, cells))
    rows.fail("the last row looks like a total or a mean; remove it, or move it up if it is a measurement");
  if (!reader.doubt().empty()) {
    rows.fail(
        fmt::format("the comma in '{}' may mark decimals or thousands; add 'decimal: comma', or remove it",
                    reader.doubt()));
  }
  return seconds;
}

}  // namespace mcqn
