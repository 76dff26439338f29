#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mcqn {

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view trim(std::string_view text);

/// ASCII letters in lower case.
std::string lower(std::string_view text);

/// Whether two keywords are the same but for case and the choice among '-', '_' and ' '.
bool same_keyword(std::string_view a, std::string_view b);

std::string join(const std::vector<std::string>& words, std::string_view separator);

std::vector<std::string> split(std::string_view text, char separator);

/// "1 row" or "2 rows".
std::string counted(std::size_t count, std::string_view noun);

/// The user's text made fit for a message: cut to about `most` bytes, control characters replaced.
std::string shorten(std::string_view text, std::size_t most = 60);

/// "did you mean 'x'?" if a choice is close to the word, else "expected one of a, b, c".
std::string suggest(std::string_view word, const std::vector<std::string>& choices);

}  // namespace mcqn
