#include "model/formats/measurements/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "mcqn/error.hpp"
#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn::measurements {
namespace {

constexpr std::string_view digits = "0123456789";
constexpr std::size_t nowhere = std::string_view::npos;

bool is_digits(std::string_view text) { return !text.empty() && std::ranges::all_of(text, is_digit); }

/// ISO 8601's, as in PT1M30S.
bool is_iso_duration(std::string_view cell) {
  return cell.size() > 3 && cell.starts_with("PT") && is_digit(cell[2]) &&
         std::string_view("HMS").find(cell.back()) != nowhere;
}

bool is_date(std::string_view cell) {
  const std::string_view first_word = cell.substr(0, cell.find_first_of(" T"));
  return std::count(first_word.begin(), first_word.end(), '/') == 2 ||
         (std::count(first_word.begin(), first_word.end(), '-') == 2 && is_digit(cell[0]));
}

/// Whether the marks part the digits as they would thousands.
bool is_grouped(std::string_view whole, char mark) {
  if (whole.starts_with('+')) whole.remove_prefix(1);
  const std::size_t first = std::min(whole.find(mark), whole.size());
  if (first > 3 || !is_digits(whole.substr(0, first)) || whole[0] == '0') return false;
  for (std::size_t at = first; at < whole.size(); at += 4) {
    if (whole[at] != mark || whole.size() < at + 4 || !is_digits(whole.substr(at + 1, 3))) return false;
  }
  return true;
}

/// Spaces and apostrophes can only group thousands.
std::string without_plain_groups(std::string_view cell) {
  std::string text(cell);
  for (const std::string_view wide : {"\u202f", "\u2009", "\u2019"}) {
    for (auto at = text.find(wide); at != nowhere; at = text.find(wide, at))
      text.replace(at, wide.size(), " ");
  }
  const std::string whole(trim(std::string_view(text).substr(0, text.find_first_not_of("0123456789 '"))));
  for (const char mark : {' ', '\''}) {
    if (whole.find(mark) == nowhere || !is_grouped(whole, mark)) continue;
    std::string joined = whole;
    std::erase(joined, mark);
    return joined + text.substr(whole.size());
  }
  return text;
}

/// Hours, minutes and seconds, perhaps after days: "0 days 00:00:01.5" or "1.02:00:00".
double clock_seconds(std::string_view text, std::optional<double> unit) {
  std::vector<std::string> fields = split(text, ':');
  double days = 0;
  if (const std::size_t end = fields[0].find_last_of(" ."); end != nowhere && fields.size() == 3) {
    const std::string before = fields[0].substr(0, end);
    days = fields[0][end] == '.' ? parse_number(before) * 86400 : parse_time(before);
    fields[0].erase(0, end + 1);
  }
  const bool is_sound =
      fields.size() <= 3 && is_digits(fields[0]) && plain_number(fields[0]) &&
      std::all_of(fields.begin() + 1, fields.end(), [](const std::string& field) {
        return is_digits(field.substr(0, field.find('.'))) && plain_number(field).value_or(60) < 60;
      });
  if (!is_sound || (fields.size() == 3 && !is_digits(fields[1])))
    throw InputError(fmt::format("'{}' is not a time such as 00:00:01.5", shorten(text)));
  double total = 0;
  for (const std::string& field : fields) total = 60 * total + *plain_number(field);
  if (fields.size() == 3) return days + total;
  if (unit == 60) return 60 * total;
  if (unit == 1 || !is_digits(fields[1])) return total;
  throw InputError(
      fmt::format("'{}' may be minutes and seconds, or hours and minutes; add 'unit: s' for the first, or "
                  "'unit: min' for the second",
                  shorten(text)));
}

/// A sum of parts, as in 1m30s. Beside others, an m can only be minutes.
double seconds_in_parts(std::string_view text) {
  double total = 0;
  double last_unit = 1e9;
  for (std::string_view rest = text; !rest.empty();) {
    const std::size_t letters = std::min(rest.find_first_not_of("0123456789."), rest.size());
    const std::size_t end = std::min(rest.find_first_of(digits, letters), rest.size());
    const std::string name = lower(trim(rest.substr(letters, end - letters)));
    const double unit = name == "m" ? 60 : is_time_unit(name) ? parse_time_unit(name) : last_unit;
    const std::optional<double> count = plain_number(rest.substr(0, letters));
    if (!count || unit >= last_unit) throw InputError(fmt::format("'{}' is not a time", shorten(text)));
    total += *count * unit;
    last_unit = unit;
    rest.remove_prefix(end);
  }
  return total;
}

/// Of text whose only mark is a decimal point.
double seconds_in(std::string_view text, std::optional<double> unit) {
  if (const std::optional<double> bare = plain_number(text)) return *bare * unit.value_or(1);
  if (is_clock_time(text)) return clock_seconds(text, unit);
  if (is_iso_duration(text)) return seconds_in_parts(text.substr(2));
  if (is_bare(text)) return parse_number(text) * unit.value_or(1);
  const std::size_t first_unit = text.find_first_of("dhm");
  if (first_unit != nowhere && text.find_first_of(digits, first_unit) != nowhere && is_digit(text[0]))
    return seconds_in_parts(text);
  return parse_time(text);
}

CellTime read_marked(std::string text, std::optional<double> unit) {
  const std::size_t last = text.find_last_of(".,");
  const char mark = text[last];
  const std::size_t end = std::min(text.find_first_not_of(digits, last + 1), text.size());
  const bool has_exponent = end < text.size() && (text[end] == 'e' || text[end] == 'E');
  const bool may_group = !has_exponent && is_grouped(text.substr(0, end), mark);
  const char other = mark == '.' ? ',' : '.';
  std::string ungrouped = text;
  std::erase(ungrouped, mark);
  if (text.find_first_of(".,") == last) {
    text[last] = '.';
    return {seconds_in(text, unit), mark,
            may_group ? std::optional(seconds_in(ungrouped, unit)) : std::nullopt};
  }
  if (may_group) return {seconds_in(ungrouped, unit), other};
  if (!is_grouped(text.substr(0, last), other))
    throw InputError(fmt::format("'{}' is not one number", shorten(text)));
  std::erase(text, other);
  std::replace(text.begin(), text.end(), mark, '.');
  return {seconds_in(text, unit), mark};
}

CellTime read_clock(std::string text, std::optional<double> unit) {
  if (const std::size_t comma = text.find(", "); comma != nowhere) text.erase(comma, 1);  // "1 day, 0:00:01"
  std::replace(text.begin(), text.end(), ',', '.');
  return {seconds_in(text, unit)};
}

}  // namespace

