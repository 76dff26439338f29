#include "model/formats/tree/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mcqn/error.hpp"
#include "model/core/limits.hpp"
#include "model/formats/tree/document_builder.hpp"
#include "model/formats/tree/value_count.hpp"
#include "model/support/files.hpp"
#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn {
namespace {

double parse_at(const Value& value, double (*parse)(std::string_view)) {
  const std::string& text = value.as_text();
  try {
    return parse(text);
  } catch (const InputError& error) {
    value.fail(error.what());
  }
}

}  // namespace

std::string Value::place() const {
  const std::string name = source ? *source : "input";
  return line > 0 ? fmt::format("{}:{}", name, line) : name;
}

void Value::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}: {}{}{}", place(), shorten(key), key.empty() ? "" : ": ", cause));
}

const std::string& Value::as_text() const {
  if (is_null()) fail("a value is missing");
  if (!is_scalar()) fail(fmt::format("expected a single value, not a {}", is_list() ? "list" : "mapping"));
  return text;
}

double Value::as_number() const { return parse_at(*this, parse_number); }

double Value::as_time() const { return parse_at(*this, parse_time); }

double Value::as_rate() const { return parse_at(*this, parse_rate); }

int Value::as_int() const {
  const double number = as_number();
  if (number != std::floor(number)) fail(fmt::format("'{}' is not a whole number", shorten(text)));
  if (std::abs(number) > limits::count)
    fail(fmt::format("'{}' is over the limit of {}", shorten(text), limits::count));
  return static_cast<int>(number);
}

bool Value::as_bool() const { return as_choice({"false", "true", "no", "yes"}) % 2 == 1; }

std::size_t Value::as_choice(const std::vector<std::string>& choices) const {
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (same_keyword(trim(as_text()), choices[i])) return i;
  }
  fail(fmt::format("unknown value '{}'; {}", shorten(text), suggest(text, choices)));
}

const std::vector<Value>& Value::as_map() const {
  if (is_scalar()) {
    fail(fmt::format("expected 'key: value' pairs, not '{}'{}", shorten(text),
                     text.find(':') != std::string::npos ? "; put a space after the colon" : ""));
  }
  if (is_list()) fail("expected 'key: value' pairs, not a list");
  return items;
}

std::vector<const Value*> Value::as_list() const {
  if (is_scalar()) return {this};
  if (!is_list()) fail("expected a list, such as [a, b]");
  std::vector<const Value*> list;
  list.reserve(items.size());
  for (const Value& item : items) list.push_back(&item);
  return list;
}

const Value* Value::find(std::string_view keyword) const {
  for (const Value& item : as_map()) {
    if (same_keyword(item.key, keyword)) return &item;
  }
  return nullptr;
}

const Value& Value::require(std::string_view keyword) const {
  const Value* found = find(keyword);
  if (found == nullptr) fail(fmt::format("'{}' is missing", keyword));
  return *found;
}

void Value::allow(std::initializer_list<std::string_view> keywords) const {
  for (const Value& item : as_map()) {
    const auto names_it = [&](std::string_view keyword) { return same_keyword(item.key, keyword); };
    if (std::none_of(keywords.begin(), keywords.end(), names_it)) {
      const bool lacks_space = item.key.find(':') != std::string::npos;
      throw InputError(fmt::format("{}: unknown key '{}'{}; {}", item.place(), shorten(item.key),
                                   key.empty() ? "" : " in '" + shorten(key) + "'",
                                   lacks_space ? "put a space after the colon"
                                               : suggest(item.key, {keywords.begin(), keywords.end()})));
    }
    if (const Value* first = find(item.key); first != &item) {
      item.fail(fmt::format("the key is given twice, first on line {}; remove one", first->line));
    }
  }
}

Value parse_document(std::string_view text, const std::string& source) {
  refuse_too_many_values(text, source);
  const std::string_view content = trim(text);
  const bool braced = content.starts_with('{');
  if (!braced || (extension_of(source) != ".json" && !trim(content.substr(1)).starts_with('"'))) {
    return parse_yaml(text, source);
  }
  try {
    return parse_json(text, source);
  } catch (const JsonSyntaxError&) {
    if (extension_of(source) == ".json") throw;
    return parse_yaml(text, source);
  }
}

}  // namespace mcqn
