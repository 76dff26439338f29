#pragma once

#include <map>
#include <string>

#include "mcqn/distribution.hpp"
#include "model/read/document.hpp"

namespace mcqn {

/// Reads the times of one model file.
class TimeReader {
 public:
  /// Files of measurements are looked for beside `model_path`.
  explicit TimeReader(std::string model_path) : model_path_(std::move(model_path)) {}

  /// A bare time, which is an exponential's mean, or {dist: NAME, ...}.
  Distribution read(const Value& value);

 private:
  Distribution read_empirical(const Value& value);

  std::string model_path_;
  std::map<std::string, Empirical> columns_;  // so that a file named many times is read once
};

}  // namespace mcqn
