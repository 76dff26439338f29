#pragma once

#include <string>

#include "mcqn/model.hpp"
#include "model/formats/tree/document.hpp"
#include "sim/core/random.hpp"

namespace mcqn::study {

/// Random models, described by a model file in which values may be drawn and parts repeated.
class Family {
 public:
  /// `path` is the file that holds the description.
  Family(Value description, std::string path);

  /// Throws InputError, naming the line, if the draws make no sound model, and NoAnswer if a `load` cannot
  /// be worked out.
  Model draw(sim::Random& random, const std::string& name) const;

  /// Quicker than `draw`, with the same InputErrors. Adds the reader's warnings that are not yet listed.
  void check(sim::Random& random, std::vector<std::string>& warnings) const;

 private:
  Value description_;
  std::string path_;
};

}  // namespace mcqn::study
