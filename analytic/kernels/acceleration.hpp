#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "analytic/kernels/anderson.hpp"

namespace mcqn::analytic {

/// Anderson's acceleration, guarded for a fixed point whose components are not negative. Plain iteration
/// crawls when two bottlenecks are nearly equal, and then also stops far from the answer.
class Acceleration {
 public:
  /// Given the previous point, and its image in `image`, replaces the image by a better next point.
  void improve(const std::vector<double>& point, std::vector<double>& image, double change) {
    if (pause_ > 0) {
      --pause_;
      return;
    }
    stalled_ = change < least_change_ ? 0 : stalled_ + 1;
    least_change_ = std::min(least_change_, change);
    if (stalled_ > 4 * depth) {
      // Extrapolation is not helping here: let plain iteration move on, for longer each time.
      const int pause = next_pause_;
      *this = {};
      pause_ = pause;
      next_pause_ = std::min(2 * pause, 1024);
      return;
    }
    std::vector<double> residual(image.size());
#pragma omp simd
    for (std::size_t i = 0; i < image.size(); ++i) residual[i] = image[i] - point[i];
    const std::vector<double> next = history_.next(image, std::move(residual));
    // The equations also have solutions with negative queues, so no component may fall by more than half.
    double step = 1;
    for (std::size_t i = 0; i < image.size(); ++i) {
      if (next[i] >= image[i] / 2) continue;
      if (std::isnan(next[i])) return;
      if (image[i] > 0) step = std::min(step, image[i] / 2 / (image[i] - next[i]));
    }
#pragma omp simd
    for (std::size_t i = 0; i < image.size(); ++i) image[i] += step * (next[i] - image[i]);
  }

 private:
  static constexpr int depth = 4;

  Anderson history_{depth};
  double least_change_ = std::numeric_limits<double>::infinity();
  int stalled_ = 0;
  int pause_ = 0;
  int next_pause_ = 8;
};

}  // namespace mcqn::analytic
