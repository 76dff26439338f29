#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mcqn::measurements {

using Cells = std::vector<std::string>;

/// What parts the cells of a row.
struct Separator {
  char letter = '\n';         ///< A line end, for a single column.
  std::size_t least_run = 1;  ///< Of spaces. Aligned columns have two, and one may then stand in a heading.

  bool is_none() const { return letter == '\n'; }
  bool is_spaces() const { return letter == ' '; }
};

/// Hands out the rows of a table, skipping blank lines, comments and rules. A copy is a bookmark.
class Rows {
 public:
  Rows(std::string_view text, const std::string& source) : rest_(text), source_(&source) {}

  /// The first line of the next row, which is not consumed; empty at the end.
  std::string_view peek();
  void skip_line();
  /// Returns false at the end.
  bool next(Separator separator, Cells& cells);
  /// The same rows, cut off after so many bytes.
  Rows first_part(std::size_t bytes) const;

  /// Of the row last handed out.
  std::size_t line() const { return line_; }
  /// The text of the last comment passed.
  std::string_view comment() const { return comment_; }
  const std::string& source() const { return *source_; }

  [[noreturn]] void fail(const std::string& cause) const { fail_at(line_, cause); }
  [[noreturn]] void fail_at(std::size_t line, const std::string& cause) const;

 private:
  /// The length of the separator that stands at `i`; 0 if none does.
  std::size_t gap_at(std::size_t i, Separator separator) const;

  std::string_view rest_;
  const std::string* source_;
  std::string_view comment_;
  std::size_t line_ = 1;
  std::size_t next_line_ = 1;
};

}  // namespace mcqn::measurements
