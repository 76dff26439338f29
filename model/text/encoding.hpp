#pragma once

#include <string>

namespace mcqn {

/// Text as UTF-8 with plain line ends and spaces, from UTF-8, UTF-16 or UTF-32 (with or without a byte-order
/// mark) or Windows-1252. Throws InputError, naming `source`, if the bytes are not text.
std::string decode_text(std::string bytes, const std::string& source);

/// Whether `decode_text` has to take the bytes for Windows-1252, which no file can confirm.
bool needs_code_page(const std::string& bytes);

}  // namespace mcqn
