#pragma once

#include <initializer_list>
#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "mcqn/model.hpp"

namespace mcqn::jmt {

using Element = pugi::xml_node;

/// A parsed file, whose accessors throw InputError with the element's line.
class XmlFile {
 public:
  XmlFile(std::string text, std::string source);

  Element root() const { return document_.document_element(); }
  const std::string& source() const { return source_; }

  [[noreturn]] void fail(Element at, const std::string& cause) const;
  /// For something that JMT has and we lack.
  [[noreturn]] void refuse(Element at, const std::string& feature) const;

  double number(Element at, std::string_view text) const;
  double number_in(Element at, const char* attribute) const {
    return number(at, at.attribute(attribute).value());
  }
  double number_in(Element at, const char* attribute, double otherwise) const {
    return at.attribute(attribute).empty() ? otherwise : number_in(at, attribute);
  }
  int whole(Element at, double value) const;
  /// Refuses any other child element by name.
  void allow(Element parent, std::initializer_list<std::string_view> names) const;

  /// Checks the spec, placing a fault at the element that has the faulty part's name.
  Model model_of(ModelSpec spec) const;

 private:
  std::string text_;
  std::string source_;
  pugi::xml_document document_;
};

}  // namespace mcqn::jmt
