#include "model/formats/measurements/measurements.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "mcqn/error.hpp"
#include "model/core/limits.hpp"
#include "model/formats/measurements/marks.hpp"
#include "model/formats/measurements/summaries.hpp"
#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn::measurements {
namespace {

/// The rows of one kind that were left out.
struct Omission {
  const char* kind;
  std::size_t count = 0;
  std::size_t first_line = 0;

  void add(const Rows& rows) {
    if (count++ == 0) first_line = rows.line();
  }
};

class ColumnReader {
 public:
  ColumnReader(std::string_view text, const std::string& source, const Choices& choices)
      : rows_(text, source),
        unit_(choices.unit.empty() ? std::nullopt : std::optional(parse_time_unit(choices.unit))),
        layout_(find_layout(rows_, choices)),
        marks_(layout_, choices.decimal),
        summaries_(layout_, choices.has_summary),
        unit_column_(std::ranges::find_if(layout_.header, heads_units) - layout_.header.begin()) {}

  Column read() {
    column_.warnings = layout_.warnings;
    for (Cells cells; rows_.next(layout_.separator, cells);) {
      while (cells.size() > layout_.columns && cells.back().empty()) cells.pop_back();
      read_row(cells);
    }
    if (column_.seconds.empty()) {
      if (footer_.count > 0) rows_.fail_at(footer_.first_line, footer_fault_);
      rows_.fail("there are no measurements");
    }
    marks_.resolve(rows_, column_.seconds);
    summaries_.remove(rows_, column_);
    report_omissions();
    check_times_of_day();
    return std::move(column_);
  }

 private:
  static bool heads_units(const std::string& heading) {
    return same_keyword(heading, "unit") || same_keyword(heading, "units");
  }

  void read_row(const Cells& cells) {
    if (cells == layout_.header && !is_meant_as_time(cells[layout_.column])) return headers_.add(rows_);
    // Between spaces an empty cell leaves no trace, so the others may have moved.
    const bool is_misshapen =
        cells.size() > layout_.columns || (layout_.separator.is_spaces() && cells.size() < layout_.columns);
    const bool has_cell = !is_misshapen && cells.size() > layout_.column;
    const bool is_cut_short = !is_misshapen && !has_cell && (cells.size() > 1 || plain_number(cells[0]));
    if (is_cut_short || (has_cell && is_missing(cells[layout_.column]))) return missing_.add(rows_);
    if (!has_cell) {
      return pass_over(cells, fmt::format("{}, where the first row has {}{}", counted(cells.size(), "column"),
                                          layout_.columns,
                                          layout_.separator.letter == ',' && is_misshapen
                                              ? "; decimal commas need semicolons between columns"
                                              : ""));
    }
    CellTime time;
    try {
      time = read_time(cells[layout_.column], unit_);
    } catch (const InputError& error) {
      return pass_over(cells, error.what());
    }
    add(cells, time);
  }

  /// A row without a time is a fault, unless it is a summary or words below the table, such as "(3 rows)".
  void pass_over(const Cells& cells, const std::string& fault) {
    if (summaries_.is_labelled(cells)) return unread_summaries_.add(rows_);
    const bool is_words = !is_meant_as_time(cells[0]) &&
                          (layout_.columns > 1 || cells[0].find(' ') != std::string::npos) &&
                          (layout_.separator.is_spaces() || cells.size() < layout_.columns ||
                           (layout_.columns == 1 && cells.size() == 1));
    if (!is_words) rows_.fail(fault);
    if (footer_.count == 0) footer_fault_ = fault;
    footer_.add(rows_);
  }

  void add(const Cells& cells, const CellTime& time) {
    if (footer_.count > 0) rows_.fail_at(footer_.first_line, footer_fault_);
    if (column_.seconds.size() == limits::measurements)
      rows_.fail(fmt::format("over the limit of {} measurements", limits::measurements));
    const std::string& cell = cells[layout_.column];
    if (!unit_ && is_bare(cell)) {
      check_unit(layout_.unit, "the text above them");
      if (unit_column_ < std::min(cells.size(), layout_.header.size()))
        check_unit(cells[unit_column_], "the column of units");
    }
    is_clock_ = is_clock_ && is_clock_time(cell);
    marks_.note(rows_, cells, time, column_.seconds.size());
    summaries_.note(rows_, cells);
    column_.seconds.push_back(time.seconds);
  }

  void check_unit(const std::string& unit, const char* place) const {
    if (unit.empty() || !is_time_unit(unit) || parse_time_unit(unit) == 1) return;
    rows_.fail(fmt::format("bare numbers are seconds, but {1} says '{0}'; add 'unit: {0}', or 'unit: s'",
                           unit, place));
  }

  void report_omissions() {
    for (const Omission* omission : {&missing_, &unread_summaries_, &headers_, &footer_}) {
      if (omission->count == 0) continue;
      column_.warnings.push_back(fmt::format("{}:{}: left out {}{}; {} kept", rows_.source(),
                                             omission->first_line, counted(omission->count, omission->kind),
                                             omission->count > 1 ? ", from this line on" : "",
                                             counted(column_.seconds.size(), "measurement")));
    }
  }

  void check_times_of_day() {
    const std::vector<double>& seconds = column_.seconds;
    if (!is_clock_ || seconds.size() < 3 || seconds[0] < 3600 || !std::ranges::is_sorted(seconds)) return;
    column_.warnings.push_back(
        rows_.source() + ": the times are read as durations, but they only rise, as times of day would");
  }

  Rows rows_;
  std::optional<double> unit_;
  Layout layout_;
  DecimalMarks marks_;
  SummaryRows summaries_;
  std::size_t unit_column_;
  Column column_;
  Omission missing_{"missing value"};
  Omission unread_summaries_{"summary row"};
  Omission headers_{"repeated header"};
  Omission footer_{"closing line"};
  std::string footer_fault_;  // which stands if a measurement follows
  bool is_clock_ = true;
};

}  // namespace

Column read_column(std::string_view text, const std::string& source, const Choices& choices) {
  return ColumnReader(text, source, choices).read();
}

}  // namespace mcqn::measurements
