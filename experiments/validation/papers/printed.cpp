#include "experiments/validation/papers/printed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mcqn/error.hpp"
#include "model/support/encoding.hpp"
#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn::papers {
namespace {

constexpr std::string_view header =
    "paper,table,case,method,measure,printed,low,high,corrected,corrected_low,corrected_high,note";

std::vector<std::string> fields_of(std::string_view line) {
  std::vector<std::string> fields(1);
  bool quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter == ',' && !quoted) {
      fields.emplace_back();
    } else {
      fields.back() += letter;
    }
  }
  for (std::string& field : fields) field = std::string(trim(field));
  return fields;
}

/// Its digits must tell how it was rounded, which those of a fraction or percentage do not.
void check_digits(const std::string& number) {
  if (!plain_number(number) || !std::isnormal(rounding_of(number)))
    throw InputError(fmt::format("'{}' is not a plain number, such as 0.25 or 2.5e8", shorten(number)));
}

PrintedCell parse_cell(std::string_view line) {
  const std::vector<std::string> fields = fields_of(line);
  if (fields.size() != 12) throw InputError(fmt::format("expected 12 fields, found {}", fields.size()));
  PrintedCell cell{
      fields[0] + "-" + fields[1], {fields[2], fields[3], fields[4]}, fields[5], fields[6], fields[7]};
  cell.note = fields[11];
  cell.scanned = cell.text();
  std::size_t correction = 8;
  for (std::string* number : {&cell.value, &cell.low, &cell.high}) {
    const std::string& corrected = fields[correction++];
    if (!corrected.empty()) *number = corrected;
    cell.is_corrected = cell.is_corrected || !corrected.empty();
    if (!number->empty() && cell.place.measure != "classification") check_digits(*number);
  }
  if (cell.low.empty() != cell.high.empty()) throw InputError("an interval needs both its ends");
  if (cell.value.empty() && cell.low.empty()) throw InputError("the cell has neither value nor interval");
  return cell;
}

}  // namespace

std::string PrintedCell::text() const {
  return low.empty() ? value : fmt::format("{}{}({}, {})", value, value.empty() ? "" : " ", low, high);
}

double rounding_of(const std::string& number) {
  const std::size_t end = std::min(number.find_first_of("eE"), number.size());
  const std::size_t point = number.find('.');
  const int decimals = point < end ? static_cast<int>(end - point - 1) : 0;
  return 0.5 * std::pow(10.0, (end < number.size() ? std::stod(number.substr(end + 1)) : 0) - decimals);
}

std::vector<PrintedCell> parse_printed(std::string_view csv, const std::string& source) {
  const std::vector<std::string> lines = split(decode_text(std::string(csv), source), '\n');
  if (trim(lines[0]) != header) throw InputError(fmt::format("{}:1: expected the header {}", source, header));
  std::vector<PrintedCell> cells;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    if (trim(lines[i]).empty()) continue;
    const std::string origin = fmt::format("{}:{}", source, i + 1);
    try {
      cells.emplace_back(parse_cell(lines[i])).origin = origin;
    } catch (const InputError& error) {
      throw InputError(origin + ": " + error.what());
    }
  }
  return cells;
}

std::string_view printed_csv() {
  return
#include "printed_csv.inc"
      ;
}

}  // namespace mcqn::papers
