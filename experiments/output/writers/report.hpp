#pragma once

#include <string>
#include <variant>
#include <vector>

// What the writers see. All strings are plain text; each writer escapes them for its format.
namespace mcqn {

struct Cell {
  /// A verdict on the cell, shown as a sign or colour.
  enum class Mark { none, good, bad };

  Cell(std::string words = "", Mark verdict = Mark::none) : text(std::move(words)), mark(verdict) {}
  Cell(const char* words) : text(words) {}
  /// Figures are set flush right, and are not guarded against being taken for a spreadsheet formula.
  static Cell figure(std::string digits, Mark verdict = Mark::none) {
    Cell cell(std::move(digits), verdict);
    cell.is_figure = true;
    return cell;
  }

  std::string text;
  Mark mark = Mark::none;
  bool is_figure = false;
};

struct Heading {
  std::string title;
  std::string group;  ///< Spans the neighbouring columns of the same group.
};

struct Table {
  std::string caption;
  std::vector<Heading> columns;
  std::vector<std::vector<Cell>> rows;  ///< An empty row is a rule; a short one is padded.
};

struct Section {
  std::string title;
};

struct Paragraph {
  std::string text;
};

struct List {
  std::vector<std::string> items;
};

/// HTML holds the picture itself, Markdown refers to `file` if there is one, and other formats leave it out.
struct Figure {
  std::string caption;
  std::string svg;
  std::string file;
};

/// A link to a file beside the report.
struct Link {
  std::string text;
  std::string file;
};

using Block = std::variant<Section, Paragraph, List, Table, Figure, Link>;

struct Report {
  std::string title;
  std::vector<Block> blocks;
};

enum class Format { text, json, csv, markdown, latex, html };

std::string to_text(const Report& report);
std::string to_markdown(const Report& report);
/// A whole document, whose tables use booktabs.
std::string to_latex(const Report& report);
/// One page that needs no other file.
std::string to_html(const Report& report);
/// The tables alone, with a blank line between them.
std::string to_csv(const Report& report);
/// The title and tables, each row an object keyed by its columns.
std::string to_json(const Report& report);

std::string write_report(const Report& report, Format format);

/// One line of a CSV file, with its line end.
std::string csv_line(const std::vector<Cell>& cells);

}  // namespace mcqn
