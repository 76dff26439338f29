#include "experiments/report/layout.hpp"

#include <algorithm>
#include <bit>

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
  const auto lead = static_cast<unsigned char>(text[0]);
  const int ones = std::countl_one(lead);
  const std::size_t length = std::min<std::size_t>(std::max(1, ones), text.size());
  char32_t character = lead & (0x7f >> ones);
  for (std::size_t i = 1; i < length; ++i) character = character << 6 | (text[i] & 0x3f);
  text.remove_prefix(length);
  return character;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const char32_t c = take_character(text);
    const bool combines =
        (c >= 0x300 && c < 0x370) || (c >= 0x200b && c < 0x2010) || (c >= 0xfe00 && c < 0xfe10);
    const bool wide = (c >= 0x2e80 && c < 0xa4d0) || (c >= 0xac00 && c < 0xd7a4) ||
                      (c >= 0xff01 && c < 0xff61) || c >= 0x1f300;
    width += combines ? 0 : wide ? 2 : 1;
  }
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
