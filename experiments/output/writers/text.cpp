#include <algorithm>

#include "experiments/output/writers/layout.hpp"
#include "model/support/overloaded.hpp"
#include "model/support/words.hpp"

namespace mcqn {
namespace {

constexpr std::size_t gap = 2;
constexpr std::size_t page_width = 100;

std::string repeat(std::string_view piece, std::size_t count) {
  std::string text;
  for (; count > 0; --count) text += piece;
  return text;
}

std::string pad(const std::string& text, std::size_t width, bool flush_right) {
  const std::string blanks(width - std::min(width, display_width(text)), ' ');
  return flush_right ? blanks + text : text + blanks;
}

std::string end_line(std::string line) { return line.erase(line.find_last_not_of(' ') + 1) + "\n"; }

std::string wrap(const std::string& text, const std::string& lead) {
  std::string lines;
  std::string line = lead;
  for (const std::string& word : split(text, ' ')) {
    if (line.size() > lead.size() && display_width(line + word) > page_width) {
      lines += end_line(line);
      line.assign(lead.size(), ' ');
    }
    line += word + " ";
  }
  return lines + end_line(line);
}

class TextTable {
 public:
  explicit TextTable(const Table& table) : table_(table), spans_(group_spans(table)) {
    for (std::size_t i = 0; i < table.columns.size(); ++i) {
      flush_right_.push_back(holds_figures(table, i));
      widths_.push_back(display_width(table.columns[i].title));
      for (const auto& row : table.rows) widths_[i] = std::max(widths_[i], display_width(shown(row, i)));
    }
    for (const Span& span : spans_) {
      widths_[span.first] += std::max(display_width(span.group), width_of(span)) - width_of(span);
    }
  }

  std::string write() const {
    const std::size_t width = width_of({"", 0, widths_.size()});
    const std::string rule =
        repeat("─", std::min<std::size_t>(width, std::max(page_width, width - widths_.back() + 20))) + "\n";
    std::string text = (table_.caption.empty() ? "" : wrap(table_.caption, "")) + rule;
    std::string groups;
    for (const Span& span : spans_) {
      const std::size_t indent = (width_of(span) - display_width(span.group)) / 2;
      groups += pad(std::string(indent, ' ') + span.group, width_of(span) + gap, false);
    }
    if (!spans_.empty()) text += end_line(groups);
    std::vector<Cell> titles;
    titles.reserve(table_.columns.size());
    for (const Heading& column : table_.columns) titles.emplace_back(column.title);
    text += line(titles) + rule;
    for (const auto& row : table_.rows) text += row.empty() ? rule : line(row);
    return text + rule;
  }

 private:
  static std::string shown(const std::vector<Cell>& row, std::size_t column) {
    const Cell cell = cell_at(row, column);
    return cell.text + std::string(sign_of(cell.mark));
  }

  std::size_t width_of(const Span& span) const {
    std::size_t width = gap * (span.count - 1);
    for (std::size_t i = 0; i < span.count; ++i) width += widths_[span.first + i];
    return width;
  }

  std::string line(const std::vector<Cell>& row) const {
    std::string text;
    for (std::size_t i = 0; i < widths_.size(); ++i)
      text += pad(shown(row, i), widths_[i], flush_right_[i]) + std::string(gap, ' ');
    return end_line(text);
  }

  const Table& table_;
  std::vector<Span> spans_;
  std::vector<std::size_t> widths_;
  std::vector<bool> flush_right_;
};

}  // namespace

std::string to_text(const Report& report) {
  std::string text = report.title + "\n";
  const Overloaded write{[](const Section& section) {
                           return section.title + "\n" + repeat("═", display_width(section.title)) + "\n";
                         },
                         [](const Paragraph& paragraph) { return wrap(paragraph.text, ""); },
                         [](const Table& table) { return TextTable(table).write(); },
                         [](const Link& link) { return link.text + ": " + link.file + "\n"; },
                         [](const Figure&) { return std::string(); },
                         [](const List& list) {
                           std::string lines;
                           for (const std::string& item : list.items) lines += wrap(item, "- ");
                           return lines;
                         }};
  for (const Block& block : report.blocks) {
    if (const std::string part = std::visit(write, block); !part.empty()) text += "\n" + part;
  }
  return text;
}

}  // namespace mcqn
