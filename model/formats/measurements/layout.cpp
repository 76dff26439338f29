// Each of the first lines is tried as the table's first row, with each separator, until the chosen column
// has a measurement in or below that row.

#include "model/formats/measurements/layout.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mcqn/error.hpp"
#include "model/formats/measurements/cells.hpp"
#include "model/formats/measurements/headings.hpp"
#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn::measurements {
namespace {

constexpr std::size_t most_title_lines = 50;
constexpr std::size_t sampled_rows = 6;
constexpr std::size_t sampled_bytes = 200'000;

/// The first few rows, as one separator parts them.
std::vector<Cells> sample(Rows rows, Separator separator) {
  rows.peek();
  rows = rows.first_part(sampled_bytes);
  std::vector<Cells> first;
  try {
    for (Cells cells; first.size() < sampled_rows && rows.next(separator, cells);) first.push_back(cells);
  } catch (const InputError&) {
    return first;  // if this is the layout, reading the table reports the fault
  }
  return first;
}

std::size_t filled_width(const Cells& cells) {
  return std::find_if(cells.rbegin(), cells.rend(), [](const std::string& c) { return !c.empty(); }).base() -
         cells.begin();
}

bool is_number(std::string cell) {
  std::replace(cell.begin(), cell.end(), ',', '.');
  return plain_number(cell) && is_digit(cell.back()) && cell[0] != '.';
}

/// Whether a blank line or a comment follows the next line.
bool is_set_apart(Rows rows) {
  const std::string_view line = rows.peek();
  rows.skip_line();
  const std::string_view next = rows.peek();
  return !next.empty() && next.data() - line.data() > std::ssize(line) + 1;
}

bool is_unit_row(const Cells& cells, std::size_t column) {
  if (cells.size() <= column || std::any_of(cells.begin(), cells.end(), starts_like_number)) return false;
  std::string name = cells[column];
  std::erase_if(name, [](char c) { return std::string_view("()[]").find(c) != std::string_view::npos; });
  return is_time_unit(name);
}

/// The headings that pandas gives to columns without names: 0, 1, 2, ...
bool counts_from_zero(const Cells& cells, std::size_t first) {
  for (std::size_t i = first; i < cells.size(); ++i) {
    if (cells[i] != std::to_string(i - first)) return false;
  }
  return first < cells.size();
}

class LayoutFinder {
 public:
  LayoutFinder(Rows& rows, const Choices& choices) : rows_(rows), choices_(choices) {
    if (const std::string_view first = rows_.peek();
        trim(first).starts_with("sep=")) {  // a spreadsheet's hint
      const std::string_view rest = first.substr(first.find('=') + 1);
      if (rest.empty() || !trim(rest.substr(1)).empty()) return;
      hint_ = Separator{rest[0]};
      rows_.skip_line();
    }
  }

  Layout find() {
    std::optional<Start> above;
    std::optional<Start> likeliest;
    Start start{rows_};
    for (; start.titles.size() < most_title_lines && !start.rows.peek().empty(); start.rows.skip_line()) {
      const std::vector<Separator> separators = separators_of(start.rows);
      for (const Separator separator : separators) {
        start.separator = separator;
        if (fits(start, above)) return settle(start);
      }
      start.separator = separators[0];
      const std::vector<Cells> first = sample(start.rows, start.separator);
      if (!likeliest && is_above_numbers(first))
        likeliest = above && is_faulty_measurement(start, *above, first[0]) ? *above : start;
      if (!first.empty() && is_measurement(first[0])) break;  // which must never pass for a title
      above = start;
      start.titles.emplace_back(shorten(trim(start.rows.peek()), 500));
    }
    // Nothing fits, so the likeliest reading is left to show its fault.
    return settle(likeliest.value_or(Start{rows_, separators_of(rows_)[0]}));
  }

 private:
  /// One guess at where the table begins.
  struct Start {
    Rows rows;
    Separator separator;
    std::vector<std::string> titles;
  };

  static bool is_above_numbers(const std::vector<Cells>& first) {
    return first.size() > 1 && std::any_of(first[1].begin(), first[1].end(), is_meant_as_time);
  }

