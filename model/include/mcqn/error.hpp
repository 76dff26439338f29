#pragma once

#include <stdexcept>
#include <string>

#include "mcqn/code.hpp"

namespace mcqn {

/// A model, a file or an option is at fault. The command line exits with status 2.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The input is sound but has no answer: the method does not apply, the model is too large for it, it
/// does not converge, or the model deadlocks. The command line exits with status 3.
class NoAnswer : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
  NoAnswer(Code code, const std::string& message) : std::runtime_error(message), code_(code) {}

  Code code() const { return code_; }

 private:
  Code code_ = Code::other;
};

}  // namespace mcqn
