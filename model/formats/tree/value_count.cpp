#include "model/formats/tree/value_count.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "mcqn/error.hpp"
#include "model/core/limits.hpp"

namespace mcqn {

void refuse_too_many_values(std::string_view text, const std::string& source) {
  // Each value of a mapping follows a colon, and each of a list a dash or, but for the first, a comma. Commas
  // also part a mapping's entries, so those that end one do not count.
  std::size_t values = 0;
  bool has_key = false;
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    const char before = text[i - 1];
    const bool blank_follows = text[i + 1] == ' ' || text[i + 1] == '\n';
    switch (text[i]) {
      case '#':
        if (before == ' ' || before == '\n') i = std::min(text.find('\n', i), text.size());
        continue;
      case ':':
        if (!blank_follows && before != '"') continue;
        has_key = true;
        break;
      case '-':
        if (!blank_follows) continue;
        break;
      case ',':
        if (std::exchange(has_key, false)) continue;
        break;
      default:
        continue;
    }
    if (++values > limits::values) {
      throw InputError(fmt::format("{}:{}: over the limit of {} values", source,
                                   1 + std::count(text.begin(), text.begin() + i, '\n'), limits::values));
    }
  }
}

}  // namespace mcqn
