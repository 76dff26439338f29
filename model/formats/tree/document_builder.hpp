#pragma once

#include <string>
#include <vector>

#include "mcqn/error.hpp"
#include "model/formats/tree/document.hpp"

namespace mcqn {

/// Assembles a document from a parser's events, and enforces the limits as it goes, so that an oversized
/// input is refused before it has been read to its end.
class DocumentBuilder {
 public:
  explicit DocumentBuilder(const std::string& source);

  bool expects_key() const { return !open_.empty() && open_.back().is_map() && !has_key_; }
  std::size_t depth() const { return open_.size(); }

  void key(std::string text, int line);
  /// These three return the finished value, which stays valid until the next call.
  const Value& scalar(std::string text, bool is_null, int line);
  const Value& copy(const Value& original, int line);
  const Value& close();
  void open(Value::Kind kind, int line);
  /// Counts a copy of the value against the limits.
  void charge(const Value& value, std::size_t level, int line);
  Value finish() { return std::move(root_); }

  [[noreturn]] void fail(int line, const std::string& cause) const;

 private:
  Value start(Value::Kind kind, int line);
  const Value& attach(Value value);
  void count(std::size_t bytes, std::size_t level, int line);

  std::shared_ptr<const std::string> source_;
  std::vector<Value> open_;
  Value root_;
  std::string key_;
  int key_line_ = 0;
  bool has_key_ = false;
  std::size_t values_ = 0;
  std::size_t bytes_ = 0;
};

class JsonSyntaxError : public InputError {
 public:
  using InputError::InputError;
};

Value parse_yaml(std::string_view text, const std::string& source);
Value parse_json(std::string_view text, const std::string& source);

}  // namespace mcqn
