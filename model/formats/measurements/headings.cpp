#include "model/formats/measurements/headings.hpp"

#include <algorithm>
#include <vector>

#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn::measurements {
namespace {

struct Word {
  std::string text;  ///< In lower case.
  char before = 0;   ///< What parts it from the last; 0 if only a capital does.
};

bool is_capital(char c) { return c >= 'A' && c <= 'Z'; }

bool is_small(char c) { return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) >= 0x80; }

std::vector<Word> words_of(std::string_view text) {
  std::vector<Word> words;
  char last = ' ';
  for (const char c : text.substr(0, 500)) {
    if (is_capital(c) || is_small(c)) {
      if (!is_capital(last) && !is_small(last)) {
        words.push_back({"", last});
      } else if (is_capital(c) && is_small(last) && words.back().text != "m") {  // but for "mS"
        words.emplace_back();
      }
      words.back().text += lower({&c, 1});
    }
    last = c;
  }
  // "Milli seconds" and "milliSec" are one word.
  for (std::size_t i = 0; i + 1 < words.size(); ++i) {
    const std::string whole = words[i].text + words[i + 1].text;
    if (!is_time_unit(words[i + 1].text) || !is_time_unit(whole)) continue;
    words[i].text = whole;
    words.erase(words.begin() + static_cast<long>(i) + 1);
  }
  return words;
}

/// The unit of "latencyms" or "TIMEMILLIS". Any other word that ends so, such as "items", has none.
std::string_view after_name_of_time(std::string_view word) {
  for (const std::string_view name : {"time", "latency", "duration", "elapsed", "delay", "wait", "response",
                                      "service", "interval", "rtt"}) {
    const std::size_t at = word.rfind(name);
    if (at == std::string_view::npos) continue;
    const std::string_view rest = word.substr(at + name.size());
    for (const std::string_view unit : {rest, rest.substr(rest.starts_with("in") ? 2 : 0)}) {
      if (unit.size() > 1 && is_time_unit(unit)) return unit;
    }
  }
  return word;
}

/// Our name for a unit that is written out in another language; any other word as it is.
std::string_view translated(std::string_view word) {
  constexpr std::pair<std::string_view, std::string_view> stems[] = {
      {"ms", "millisek milliseconde millisecondi miliseg milisek миллисек мсек 毫秒 ミリ秒 밀리초"},
      {"µs", "mikrosek microseconde microsecondi microseg микросек 微秒 マイクロ秒 마이크로초"},
      {"nanos", "nanosek nanoseconde nanosecondi nanoseg наносек 纳秒 ナノ秒 나노초"},
      {"minutes", "minuten minutos minuti минут 分钟"}};
  for (const auto& [unit, spellings] : stems) {
    if (std::ranges::any_of(split(spellings, ' '), [&](const std::string& stem) {
          return word.find(stem) != std::string_view::npos;
        }))
      return unit;
  }
  return word == "мс"    ? "ms"
         : word == "мкс" ? "µs"
         : word == "нс"  ? "nanos"
         : word == "мин" ? "minutes"
                         : word;
}

/// "us_east", "min_latency" and "day_shift" name no unit.
bool has_other_meanings(const std::string& unit) {
  return std::string_view(" s h d us ns min day days hour minute second ").find(" " + unit + " ") !=
         std::string_view::npos;
}

std::string unit_among(const std::vector<Word>& words, bool last_is_unit) {
  for (std::size_t i = words.size(); i-- > 0;) {
    const Word& word = words[i];
    std::string unit(after_name_of_time(translated(word.text)));
    if (!is_time_unit(unit)) continue;
    const bool is_marked = word.before == '(' || word.before == '[' || (i > 0 && words[i - 1].text == "in");
    // Alone or after a small letter, a single one is more likely a name.
    const bool is_name = unit.size() == 1 && (i == 0 || word.before == 0);
    const bool follows_time =
        i > 0 && (unit == "us" || unit == "ns") && after_name_of_time(words[i - 1].text + unit) == unit;
    const bool is_last = last_is_unit && i + 1 == words.size() && !is_name;
    if (is_marked || is_last || follows_time || !has_other_meanings(unit)) return unit;
  }
  return "";
}

}  // namespace

std::string unit_in_heading(std::string_view heading) { return unit_among(words_of(heading), true); }

std::string unit_in_title(std::string_view title) { return unit_among(words_of(title), false); }

}  // namespace mcqn::measurements
