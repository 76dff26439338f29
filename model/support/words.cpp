#include "model/support/words.hpp"

#include <algorithm>
#include <numeric>

namespace mcqn {
namespace {

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

char keyword_letter(char c) { return c == '-' || c == ' ' ? '_' : lower_letter(c); }

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t changed = diagonal + (keyword_letter(letter) == keyword_letter(b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({changed, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  const auto first = text.find_first_not_of(" \t\r\n");
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(" \t\r\n") - first + 1);
}

std::string lower(std::string_view text) {
  std::string result(text);
  std::transform(result.begin(), result.end(), result.begin(), lower_letter);
  return result;
}

bool same_keyword(std::string_view a, std::string_view b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](char x, char y) { return keyword_letter(x) == keyword_letter(y); });
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string result;
  for (std::size_t i = 0; i < words.size(); ++i) result.append(i > 0 ? separator : "").append(words[i]);
  return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find(separator);
    parts.emplace_back(text.substr(0, end));
  }
  return parts;
}

std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count).append(" ").append(noun).append(count == 1 ? "" : "s");
}

std::string shorten(std::string_view text, std::size_t most) {
  std::size_t end = std::min(most, text.size());
  while (end > 0 && end < text.size() && (text[end] & 0xc0) == 0x80) --end;  // keep UTF-8 whole
  std::string result(text.substr(0, end));
  std::replace_if(result.begin(), result.end(), [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
  return end < text.size() ? result + "..." : result;
}

std::string suggest(std::string_view word, const std::vector<std::string>& choices) {
  constexpr std::size_t compared = 64;
  const std::string* best = nullptr;
  std::size_t fewest = std::min<std::size_t>(2 + word.size() / 4, word.size());
  for (const std::string& choice : choices) {
    const std::size_t edits =
        edit_distance(word.substr(0, compared), std::string_view(choice).substr(0, compared));
    // A letter left out is the commonest slip, so a tie goes to the longer choice.
    const bool wins_tie = best != nullptr && edits == fewest && choice.size() > best->size();
    if (edits >= fewest && !wins_tie) continue;
    best = &choice;
    fewest = edits;
  }
  if (best != nullptr) return "did you mean '" + shorten(*best) + "'?";
  return choices.empty() ? "there are none" : "expected one of " + shorten(join(choices, ", "), 400);
}

}  // namespace mcqn
