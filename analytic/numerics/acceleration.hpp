#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "analytic/numerics/anderson.hpp"
#include "analytic/numerics/vectors.hpp"

namespace mcqn::analytic {

/// Anderson's acceleration, guarded for a fixed point whose components are not negative. Plain iteration
/// crawls when two bottlenecks are nearly equal, and then also stops far from the answer.
class Acceleration {
 public:
  void restart(int pause = 0) {
    history_.restart();
    least_change_ = std::numeric_limits<double>::infinity();
    stalled_ = 0;
    pause_ = pause;
    next_pause_ = std::clamp(2 * pause, 8, 1024);
  }

  /// Given the previous point, and its image in `image`, replaces the image by a better next point.
  void improve(const std::vector<double>& point, std::vector<double>& image, double change) {
    if (pause_ > 0) {
      --pause_;
      return;
    }
    stalled_ = change < least_change_ ? 0 : stalled_ + 1;
    least_change_ = std::min(least_change_, change);
    // If extrapolation is not helping, let plain iteration move on, for longer each time.
    if (stalled_ > 4 * depth) return restart(next_pause_);
    residual_.resize(point.size());
    subtract(image.data(), point.data(), residual_.data(), point.size());
    std::vector<double>& next = history_.next(image, residual_);
    // The equations also have solutions with negative queues, so no component may fall by more than half.
    if (count_below_half(next.data(), image.data(), image.size()) == 0) return image.swap(next);
    double step = 1;
    for (std::size_t i = 0; i < image.size(); ++i) {
      if (std::isnan(next[i])) return;
      if (image[i] > 0 && 2 * next[i] < image[i]) step = std::min(step, image[i] / 2 / (image[i] - next[i]));
    }
    for (std::size_t i = 0; i < image.size(); ++i) image[i] += step * (next[i] - image[i]);
  }

 private:
  static constexpr int depth = 4;

  Anderson history_{depth};
  std::vector<double> residual_;
  double least_change_ = std::numeric_limits<double>::infinity();
  int stalled_ = 0;
  int pause_ = 0;
  int next_pause_ = 8;
};

}  // namespace mcqn::analytic
