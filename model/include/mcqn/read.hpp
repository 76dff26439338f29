#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "mcqn/model.hpp"

namespace mcqn {

struct ReadOptions {
  /// Changes made before the model is checked, each PATH=VALUE, as in "regions.memory.capacity=6".
  std::vector<std::string> settings;
  /// A fraction is nearly always a slip, so it is refused unless asked for.
  bool fractional_populations = false;
  /// If set, is told what the reader left out or had to guess, such as missing measurements.
  std::function<void(const std::string&)> warn = nullptr;
};

/// Reads a model file in YAML, JSON or a format of JMT. Throws InputError, naming file, line and cause.
Model read_model(const std::string& path, const ReadOptions& options = {});

/// Reads a model from text in any of those. `source` stands for the file's name in messages.
Model parse_model(std::string_view text, const ReadOptions& options = {},
                  const std::string& source = "model");

/// The text of a YAML file that reads back as the same model.
std::string to_yaml(const Model& model);

}  // namespace mcqn
