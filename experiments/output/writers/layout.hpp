#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "experiments/output/writers/report.hpp"

// What the writers share.
namespace mcqn {

struct Span {
  std::string group;
  std::size_t first = 0;
  std::size_t count = 0;
};

/// The runs of columns under one group; none if no column has a group.
std::vector<Span> group_spans(const Table& table);

/// The group and title in one, for formats with one line of headings.
std::string full_title(const Heading& heading);

bool holds_figures(const Table& table, std::size_t column);

/// The cell, or an empty one past the end of a short row.
Cell cell_at(const std::vector<Cell>& row, std::size_t column);

/// " ✓" or " ✗", or nothing.
std::string_view sign_of(Cell::Mark mark);

/// The columns that UTF-8 text takes on a terminal.
std::size_t display_width(std::string_view text);

/// Takes the first character off UTF-8 text.
char32_t take_character(std::string_view& text);

/// For HTML and SVG, in content and in attributes.
std::string escape_xml(std::string_view text);

}  // namespace mcqn