  static bool is_table_of_spaces(Rows rows, Separator spaces) {
    const std::vector<Cells> first = sample(rows, spaces);
    const bool has_tab = rows.peek().find('\t') != std::string_view::npos;
    rows.skip_line();
    if (!has_tab && trim(rows.peek()).find_first_of("\t;") != std::string_view::npos) return false;
    return !first.empty() && first[0].size() > 1 &&
           std::all_of(first.begin(), first.begin() + std::min<long>(std::ssize(first), 3),
                       [&](const Cells& cells) { return cells.size() == first[0].size(); });
  }

  /// The likeliest first; never empty.
  std::vector<Separator> separators_of(Rows rows) const {
    if (hint_) return {*hint_};
    const std::vector<Cells> words = sample(rows, {' '});
    const bool is_numbers = !words.empty() && std::all_of(words[0].begin(), words[0].end(), is_number) &&
                            words[0].size() > 1;  // as "1 0,5" is
    std::vector<Separator> found;
    bool has_other_columns = false;
    for (const char letter : {'\t', ';', ',', '|'}) {
      const std::vector<Cells> first = sample(rows, {letter});
      if (first.empty() || first[0].size() < 2 || (letter == ',' && is_numbers)) continue;
      const bool is_headed = std::ranges::none_of(first[0], starts_like_number);
      if (letter == choices_.decimal && (!is_headed || choices_.column.empty())) continue;
      if (letter == '\t' && choices_.column.empty() && trim(rows.peek()).find('\t') == std::string_view::npos)
        continue;  // it only indents
      found.push_back({letter});
      has_other_columns = has_other_columns || std::any_of(first.begin() + 1, first.end(),
                                                           [](const Cells& row) { return row.size() > 1; });
    }
    const bool is_one_column = choices_.column.empty() && choices_.decimal;
    for (const Separator spaces : {Separator{' ', 2}, Separator{' '}}) {
      if (has_other_columns || is_one_column || !is_table_of_spaces(rows, spaces)) continue;
      found.push_back(spaces);
      has_other_columns = true;
    }
    // A title may hold a comma, but "0,5" without a header could be two columns.
    if (found.empty() || (!has_other_columns && !words.empty() && !starts_like_number(words[0][0])))
      found.emplace_back();
    return found;
  }

  std::optional<std::size_t> numbered_column(const Cells& first) const {
    const std::optional<double> number = plain_number(choices_.column);
    if (!number || *number < 1 || *number > static_cast<double>(first.size()) ||
        *number != static_cast<int>(*number))
      return std::nullopt;
    return static_cast<std::size_t>(*number) - 1;
  }

  std::vector<std::size_t> named_columns(const Cells& first) const {
    std::vector<std::size_t> named;
    for (std::size_t i = 0; i < first.size() && !choices_.column.empty() && !numbered_column(first); ++i) {
      if (same_keyword(first[i], choices_.column)) named.push_back(i);
    }
    return named;
  }

  std::optional<std::size_t> column_in(const Cells& first) const {
    if (choices_.column.empty())
      return filled_width(first) <= 1 ? std::optional<std::size_t>(0) : std::nullopt;
    const std::vector<std::size_t> named = named_columns(first);
    return named.empty() ? numbered_column(first) : named[0];
  }

  bool is_measurement(const Cells& cells) const {
    if (choices_.column.empty()) return std::all_of(cells.begin(), cells.end(), is_meant_as_time);
    const std::optional<std::size_t> column = numbered_column(cells);
    return column && is_meant_as_time(cells[*column]);
  }

  bool is_header(const std::vector<Cells>& first, std::size_t column) const {
    const Cells& top = first[0];
    if (!named_columns(top).empty()) return true;
    if (choices_.has_header) return *choices_.has_header;
    if (top[column].empty()) return std::none_of(top.begin(), top.end(), starts_like_number);
    if (!is_meant_as_time(top[column])) return !is_missing(top[column]);
    return column > 0 && counts_from_zero(top, 1) && has_text_over_numbers(first, column);
  }

