#include "analytic/kernels/anderson.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <algorithm>

namespace mcqn::analytic {
namespace {

using Vector = Eigen::Map<Eigen::VectorXd>;
using ConstVector = Eigen::Map<const Eigen::VectorXd>;

Vector column(std::vector<double>& matrix, Eigen::Index rows, int index) {
  return {matrix.data() + rows * index, rows};
}

}  // namespace

void Anderson::restart() {
  seen_ = stalled_ = pause_ = 0;
  next_pause_ = 8;
  least_residual_ = std::numeric_limits<double>::infinity();
}

void Anderson::remember(const std::vector<double>& point, const std::vector<double>& image) {
  const auto size = static_cast<Eigen::Index>(point.size());
  residual_.resize(point.size());
  const ConstVector before(point.data(), size);
  const ConstVector after(image.data(), size);
  if (seen_ > 0) {
    const int slot = (seen_ - 1) % depth;
    residual_steps_.resize(point.size() * depth);
    image_steps_.resize(point.size() * depth);
    Vector step = column(residual_steps_, size, slot);
    step = after - before - column(residual_, size, 0);
    column(image_steps_, size, slot) = after - column(image_, size, 0);
    for (int i = 0; i < std::min(seen_, depth); ++i) {
      gram_[i * depth + slot] = gram_[slot * depth + i] = step.dot(column(residual_steps_, size, i));
    }
  }
  column(residual_, size, 0) = after - before;
  image_ = image;
  ++seen_;
}

void Anderson::extrapolate(std::vector<double>& image) {
  const auto size = static_cast<Eigen::Index>(image.size());
  const int used = std::min(seen_ - 1, depth);
  Eigen::Matrix4d gram = Eigen::Matrix4d::Identity();
  Eigen::Vector4d target = Eigen::Vector4d::Zero();
  for (int i = 0; i < used; ++i) {
    for (int j = 0; j < used; ++j) gram(i, j) = gram_[i * depth + j];
    gram(i, i) = gram(i, i) * (1 + 1e-10) + 1e-300;
    target(i) = column(residual_steps_, size, i).dot(column(residual_, size, 0));
  }
  const Eigen::Vector4d weights = gram.ldlt().solve(target);
  if (!weights.allFinite()) return;
  correction_.resize(image.size());
  Vector correction = column(correction_, size, 0);
  correction = weights(0) * column(image_steps_, size, 0);
  for (int i = 1; i < used; ++i) correction += weights(i) * column(image_steps_, size, i);
  // The equations also have solutions with negative queues, so no component may fall by more than half.
  Vector next = column(image, size, 0);
  const double fall = (correction.array() / (next.array().abs() + 1e-300)).maxCoeff();
  next -= (fall > 0.5 ? 0.5 / fall : 1) * correction;
}

void Anderson::improve(const std::vector<double>& point, std::vector<double>& image) {
  if (pause_ > 0) {
    --pause_;
    return;
  }
  remember(point, image);
  const double residual = column(residual_, static_cast<Eigen::Index>(point.size()), 0).squaredNorm();
  stalled_ = residual < least_residual_ ? 0 : stalled_ + 1;
  least_residual_ = std::min(least_residual_, residual);
  if (stalled_ > 4 * depth) {
    // Extrapolation is not helping here: let plain iteration move on, for longer each time.
    const int pause = next_pause_;
    restart();
    pause_ = pause;
    next_pause_ = std::min(2 * pause, 1024);
  } else if (seen_ > 1) {
    extrapolate(image);
  }
}

}  // namespace mcqn::analytic
