#include <fmt/format.h>

#include "experiments/output/writers/layout.hpp"
#include "model/support/overloaded.hpp"

namespace mcqn {
namespace {

constexpr std::string_view style_sheet = R"(
body { font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 96rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.6rem; } h2 { font-size: 1.2rem; margin-top: 2.2rem; }
p, li { max-width: 52rem; }
.table { overflow-x: auto; margin: 1.4rem 0; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; border-bottom: 2px solid; }
caption { white-space: nowrap; text-align: left; font-weight: 600; padding-bottom: .3rem; }
thead { border-top: 2px solid; border-bottom: 1px solid; }
th, td { padding: .12rem .42rem; text-align: left; vertical-align: top; }
td:first-child { white-space: nowrap; }
th.group { text-align: center; background: linear-gradient(#b8c0cc, #b8c0cc) bottom / 94% 1px no-repeat; }
tbody + tbody { border-top: 1px solid; }
tbody tr:hover { background: #f2f5f9; }
.figure { text-align: right; white-space: nowrap; }
.good { color: #0b6e3d; } .bad { color: #a8321a; }
figure { display: inline-block; vertical-align: top; margin: 1rem .5rem 1rem 0; max-width: min(100%, 37rem); }
svg { max-width: 100%; height: auto; }
figcaption { font-size: 13px; color: #4a5565; max-width: 36rem; }
)";

std::string element(std::string_view tag, std::string_view text) {
  return fmt::format("<{0}>{1}</{0}>\n", tag, escape_xml(text));
}

std::string html_cell(std::string_view tag, const Cell& cell, bool flush_right) {
  const std::string classes = fmt::format("{}{}", flush_right ? "figure" : "",
                                          cell.mark == Cell::Mark::none   ? ""
                                          : cell.mark == Cell::Mark::good ? " good"
                                                                          : " bad");
  return fmt::format("<{0}{1}>{2}{3}</{0}>", tag, classes.empty() ? "" : " class=\"" + classes + "\"",
                     escape_xml(cell.text), sign_of(cell.mark));
}

std::string html_table(const Table& table) {
  std::string text = "<div class=\"table\"><table>\n" +
                     (table.caption.empty() ? "" : element("caption", table.caption)) + "<thead>";
  std::string groups;
  for (const Span& span : group_spans(table)) {
    groups += fmt::format("<th colspan=\"{}\"{}>{}</th>", span.count,
                          span.group.empty() ? "" : " class=\"group\"", escape_xml(span.group));
  }
  text += groups.empty() ? "<tr>" : "<tr>" + groups + "</tr>\n<tr>";
  std::vector<bool> flush_right;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    flush_right.push_back(holds_figures(table, i));
    text += html_cell("th", table.columns[i].title, flush_right[i]);
  }
  text += "</tr></thead>\n<tbody>\n";
  for (const auto& row : table.rows) {
    text += row.empty() ? "</tbody><tbody>\n" : "<tr>";
    if (row.empty()) continue;
    for (std::size_t i = 0; i < table.columns.size(); ++i)
      text += html_cell("td", cell_at(row, i), flush_right[i]);
    text += "</tr>\n";
  }
  return text + "</tbody></table></div>\n";
}

}  // namespace

std::string to_html(const Report& report) {
  std::string text = fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, "
      "initial-scale=1\">\n{}<style>{}</style>\n</head>\n<body>\n{}",
      element("title", report.title), style_sheet, element("h1", report.title));
  const Overloaded write{
      [](const Section& section) { return element("h2", section.title); },
      [](const Paragraph& paragraph) { return element("p", paragraph.text); },
      [](const Table& table) { return html_table(table); },
      [](const Link& link) {
        return fmt::format("<p><a href=\"./{}\">{}</a></p>\n", escape_xml(link.file), escape_xml(link.text));
      },
      [](const Figure& figure) {
        return "<figure>\n" + figure.svg + element("figcaption", figure.caption) + "</figure>\n";
      },
      [](const List& list) {
        std::string items;
        for (const std::string& item : list.items) items += element("li", item);
        return "<ul>\n" + items + "</ul>\n";
      }};
  for (const Block& block : report.blocks) text += std::visit(write, block);
  return text + "</body>\n</html>\n";
}

}  // namespace mcqn
