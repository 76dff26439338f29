#pragma once

#include <string>
#include <vector>

#include "mcqn/error.hpp"
#include "mcqn/model.hpp"

namespace mcqn {

/// The keys that lead to a value in a model file, such as {"classes", "web", "think"}.
using KeyPath = std::vector<std::string>;

/// A fault in a model. The reader turns its path into a line of the file.
class ModelError : public InputError {
 public:
  ModelError(const KeyPath& path, const std::string& cause);
  const KeyPath& path() const { return *path_; }

 private:
  std::shared_ptr<const KeyPath> path_;  // shared, so that copying the exception cannot throw
};

/// "station" or "station/label".
std::string node_name(const ModelSpec& spec, const Node& node);

/// Why the time is unusable; empty if it is sound.
std::string fault_in(const Distribution& time);

/// Why the numbers are not a probability distribution; empty if they are.
std::string fault_in_probabilities(const std::vector<double>& probabilities);

/// The checks that need no visit ratios.
void validate_and_normalize(ModelSpec& spec);

/// The checks that do.
void validate_flows(const Model& model);

}  // namespace mcqn
