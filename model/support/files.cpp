#include "model/support/files.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "mcqn/error.hpp"
#include "model/core/limits.hpp"
#include "model/support/words.hpp"

namespace mcqn {
namespace {

namespace fs = std::filesystem;

struct CloseFile {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, CloseFile>;

[[noreturn]] void fail(const std::string& path, const char* action, int code) {
  throw InputError(fmt::format("{}: cannot {}: {}", path, action, std::generic_category().message(code)));
}

/// Writes to `target`; messages name `path`.
void write_parts(const fs::path& target, const std::string& path,
                 const std::function<void(const WritePart&)>& produce, bool to_disk) {
  const File file(std::fopen(target.c_str(), "wb"));
  if (!file) fail(path, "write", errno);
  produce([&](std::string_view part) {
    if (std::fwrite(part.data(), 1, part.size(), file.get()) != part.size()) fail(path, "write", errno);
  });
  if (std::fflush(file.get()) != 0 || (to_disk && fsync(fileno(file.get())) != 0)) fail(path, "write", errno);
}

}  // namespace

std::string read_file(const std::string& path) {
  const File opened(path == "-" ? nullptr : std::fopen(path.c_str(), "rb"));
  std::FILE* file = path == "-" ? stdin : opened.get();
  if (file == nullptr) fail(path, "read", errno);
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (std::feof(file) == 0) {
    const std::size_t count = std::fread(block.data(), 1, block.size(), file);
    if (std::ferror(file) != 0) fail(path, "read", errno);
    bytes.append(block.data(), count);
    if (bytes.size() > limits::file_bytes) {
      throw InputError(
          fmt::format("{}: the file is over the limit of {} MB", path, limits::file_bytes / 1'000'000));
    }
  }
  return bytes;
}

void write_file(const std::string& path, std::string_view content) {
  write_file_in_parts(path, [&](const WritePart& write) { write(content); });
}

void write_file_in_parts(const std::string& path, const std::function<void(const WritePart&)>& produce) {
  std::error_code error;
  if (fs::is_other(fs::status(path, error))) {  // a device or pipe must not be replaced
    write_parts(path, path, produce, false);
    return;
  }
  const fs::path target = fs::weakly_canonical(fs::absolute(path), error);
  if (!error) fs::create_directories(target.parent_path(), error);
  if (error) fail(path, "write", error.value());
  const fs::path draft = fmt::format("{}.{}.part", target.string(), getpid());
  try {
    write_parts(draft, path, produce, true);
    if (std::rename(draft.c_str(), target.c_str()) != 0) fail(path, "write", errno);
  } catch (...) {
    fs::remove(draft, error);
    throw;
  }
}

std::string path_beside(const std::string& from, const std::string& path) {
  return (fs::path(from).parent_path() / path).string();
}

std::string stem_of(const std::string& path) { return fs::path(path).stem().string(); }

std::string extension_of(const std::string& path) { return lower(fs::path(path).extension().string()); }

}  // namespace mcqn
