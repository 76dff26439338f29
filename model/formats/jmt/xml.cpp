#include "model/formats/jmt/xml.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/core/limits.hpp"
#include "model/core/validation.hpp"
#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn::jmt {
namespace {

std::string place(const std::string& source, std::string_view text, std::ptrdiff_t offset) {
  const std::string_view before = text.substr(0, std::max<std::ptrdiff_t>(offset, 0));
  return fmt::format("{}:{}", source, 1 + std::count(before.begin(), before.end(), '\n'));
}

struct DepthLimit : pugi::xml_tree_walker {
  bool for_each(Element& element) override {
    last = element;
    return static_cast<std::size_t>(depth()) <= limits::nesting;
  }
  Element last;
};

}  // namespace

XmlFile::XmlFile(std::string text, std::string source) : text_(std::move(text)), source_(std::move(source)) {
  const auto marks = std::count_if(text_.begin(), text_.end(), [](char c) { return c == '<' || c == '='; });
  if (static_cast<std::size_t>(marks) > limits::xml_parts) {
    throw InputError(fmt::format("{}: over the limit of {} tags and attributes", source_, limits::xml_parts));
  }
  // pugixml never opens another file, nor expands an entity; one that a file defines would stay as written.
  const auto parsed = document_.load_buffer(text_.data(), text_.size(),
                                            pugi::parse_default | pugi::parse_doctype, pugi::encoding_utf8);
  if (parsed.status != pugi::status_ok) {
    throw InputError(
        fmt::format("{}: not valid XML: {}", place(source_, text_, parsed.offset), parsed.description()));
  }
  for (const Element top : document_.children()) {
    if (top.type() == pugi::node_doctype)
      fail(top, "a DOCTYPE, which JMT never writes; its entities are not loaded");
    if (top.type() == pugi::node_element && top != root())
      fail(top, "a second document begins; a file holds one");
  }
  if (DepthLimit limit; !document_.traverse(limit))
    fail(limit.last, fmt::format("nested deeper than the limit of {} levels", limits::nesting));
}

void XmlFile::fail(Element at, const std::string& cause) const {
  throw InputError(place(source_, text_, at.offset_debug()) + ": " + shorten(cause, 600));
}

void XmlFile::refuse(Element at, const std::string& feature) const {
  Element owner = at;
  while (!owner.empty() && std::string_view(owner.name()) != "node") owner = owner.parent();
  const std::string where = owner.empty() ? "" : fmt::format(" at '{}'", owner.attribute("name").value());
  fail(at, fmt::format("not supported{}: {}", where, feature));
}

double XmlFile::number(Element at, std::string_view text) const {
  const std::optional<double> value = plain_number(text);
  if (!value) fail(at, fmt::format("<{}> needs a number, not '{}'", at.name(), shorten(text)));
  return *value;
}

int XmlFile::whole(Element at, double value) const {
  if (value != std::floor(value) || std::abs(value) > limits::count)
    fail(at, fmt::format("<{}> needs a whole number, not {}", at.name(), value));
  return static_cast<int>(value);
}

void XmlFile::allow(Element parent, std::initializer_list<std::string_view> names) const {
  for (const Element child : parent.children()) {
    if (child.type() == pugi::node_element &&
        std::find(names.begin(), names.end(), child.name()) == names.end()) {
      refuse(child, fmt::format("<{}>", child.name()));
    }
  }
}

Model XmlFile::model_of(ModelSpec spec) const {
  try {
    return Model(std::move(spec));
  } catch (const ModelError& error) {
    const KeyPath& path = error.path();
    const Element named = root().find_node(
        [&](Element element) { return path.size() > 1 && path[1] == element.attribute("name").value(); });
    fail(named.empty() ? root() : named, error.what());
  }
}

}  // namespace mcqn::jmt
