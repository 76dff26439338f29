#pragma once

#include "model/formats/jmt/jmt.hpp"
#include "model/formats/jmt/xml.hpp"

namespace mcqn::jmt {

/// A result named "jmt" in which no measure has a value yet.
Result empty_result(const Model& model, ResultKind kind);

Import import_jsim(const XmlFile& file);
Import import_jmva(const XmlFile& file);

}  // namespace mcqn::jmt
