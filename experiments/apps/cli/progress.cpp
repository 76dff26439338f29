#include "experiments/apps/cli/progress.hpp"

#include <ostream>

namespace mcqn::cli {
namespace {

constexpr const char* clear_line = "\r\x1b[K";

}  // namespace

void ProgressLine::show(const std::string& text) {
  const std::lock_guard lock(mutex_);
  const auto now = std::chrono::steady_clock::now();
  if (!console_.shows_progress && log_ == Log::now_and_then && now >= next_log_) {
    next_log_ = now + std::chrono::seconds(10);
    console_.err << text << '\n' << std::flush;
  }
  if (!console_.shows_progress || now < next_) return;
  next_ = now + std::chrono::milliseconds(100);
  shown_ = true;
  console_.err << clear_line << text << std::flush;
}

void ProgressLine::wipe() {
  const std::lock_guard lock(mutex_);
  if (shown_) console_.err << clear_line << std::flush;
  shown_ = false;
}

}  // namespace mcqn::cli
