#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mcqn/model.hpp"
#include "mcqn/result.hpp"

// The files of Java Modelling Tools. docs/jmt.md says what is translated and what is refused.
namespace mcqn::jmt {

/// A model with the result that JMT stored for it, in our definitions.
struct Case {
  Model model;
  std::optional<Result> stored;
  double value = 0;  ///< In a what-if: that of the varied parameter.
};

struct Import {
  Case base;
  std::vector<std::string> notes;
  std::string varied;  ///< What the stored what-if varies; empty if there is none.
  std::vector<Case> steps;
};

/// Reads the UTF-8 text of a .jsimg, .jsimw or .jmva file. Throws InputError, naming file, line and feature.
Import import_file(std::string text, const std::string& source);

/// The text of a .jsimg file. Throws InputError, naming the feature, if JMT cannot express the model.
std::string to_jsimg(const Model& model);

}  // namespace mcqn::jmt
