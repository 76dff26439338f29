#include "experiments/output/writers/layout.hpp"

#include <utf8proc.h>

#include <algorithm>

namespace mcqn {

std::vector<Span> group_spans(const Table& table) {
  std::vector<Span> spans;
  bool any = false;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const std::string& group = table.columns[i].group;
    any = any || !group.empty();
    if (spans.empty() || spans.back().group != group) spans.push_back({group, i});
    ++spans.back().count;
  }
  return any ? spans : std::vector<Span>();
}

std::string full_title(const Heading& heading) {
  return heading.group + (heading.group.empty() || heading.title.empty() ? "" : ": ") + heading.title;
}

bool holds_figures(const Table& table, std::size_t column) {
  return std::any_of(table.rows.begin(), table.rows.end(), [&](const std::vector<Cell>& row) {
    return column < row.size() && row[column].is_figure;
  });
}

Cell cell_at(const std::vector<Cell>& row, std::size_t column) {
  return column < row.size() ? row[column] : Cell();
}

std::string_view sign_of(Cell::Mark mark) {
  return mark == Cell::Mark::good ? " ✓" : mark == Cell::Mark::bad ? " ✗" : "";
}

char32_t take_character(std::string_view& text) {
  utf8proc_int32_t character = 0;
  const auto length =
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &character);
  text.remove_prefix(length > 0 ? length : 1);
  return length > 0 ? character : U'\uFFFD';
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) width += utf8proc_charwidth(static_cast<utf8proc_int32_t>(take_character(text)));
  return width;
}

std::string escape_xml(std::string_view text) {
  constexpr std::string_view special = "&<>\"";
  constexpr std::string_view entities[] = {"&amp;", "&lt;", "&gt;", "&quot;"};
  std::string escaped;
  for (const char& c : text) {
    const std::size_t which = special.find(c);
    escaped += which == std::string_view::npos ? std::string_view(&c, 1) : entities[which];
  }
  return escaped;
}

std::string write_report(const Report& report, Format format) {
  constexpr std::string (*writers[])(const Report&) = {to_text,     to_json,  to_csv,
                                                       to_markdown, to_latex, to_html};
  return writers[static_cast<std::size_t>(format)](report);
}

}  // namespace mcqn
