#pragma once

#include <string>
#include <vector>

#include "model/formats/tree/document.hpp"

namespace mcqn::test {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;

  /// The value at a path of the JSON output, such as {"results", "0", "method"}. Fails the test if there is
  /// none.
  Value json(const std::vector<std::string>& path = {}) const;
  double number(const std::vector<std::string>& path) const { return json(path).as_number(); }
};

/// Runs the command line in this process. With `typed`, as if at a terminal.
Outcome run_mcqn(const std::vector<std::string>& arguments, const std::string& typed = "");

}  // namespace mcqn::test
