#pragma once

#include <limits>
#include <vector>

namespace mcqn::analytic {

/// Anderson acceleration of a fixed point x = g(x) whose components are not negative. Plain iteration
/// crawls when two bottlenecks are nearly equal, and then also stops far from the answer.
class Anderson {
 public:
  void restart();

  /// Given the previous point, and its image in `image`, replaces the image by a better next point.
  void improve(const std::vector<double>& point, std::vector<double>& image);

 private:
  static constexpr int depth = 4;

  void remember(const std::vector<double>& point, const std::vector<double>& image);
  void extrapolate(std::vector<double>& image);

  // The columns of the two matrices are differences between successive residuals, and images.
  std::vector<double> residual_steps_;
  std::vector<double> image_steps_;
  std::vector<double> residual_;
  std::vector<double> image_;
  std::vector<double> correction_;
  double gram_[depth * depth] = {};
  int seen_ = 0;
  double least_residual_ = std::numeric_limits<double>::infinity();
  int stalled_ = 0;
  int pause_ = 0;
  int next_pause_ = 8;
};

}  // namespace mcqn::analytic
