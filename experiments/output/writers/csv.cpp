#include "experiments/output/writers/layout.hpp"

namespace mcqn {
namespace {

std::string field(const Cell& cell) {
  std::string text = cell.text;
  // Spreadsheets run text that begins with one of these; the apostrophe is their own way to say "text".
  const std::size_t first = text.find_first_not_of(' ');
  if (!cell.is_figure && first != std::string::npos &&
      std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos) {
    text.insert(0, 1, '\'');
  }
  if (text.find_first_of(",;\"\n") == std::string::npos) return text;
  std::string quoted = "\"";
  for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

}  // namespace

std::string csv_line(const std::vector<Cell>& cells) {
  std::string line;
  for (std::size_t i = 0; i < cells.size(); ++i) line.append(i > 0 ? "," : "").append(field(cells[i]));
  return line + "\n";
}

std::string to_csv(const Report& report) {
  std::string text;
  for (const Block& block : report.blocks) {
    const auto* table = std::get_if<Table>(&block);
    if (table == nullptr) continue;
    std::vector<Cell> titles;
    titles.reserve(table->columns.size());
    for (const Heading& column : table->columns) titles.emplace_back(full_title(column));
    text += (text.empty() ? "" : "\n") + csv_line(titles);
    for (std::vector<Cell> row : table->rows) {
      if (row.empty()) continue;
      row.resize(titles.size());
      text += csv_line(row);
    }
  }
  return text;
}

}  // namespace mcqn
