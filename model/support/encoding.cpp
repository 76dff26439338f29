#include "model/support/encoding.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "mcqn/error.hpp"

namespace mcqn {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xef\xbb\xbf";
constexpr std::string_view no_break_space = "\xc2\xa0";

bool is_printable_ascii(unsigned char byte) { return byte >= ' ' && byte < 0x80; }

/// The wide encoding that a byte-order mark shows, or the zero bytes of a first letter in ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.size() < 2) return nullptr;
  const std::string_view rest = bytes.substr(1);
  if (bytes.starts_with("\xff\xfe\0\0"sv) || (bytes[0] != 0 && rest.starts_with("\0\0\0"sv)))
    return "UTF-32LE";
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe") || rest[0] == 0) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || bytes[0] == 0) return "UTF-16BE";
  return nullptr;
}

std::optional<std::string> convert(const std::string& bytes, const char* from, const char* to) {
  iconv_t converter = iconv_open(to, from);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text;
  std::array<char, 1 << 16> block{};
  char* input = const_cast<char*>(bytes.data());  // iconv only reads it
  std::size_t unread = bytes.size();
  bool sound = true;
  while (sound && unread > 0) {
    char* output = block.data();
    std::size_t room = block.size();
    sound =
        iconv(converter, &input, &unread, &output, &room) != static_cast<std::size_t>(-1) || errno == E2BIG;
    text.append(block.data(), output);
  }
  iconv_close(converter);
  return sound ? std::optional(std::move(text)) : std::nullopt;
}

bool is_utf8(const std::string& bytes) {
  unsigned char bits = 0;
  for (const char c : bytes) bits |= c;
  // Going to UTF-16 rejects what is not Unicode, which going to UTF-8 would let through.
  return bits < 0x80 || convert(bytes, "UTF-8", "UTF-16LE");
}

std::optional<std::string> to_utf8(std::string bytes, bool& is_guessed) {
  if (const char* wide = wide_encoding(bytes)) return convert(bytes, wide, "UTF-8");
  if (is_utf8(bytes)) return bytes;
  if (bytes.starts_with(byte_order_mark)) return std::nullopt;
  is_guessed = true;
  return convert(bytes, "WINDOWS-1252", "UTF-8");
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& source, std::vector<std::string>* notes) {
  bool is_guessed = false;
  std::optional<std::string> decoded = to_utf8(std::move(bytes), is_guessed);
  if (!decoded)
    throw InputError(source + ": not text in UTF-8, UTF-16 or Windows-1252, or cut off mid-letter");
  if (is_guessed && notes != nullptr)
    notes->push_back(source +
                     " is not UTF-8, so it is read as Windows-1252; if names look wrong, save it as UTF-8");
  std::string& text = *decoded;
  std::size_t kept = 0;
  std::size_t line = 1;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::string_view rest(text.data() + i, text.size() - i);
    char letter = rest[0];
    if (is_printable_ascii(letter)) {
      text[kept++] = letter;
      continue;
    }
    if (rest.starts_with(byte_order_mark)) {
      i += byte_order_mark.size() - 1;
      continue;
    }
    if (rest.starts_with("\r\n") || rest == "\x1a") continue;  // DOS ends a file with Ctrl-Z
    if (rest.starts_with(no_break_space)) {                    // as pasted from a web page
      letter = ' ';
      ++i;
    }
    if (letter == '\r') letter = '\n';
    if (letter == '\n') ++line;
    if (static_cast<unsigned char>(letter) < ' ' && letter != '\n' && letter != '\t') {
      throw InputError(fmt::format("{}:{}: control character {:#04x}; is this a text file?", source, line,
                                   static_cast<int>(letter)));
    }
    text[kept++] = letter;
  }
  text.resize(kept);
  return std::move(text);
}

}  // namespace mcqn
