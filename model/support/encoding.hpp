#pragma once

#include <string>
#include <vector>

namespace mcqn {

/// Text as UTF-8 with plain line ends and spaces, from UTF-8, UTF-16 or UTF-32 (with or without a byte-order
/// mark) or Windows-1252. Throws InputError, naming `source`, if the bytes are not text.
/// No file can confirm Windows-1252, so that guess adds a warning to `notes`.
std::string decode_text(std::string bytes, const std::string& source,
                        std::vector<std::string>* notes = nullptr);

}  // namespace mcqn