  /// Whether another column shows that the first row is unlike those below it.
  static bool has_text_over_numbers(const std::vector<Cells>& first, std::size_t column) {
    if (column == 0 || first.size() < 2) return false;
    const std::string& corner = first[0][0];
    const auto begins_row = [&](const Cells& row) {
      return corner.empty() ? !row[0].empty() : starts_like_number(row[0]);
    };
    return std::none_of(corner.begin(), corner.end(), is_digit) &&
           std::all_of(first.begin() + 1, first.begin() + std::min<long>(std::ssize(first), 3), begins_row);
  }

  /// Rather than a header: the row holds a number, or stands right below what could head it.
  bool is_faulty_measurement(const Start& start, const Start& above, const Cells& row) const {
    const std::optional<std::size_t> column = column_in(row);
    if (!column || !named_columns(row).empty() || is_meant_as_time(row[*column])) return false;
    if (std::ranges::any_of(row, is_meant_as_time) ||
        std::ranges::any_of(split(row[*column], ' '), is_number))
      return true;
    const std::vector<Cells> title = sample(above.rows, start.separator);
    return !is_set_apart(above.rows) && !title.empty() && filled_width(title[0]) == row.size() &&
           title[0][*column].find(' ') == std::string::npos && title[0][0].find(' ') == std::string::npos;
  }

  /// A column that is chosen by number has no name to tell its header by, so the row below must be like it.
  bool is_title(const Start& start, const std::vector<Cells>& first) const {
    if (first.size() < 2 || !numbered_column(first[0])) return false;
    Rows below = start.rows;
    const bool is_apart = is_set_apart(below);
    if (!is_apart && trim(below.peek()).find(' ') == std::string_view::npos) return false;
    below.skip_line();
    const std::string line(trim(below.peek()));
    if (start.separator.is_none() && is_number(line.substr(0, line.find_last_of("0123456789") + 1)))
      return false;
    const std::vector<Separator> separators = separators_of(below);
    const char letter = separators[0].letter;
    const bool is_surer = letter == '\t' || letter == ';' || start.separator.is_none();
    return (is_surer && letter != start.separator.letter) || (is_apart && first[1].size() > first[0].size());
  }

  bool fits(const Start& start, const std::optional<Start>& above) const {
    const std::vector<Cells> first = sample(start.rows, start.separator);
    const std::optional<std::size_t> column = first.empty() ? std::nullopt : column_in(first[0]);
    if (!column) return false;
    if (!is_header(first, *column)) {
      if (!above || choices_.has_header == false) return true;
      const std::vector<Cells> title = sample(above->rows, start.separator);
      return title.empty() || title[0].size() <= *column ||
             is_title(*above, sample(above->rows, above->separator));
    }
    if (is_title(start, first) || (above && is_faulty_measurement(start, *above, first[0]))) return false;
    const std::size_t below = first.size() > 1 && is_unit_row(first[1], *column) ? 2 : 1;
    if (first.size() <= below) return false;
    const Cells& row = first[below];
    if (row.size() <= *column) return !named_columns(first[0]).empty() && starts_like_number(row[0]);
    if (start.separator.is_spaces() && row.size() != first[0].size()) return false;
    return is_meant_as_time(row[*column]) ||
           (is_missing(row[*column]) &&
            (!row[*column].empty() || !named_columns(first[0]).empty() || starts_like_number(row[0])));
  }

  std::size_t require_column(const Cells& first, Separator separator, const Rows& rows) const {
    if (named_columns(first).size() > 1) {
      rows.fail(fmt::format("{} columns are headed '{}'; give its number", named_columns(first).size(),
                            shorten(choices_.column)));
    }
    if (const std::optional<std::size_t> column = column_in(first)) return *column;
    if (!choices_.column.empty()) {
      rows.fail(fmt::format("there is no column '{}' in this row; {}", shorten(choices_.column),
                            suggest(choices_.column, first)));
    }
    rows.fail(fmt::format("'{}' has {} columns; choose one with 'column:'{}",
                          shorten(join(first, {&separator.letter, 1})), first.size(),
                          separator.letter == ',' ? ", or add 'decimal: comma' if these are decimal commas"
                          : separator.is_spaces() ? ", or add 'decimal: point' or 'decimal: comma' if the "
                                                    "spaces group thousands"
                                                  : ""));
  }

