#pragma once

#include <string>
#include <string_view>

namespace mcqn {

/// Throws InputError if YAML or JSON text plainly holds more values than the limit. It only counts
/// separators, which is far quicker than parsing up to the limit. What it lets through is counted
/// exactly while it is parsed.
void refuse_too_many_values(std::string_view text, const std::string& source);

}  // namespace mcqn
