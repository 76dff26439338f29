#include "model/formats/tree/document_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "model/core/limits.hpp"
#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn {
namespace {

/// In {cpu: 0,035} YAML sees cpu: 0 and a key 035 without a value.
void refuse_decimal_commas(const Value& map) {
  for (std::size_t i = 1; i < map.items.size(); ++i) {
    const Value& before = map.items[i - 1];
    const Value& item = map.items[i];
    if (item.is_null() && !item.key.empty() && is_digit(item.key[0]) && item.line == before.line &&
        plain_number(before.text)) {
      before.fail(fmt::format("'{0},{1}' has a comma; write {0}.{1} for a decimal, or {0}{1} for thousands",
                              shorten(before.text), shorten(item.key)));
    }
  }
}

/// Sorting hashes allocates once a map, where a hash table would once a key.
bool may_repeat_a_key(const Value& map) {
  std::vector<std::size_t> hashes(map.items.size());
  std::transform(map.items.begin(), map.items.end(), hashes.begin(),
                 [](const Value& item) { return std::hash<std::string>()(item.key); });
  std::sort(hashes.begin(), hashes.end());
  return std::adjacent_find(hashes.begin(), hashes.end()) != hashes.end();
}

void refuse_repeated_keys(const Value& map) {
  if (map.items.size() < 2 || !may_repeat_a_key(map)) return;
  std::unordered_map<std::string_view, int> lines;
  for (const Value& item : map.items) {
    const auto [first, fresh] = lines.emplace(item.key, item.line);
    if (!fresh)
      item.fail(fmt::format("the key is given twice, first on line {}; remove or rename one", first->second));
  }
}

/// YAML's "<<: *defaults" lends a map the entries that it lacks.
void merge_defaults(Value& map) {
  const auto found =
      std::find_if(map.items.begin(), map.items.end(), [](const Value& item) { return item.key == "<<"; });
  if (found == map.items.end()) return;
  Value lent = std::move(*found);
  auto position = map.items.erase(found) - map.items.begin();
  std::unordered_set<std::string> present;
  for (const Value& item : map.items) present.insert(item.key);
  std::vector<Value> added;
  const auto borrow = [&](Value& lender) {
    if (!lender.is_map()) lender.fail("only mappings can be merged");
    for (Value& item : lender.items) {
      if (present.insert(item.key).second) added.push_back(std::move(item));
    }
  };
  if (lent.is_list()) {
    std::for_each(lent.items.begin(), lent.items.end(), borrow);
  } else {
    borrow(lent);
  }
  map.items.insert(map.items.begin() + position, std::move_iterator(added.begin()),
                   std::move_iterator(added.end()));
}

}  // namespace

DocumentBuilder::DocumentBuilder(const std::string& source) : source_(std::make_shared<std::string>(source)) {
  root_.source = source_;
  root_.line = 1;
}

void DocumentBuilder::fail(int line, const std::string& cause) const {
  throw InputError(fmt::format("{}:{}: {}", *source_, line, cause));
}

void DocumentBuilder::count(std::size_t bytes, std::size_t level, int line) {
  bytes_ += bytes;
  if (level > limits::nesting)
    fail(line, fmt::format("nested deeper than the limit of {} levels", limits::nesting));
  if (++values_ > limits::values || bytes_ > 2 * limits::file_bytes) {
    fail(line, fmt::format("over the limit of {} values or {} MB, counting what aliases repeat",
                           limits::values, 2 * limits::file_bytes / 1'000'000));
  }
}

void DocumentBuilder::charge(const Value& value, std::size_t level, int line) {
  count(value.key.size() + value.text.size(), level, line);
  for (const Value& item : value.items) charge(item, level + 1, line);
}

void DocumentBuilder::key(std::string text, int line) {
  if (open_.back().items.size() >= limits::keys) {
    open_.back().fail(fmt::format("over the limit of {} keys in one mapping", limits::keys));
  }
  key_ = std::move(text);
  key_line_ = line;
  has_key_ = true;
}

Value DocumentBuilder::start(Value::Kind kind, int line) {
  if (expects_key()) fail(line, "a key must be a plain name");
  Value value{kind, has_key_ ? key_line_ : line, source_};
  if (has_key_) {
    value.key = std::move(key_);
  } else if (!open_.empty()) {
    value.key = open_.back().key.substr(0, limits::name_bytes);
  }
  has_key_ = false;
  count(value.key.size(), open_.size(), line);
  return value;
}

const Value& DocumentBuilder::attach(Value value) {
  if (open_.empty()) return root_ = std::move(value);
  return open_.back().items.emplace_back(std::move(value));
}

const Value& DocumentBuilder::scalar(std::string text, bool is_null, int line) {
  Value value = start(is_null ? Value::Kind::null : Value::Kind::scalar, line);
  if (!is_null) value.text = std::move(text);
  return attach(std::move(value));
}

const Value& DocumentBuilder::copy(const Value& original, int line) {
  Value value = start(original.kind, line);
  charge(original, open_.size(), line);
  value.text = original.text;
  value.items = original.items;
  return attach(std::move(value));
}

void DocumentBuilder::open(Value::Kind kind, int line) { open_.push_back(start(kind, line)); }

const Value& DocumentBuilder::close() {
  Value value = std::move(open_.back());
  open_.pop_back();
  if (value.is_map()) {
    refuse_decimal_commas(value);
    refuse_repeated_keys(value);
    merge_defaults(value);
  }
  return attach(std::move(value));
}

}  // namespace mcqn
