#pragma once

#include <chrono>
#include <mutex>
#include <string>

#include "experiments/cli/command.hpp"

namespace mcqn::cli {

/// One line on a terminal that is rewritten as long work goes on, and wiped at the end. Short work shows
/// none.
class ProgressLine {
 public:
  explicit ProgressLine(Console& console) : console_(console) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { wipe(); }

  /// Safe from any thread.
  void show(const std::string& text);
  void wipe();

 private:
  Console& console_;
  std::mutex mutex_;
  std::chrono::steady_clock::time_point next_ =
      std::chrono::steady_clock::now() + std::chrono::milliseconds(300);
  bool shown_ = false;
};

}  // namespace mcqn::cli
