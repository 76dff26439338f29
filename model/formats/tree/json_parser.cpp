#include <fmt/format.h>

#include <iterator>
#include <nlohmann/json.hpp>

#include "model/formats/tree/document_builder.hpp"
#include "model/support/words.hpp"

namespace mcqn {
namespace {

using Json = nlohmann::json;

/// The parser reports no positions but in errors, so its input counts the lines that it hands over.
struct LineCounter {
  int next = 1;
  int of_last_token = 1;  // the parser looks one letter past a number, and that may be a line end
};

struct CountingIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char* at;
  LineCounter* lines;

  reference operator*() const { return *at; }
  bool operator==(const CountingIterator& other) const { return at == other.at; }
  CountingIterator& operator++() {
    if (*at++ == '\n') {
      ++lines->next;
    } else {
      lines->of_last_token = lines->next;
    }
    return *this;
  }
};

class JsonEvents : public nlohmann::json_sax<Json> {
 public:
  explicit JsonEvents(const std::string& source) : builder(source), source_(source) {}

  bool null() override { return scalar("", true); }
  bool boolean(bool value) override { return scalar(value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override { return scalar(std::to_string(value)); }
  bool number_unsigned(number_unsigned_t value) override { return scalar(std::to_string(value)); }
  bool number_float(number_float_t value, const string_t& /*text*/) override {
    return scalar(fmt::format("{}", value));
  }
  bool string(string_t& text) override { return scalar(std::move(text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Value::Kind::map); }
  bool start_array(std::size_t /*size*/) override { return open(Value::Kind::list); }
  bool end_object() override { return end_array(); }
  bool end_array() override {
    builder.close();
    return true;
  }
  bool key(string_t& text) override {
    builder.key(std::move(text), lines.of_last_token);
    return true;
  }
  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& error) override {
    const std::string_view message = error.what();
    const std::size_t dash = message.find(" - ");
    const std::string_view cause =
        message.substr(dash == std::string_view::npos ? message.find(']') + 2 : dash + 3);
    throw JsonSyntaxError(
        fmt::format("{}:{}: not valid JSON: {}", source_, lines.of_last_token, shorten(cause, 200)));
  }

  DocumentBuilder builder;
  LineCounter lines;

 private:
  bool scalar(std::string text, bool is_null = false) {
    builder.scalar(std::move(text), is_null, lines.of_last_token);
    return true;
  }
  bool open(Value::Kind kind) {
    builder.open(kind, lines.of_last_token);
    return true;
  }

  std::string source_;
};

void mark_objects(Value& value) {
  value.is_json_object = value.is_map();
  for (Value& item : value.items) mark_objects(item);
}

}  // namespace

Value parse_json(std::string_view text, const std::string& source) {
  JsonEvents events(source);
  const CountingIterator begin{std::to_address(text.begin()), &events.lines};
  const CountingIterator end{std::to_address(text.end()), &events.lines};
  Json::sax_parse(begin, end, &events, Json::input_format_t::json, /*strict=*/true, /*ignore_comments=*/true);
  Value document = events.builder.finish();
  mark_objects(document);
  return document;
}

}  // namespace mcqn
