#include "model/formats/measurements/statistics.hpp"

#include <algorithm>
#include <string>
#include <utility>

#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn::measurements {
namespace {

constexpr std::pair<Statistic, std::string_view> names_of_statistics[] = {
    {Statistic::sum,
     "|total|totals|all|overall|subtotal|grand total|sum|summe|gesamt|somme|totale|suma|totaal|"},
    {Statistic::mean, "|mean|average|avg|aggregated|mittelwert|durchschnitt|moyenne|promedio|gemiddelde|"},
    {Statistic::median, "|median|médiane|mediana|"},
    {Statistic::least, "|min|minimum|fastest|lowest|"},
    {Statistic::greatest, "|max|maximum|slowest|highest|"},
    {Statistic::count, "|count|n|samples|anzahl|"},
    {Statistic::spread, "|std|stdev|stddev|sd|standard deviation|variance|stderr|iqr|standardabweichung|"},
    {Statistic::percentile, "|percentile|quantile|quartile|"}};

/// "p99", "95%" or "99.9th". Only the usual ones, since "p12" is more likely an id.
bool names_a_percentile(std::string_view word) {
  const std::size_t ending = word.ends_with('%') ? 1 : word.ends_with("th") ? 2 : 0;
  if (ending == 0 && !word.starts_with('p')) return false;
  const std::string number(ending == 0 ? word.substr(1) : word.substr(0, word.size() - ending));
  return plain_number(number) &&
         (number.starts_with("99") ||
          std::string_view(" 25 50 75 90 95 98 ").find(" " + number + " ") != std::string_view::npos);
}

std::optional<Statistic> statistic_of(std::string_view words) {
  if (names_a_percentile(words)) return Statistic::percentile;
  const std::string key = "|" + std::string(words) + "|";
  for (const auto& [statistic, names] : names_of_statistics) {
    if (names.find(key) != std::string_view::npos) return statistic;
  }
  return std::nullopt;
}

}  // namespace

std::optional<Statistic> statistic_named(std::string_view label) {
  constexpr std::size_t longest = 40;
  if (label.empty() || label.size() > longest || (is_digit(label[0]) && is_digit(label.back())))
    return std::nullopt;
  const std::string text = lower(trim(label.substr(0, label.find_first_of(":=(|,;\t"))));
  if (const std::optional<Statistic> whole = statistic_of(text)) return whole;
  std::string_view first_word = std::string_view(text).substr(0, text.find(' '));
  if (first_word.ends_with('.')) first_word.remove_suffix(1);
  return first_word.size() < text.size() ? statistic_of(first_word) : std::nullopt;
}

bool looks_like_percentile(std::string_view label) {
  return label.size() > 1 && ((label.back() == '%' && is_digit(label[0])) ||
                              ((label[0] == 'p' || label[0] == 'P') && plain_number(label.substr(1))));
}

}  // namespace mcqn::measurements