  /// A first row of numbers may still be a header.
  void weigh_first_row(const std::vector<Cells>& first, const Rows& rows, Layout& layout) const {
    const std::string& cell = first[0][layout.column];
    if (choices_.has_header || !is_meant_as_time(cell)) return;
    const std::string doubt = fmt::format(
        "'{}' may be a heading or a measurement; add 'header: true' for the first, or 'header: "
        "false' for the second",
        shorten(cell));
    if (has_text_over_numbers(first, layout.column) && starts_like_number(first[1][0])) rows.fail(doubt);
    const bool is_followed = first.size() > 1 && first[0].size() > 1 && first[1][0] == "1";  // as ids are
    if (counts_from_zero(first[0], 0) && !is_followed)
      layout.warnings.push_back(fmt::format("{}:{}: kept, but {}", rows.source(), rows.line(), doubt));
  }

  /// Without a header, "0,5 GET" could be split at the comma or at the space.
  void weigh_commas(const Start& start, const Rows& rows, Layout& layout) const {
    if (start.separator.letter != ',' || choices_.decimal || !is_table_of_spaces(start.rows, {' '})) return;
    const Cells words = sample(start.rows, {' '})[0];
    const auto doubtful = std::ranges::find_if(words, [](const std::string& word) {
      return word.find(',') != std::string::npos && is_number(word);
    });
    if (doubtful == words.end()) return;
    layout.warnings.push_back(fmt::format(
        "{}:{}: the comma in '{}' is taken to part two columns; add 'decimal: point' if it does, or "
        "'decimal: comma' if it marks decimals",
        rows.source(), rows.line(), shorten(*doubtful)));
  }

  /// NumPy and gnuplot write the header as a comment.
  static std::string unit_in_comment(const Rows& rows, const Layout& layout) {
    const std::vector<Cells> comment =
        sample(Rows(rows.comment(), rows.source()), layout.columns > 1 ? layout.separator : Separator{' '});
    if (comment.empty()) return "";
    if (layout.columns == 1) return comment[0].size() <= 4 ? unit_in_title(rows.comment()) : "";
    return comment[0].size() == layout.columns ? unit_in_heading(comment[0][layout.column]) : "";
  }

  Layout settle(const Start& start) {
    rows_ = start.rows;
    Rows below = start.rows;
    Cells top;
    if (!below.next(start.separator, top)) below.fail("there are no measurements");
    std::vector<Cells> first = sample(below, start.separator);
    first.insert(first.begin(), top);
    Layout layout{start.separator, top.size(), require_column(top, start.separator, below)};
    if (!start.titles.empty()) {
      layout.warnings.push_back(fmt::format("{}: left out what stands above the table on line {}: '{}'",
                                            below.source(), below.line(),
                                            shorten(join(start.titles, " / "))));
    }
    if (is_header(first, layout.column)) {
      layout.header = top;
      layout.unit = unit_in_heading(top[layout.column]);
      if (first.size() > 1 && is_unit_row(first[1], layout.column)) {
        layout.unit = unit_in_heading("in " + first[1][layout.column]);
        below.next(start.separator, top);
      }
      rows_ = below;
    } else {
      weigh_first_row(first, below, layout);
      weigh_commas(start, below, layout);
      layout.unit = unit_in_comment(below, layout);
    }
    for (const std::string& title : start.titles) {
      if (layout.unit.empty()) layout.unit = unit_in_title(title);
    }
    return layout;
  }

  Rows& rows_;
  const Choices& choices_;
  std::optional<Separator> hint_;
};

}  // namespace

Layout find_layout(Rows& rows, const Choices& choices) { return LayoutFinder(rows, choices).find(); }

}  // namespace mcqn::measurements
