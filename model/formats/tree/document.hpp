#pragma once

#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mcqn {

/// A value of a YAML or JSON document that knows where it was written. Its accessors throw InputError,
/// naming file, line and cause.
struct Value {
  enum class Kind { null, scalar, list, map };

  Kind kind = Kind::null;
  int line = 0;  ///< 0 where the source has no lines, as on the command line.
  std::shared_ptr<const std::string> source;
  std::string key;  ///< Under which it stands in a map; in a list, the list's key.
  std::string text;
  std::vector<Value> items;
  bool is_json_object = false;  ///< Other tools need not keep the order of its keys.

  bool is_null() const { return kind == Kind::null; }
  bool is_scalar() const { return kind == Kind::scalar; }
  bool is_list() const { return kind == Kind::list; }
  bool is_map() const { return kind == Kind::map; }

  /// "file:line".
  std::string place() const;
  [[noreturn]] void fail(const std::string& cause) const;

  const std::string& as_text() const;
  double as_number() const;
  double as_time() const;
  double as_rate() const;
  int as_int() const;
  bool as_bool() const;
  /// The index of the choice that the text names, whatever its case.
  std::size_t as_choice(const std::vector<std::string>& choices) const;
  /// The entries of a map; null is an empty map.
  const std::vector<Value>& as_map() const;
  /// The items of a list; a scalar is a list of one.
  std::vector<const Value*> as_list() const;

  /// The entry under a keyword, whatever its case; null if it is absent.
  const Value* find(std::string_view keyword) const;
  const Value& require(std::string_view keyword) const;
  /// Refuses a map that has any other key, or one of these twice or without a value.
  void allow(std::initializer_list<std::string_view> keywords) const;
};

/// Parses UTF-8 text as JSON if the source's name ends in .json or the text is plainly JSON, else as YAML.
Value parse_document(std::string_view text, const std::string& source);

/// The keys that a path names, which may themselves hold dots.
std::vector<std::string> keys_along(const Value& document, std::string_view path);

/// Applies PATH=VALUE. An empty or null value removes the key.
void apply_setting(Value& document, const std::string& setting);

}  // namespace mcqn
