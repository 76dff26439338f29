#pragma once

#include <chrono>
#include <mutex>
#include <string>

#include "experiments/apps/cli/command.hpp"

namespace mcqn::cli {

/// One line on a terminal that is rewritten as long work goes on, and wiped at the end. Short work shows
/// none.
class ProgressLine {
 public:
  /// What is written where the errors go to a file or a pipe.
  enum class Log { nothing, now_and_then };

  explicit ProgressLine(Console& console, Log log = Log::nothing) : console_(console), log_(log) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { wipe(); }

  /// Safe from any thread.
  void show(const std::string& text);
  void wipe();

 private:
  Console& console_;
  Log log_;
  std::mutex mutex_;
  std::chrono::steady_clock::time_point next_log_ =
      std::chrono::steady_clock::now() + std::chrono::seconds(5);
  std::chrono::steady_clock::time_point next_ =
      std::chrono::steady_clock::now() + std::chrono::milliseconds(300);
  bool shown_ = false;
};

}  // namespace mcqn::cli
