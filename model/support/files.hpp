#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace mcqn {

/// The bytes of a file, or of standard input for "-". Throws InputError if it cannot be read or is over the
/// size limit.
std::string read_file(const std::string& path);

/// Writes the file whole or not at all, making its directory if need be. Throws InputError.
void write_file(const std::string& path, std::string_view content);

using WritePart = std::function<void(std::string_view)>;

/// The same for content too large to hold, which `produce` hands over part by part.
void write_file_in_parts(const std::string& path, const std::function<void(const WritePart&)>& produce);

/// `path` as seen from the directory of the file `from`.
std::string path_beside(const std::string& from, const std::string& path);

/// The file's name without directory and extension.
std::string stem_of(const std::string& path);

/// The extension with its dot, in lower case.
std::string extension_of(const std::string& path);

}  // namespace mcqn
