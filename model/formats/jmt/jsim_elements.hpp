#pragma once

#include "model/formats/jmt/xml.hpp"

// The pieces from which a .jsimg file is written.
namespace mcqn::jmt {

using Attributes = std::initializer_list<std::pair<const char*, std::string>>;

/// For something that we have and JMT lacks.
[[noreturn]] void refuse(const std::string& feature, const std::string& owner);

Element add(Element parent, const char* tag, Attributes attributes = {});
/// A parameter of a section, or a part of one.
Element add_part(Element parent, const std::string& path, const std::string& name, bool is_array = false);
void add_value(Element parent, const char* type, const char* name, const std::string& value);
void add_time(Element parameter, const Distribution& time, const std::string& owner);

/// The classPath of a strategy.
std::string strategy(const std::string& name);

}  // namespace mcqn::jmt