bool is_missing(std::string_view cell) {
  if (cell.empty()) return true;
  if (is_digit(cell[0]) || cell.find('|') != nowhere) return false;
  constexpr std::string_view marks =
      "|nan|-nan|na|n/a|n.a.|#n/a|<na>|nat|null|(null)|none|nil|undefined|missing|\\n|-|--|–|—|?|.|#div/0!|"
      "#value!|";
  return marks.find("|" + lower(cell) + "|") != nowhere;
}

bool starts_like_number(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("+-.,");
  return first != nowhere && is_digit(cell[first]);
}

bool is_meant_as_time(std::string_view cell) {
  const std::string text = lower(cell.substr(std::min(cell.find_first_not_of("<>~='+- "), cell.size())));
  if (text == "inf" || text == "infinity" || is_iso_duration(cell)) return true;
  if (!starts_like_number(text) || is_date(text)) return false;
  // A heading or a title may begin with a number too: "95th percentile", "2024 load test".
  int other_words = 0;
  for (const std::string& word : split(text, ' ')) {
    const std::size_t letters = word.find_first_of("abcdefghijklmnopqrstuvwxyz");
    if (letters != nowhere && !is_time_unit(word.substr(letters)))
      other_words += word.ends_with("th") ? 2 : 1;
  }
  return other_words < 2 || text.find(':') != nowhere;
}

bool is_clock_time(std::string_view cell) { return cell.find(':') != nowhere; }

bool is_bare(std::string_view cell) {
  return !cell.empty() && (is_digit(cell.back()) || cell.back() == '.') && !is_clock_time(cell);
}

CellTime read_time(std::string_view cell, std::optional<double> unit) {
  constexpr std::size_t longest = 1000;
  if (cell.size() > longest) throw InputError(fmt::format("'{}' is not a time", shorten(cell)));
  // Nearly every cell is a plain number, and a file may have millions.
  if (const std::optional<double> plain = plain_number(cell); plain >= 0.0) {
    const std::size_t point = cell.find('.');
    CellTime time{*plain * unit.value_or(1), point == nowhere ? '\0' : '.'};
    if (point != nowhere && is_grouped(cell, '.'))
      time.if_grouped = std::round(*plain * 1000) * unit.value_or(1);
    return time;
  }
  const std::string text = without_plain_groups(cell);
  const CellTime time = is_clock_time(text)                   ? read_clock(text, unit)
                        : text.find_first_of(".,") == nowhere ? CellTime{seconds_in(text, unit)}
                                                              : read_marked(text, unit);
  if (time.seconds < 0) throw InputError("a time cannot be negative");
  return time;
}

const char* name_of_mark(char mark) { return mark == '.' ? "point" : "comma"; }

}  // namespace mcqn::measurements
