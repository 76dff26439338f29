#include <fmt/format.h>
#include <yaml.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "model/core/limits.hpp"
#include "model/formats/tree/document_builder.hpp"
#include "model/support/words.hpp"

namespace mcqn {
namespace {

std::string text_of(const yaml_char_t* text) {
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

/// Feeds libyaml's events to a builder. The events stream, so limits apply before the file is read through.
class YamlParser {
 public:
  YamlParser(std::string_view text, const std::string& source) : text_(text), builder_(source) {
    yaml_parser_initialize(&parser_);
    const char* bytes = text.empty() ? "" : text.data();
    yaml_parser_set_input_string(&parser_, reinterpret_cast<const unsigned char*>(bytes), text.size());
  }
  YamlParser(const YamlParser&) = delete;
  YamlParser& operator=(const YamlParser&) = delete;
  ~YamlParser() {
    yaml_event_delete(&event_);
    yaml_parser_delete(&parser_);
  }

  Value parse() {
    while (event_.type != YAML_STREAM_END_EVENT) {
      yaml_event_delete(&event_);
      if (yaml_parser_parse(&parser_, &event_) == 0) fail_syntax();
      handle(static_cast<int>(event_.start_mark.line) + 1);
    }
    return builder_.finish();
  }

 private:
  void handle(int line) {
    switch (event_.type) {
      case YAML_SCALAR_EVENT:
        return scalar(line);
      case YAML_ALIAS_EVENT:
        return alias(line);
      case YAML_SEQUENCE_START_EVENT:
        return open(Value::Kind::list, event_.data.sequence_start.anchor, line);
      case YAML_MAPPING_START_EVENT:
        return open(Value::Kind::map, event_.data.mapping_start.anchor, line);
      case YAML_SEQUENCE_END_EVENT:
      case YAML_MAPPING_END_EVENT:
        remember(open_anchors_.back(), builder_.close(), line);
        return open_anchors_.pop_back();
      default:
        return;
    }
  }

  void begin_value(int line) {
    if (builder_.depth() == 0 && std::exchange(has_root_, true)) {
      builder_.fail(line, "a second document begins after '---'; a file holds one");
    }
  }

  void open(Value::Kind kind, const yaml_char_t* anchor, int line) {
    begin_value(line);
    builder_.open(kind, line);
    open_anchors_.push_back(text_of(anchor));
  }

  void scalar(int line) {
    const auto& data = event_.data.scalar;
    std::string text(reinterpret_cast<const char*>(data.value), data.length);
    if (builder_.expects_key()) {
      if (data.anchor != nullptr)
        remember(text_of(data.anchor), {Value::Kind::scalar, line, {}, {}, text}, line);
      return builder_.key(std::move(text), line);
    }
    const bool is_null =
        data.style == YAML_PLAIN_SCALAR_STYLE && (text.empty() || text == "~" || text == "null");
    if (is_null && builder_.depth() == 0) return;  // an empty document, as after a closing '---'
    begin_value(line);
    remember(text_of(data.anchor), builder_.scalar(std::move(text), is_null, line), line);
  }

  void alias(int line) {
    if (++aliases_ > limits::aliases)
      builder_.fail(line, fmt::format("over the limit of {} aliases", limits::aliases));
    const std::string name = text_of(event_.data.alias.anchor);
    const auto found = anchors_.find(name);
    if (found == anchors_.end()) {
      builder_.fail(line, fmt::format("the alias *{0} has no finished &{0} before it", shorten(name)));
    }
    begin_value(line);
    if (builder_.expects_key() && found->second.is_scalar()) {
      builder_.charge(found->second, 0, line);
      return builder_.key(found->second.text, line);
    }
    builder_.copy(found->second, line);
  }

  void remember(const std::string& anchor, const Value& value, int line) {
    if (anchor.empty()) return;
    builder_.charge(value, 0, line);
    anchors_[anchor] = value;
  }

  std::string_view line_at(std::size_t index) const {
    std::string_view rest = text_;
    for (; index > 0 && rest.find('\n') != std::string_view::npos; --index)
      rest.remove_prefix(rest.find('\n') + 1);
    return rest.substr(0, rest.find('\n'));
  }

  [[noreturn]] void fail_syntax() const {
    const std::size_t index =
        parser_.error == YAML_READER_ERROR
            ? std::count(text_.begin(), text_.begin() + std::min(parser_.problem_offset, text_.size()), '\n')
            : parser_.problem_mark.line;
    const std::string_view line = line_at(index);
    std::string cause = parser_.problem != nullptr ? parser_.problem : "out of memory";
    if (line.substr(0, line.find_first_not_of(" \t")).find('\t') != std::string_view::npos) {
      cause = "a tab is used for indenting; YAML takes spaces only";
    } else if (cause.starts_with("mapping values are not allowed")) {
      cause += "; check the indentation, a missing colon on the line before, or quote text that holds ': '";
    } else if (cause.starts_with("did not find expected key")) {
      cause += "; check the indentation";
    } else if (cause.starts_with("found character that cannot start")) {
      cause += "; put a name that begins with it in quotes";
    } else if (parser_.context != nullptr) {
      cause += fmt::format(" {} that begins on line {}", parser_.context, parser_.context_mark.line + 1);
    }
    builder_.fail(static_cast<int>(index) + 1, "not valid YAML: " + cause);
  }

  std::string_view text_;
  DocumentBuilder builder_;
  yaml_parser_t parser_{};
  yaml_event_t event_{};
  std::unordered_map<std::string, Value> anchors_;
  std::vector<std::string> open_anchors_;
  std::size_t aliases_ = 0;
  bool has_root_ = false;
};

}  // namespace

Value parse_yaml(std::string_view text, const std::string& source) {
  return YamlParser(text, source).parse();
}

}  // namespace mcqn
