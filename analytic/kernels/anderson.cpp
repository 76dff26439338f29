#include "analytic/kernels/anderson.hpp"

#include <cmath>
#include <numeric>
#include <utility>

namespace mcqn {
namespace {

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

std::vector<double> Anderson::next(const Vector& value, Vector residual) {
  if (!value_.empty()) {
    for (std::size_t i = 0; i < value.size(); ++i) {
      value_[i] = value[i] - value_[i];
      residual_[i] = residual[i] - residual_[i];
    }
    value_steps_.push_front(std::move(value_));
    residual_steps_.push_front(std::move(residual_));
    if (value_steps_.size() > depth_) {
      value_steps_.pop_back();
      residual_steps_.pop_back();
      products_.pop_back();
    }
    products_.emplace_front();
    for (const Vector& step : residual_steps_) products_[0].push_back(dot(residual_steps_[0], step));
  }
  value_ = value;
  residual_ = std::move(residual);
  Vector guess = value;
  const Vector weight = coefficients();
  for (std::size_t k = 0; k < weight.size(); ++k) {
    for (std::size_t i = 0; i < guess.size(); ++i) guess[i] -= weight[k] * value_steps_[k][i];
  }
  return guess;
}

/// Least squares by Cholesky's method, over the newest steps up to one that the others nearly span.
std::vector<double> Anderson::coefficients() const {
  std::vector<Vector> factor;
  Vector weight;
  for (std::size_t k = 0; k < residual_steps_.size(); ++k) {
    Vector row;
    for (std::size_t j = 0; j < k; ++j)
      row.push_back((products_[j][k - j] - dot(row, factor[j])) / factor[j][j]);
    const double pivot = products_[k][0] - dot(row, row);
    if (!(pivot > 1e-12 * products_[k][0])) break;
    weight.push_back((dot(residual_steps_[k], residual_) - dot(row, weight)) / std::sqrt(pivot));
    row.push_back(std::sqrt(pivot));
    factor.push_back(std::move(row));
  }
  for (std::size_t k = weight.size(); k-- > 0;) {
    weight[k] /= factor[k][k];
    for (std::size_t j = 0; j < k; ++j) weight[j] -= factor[k][j] * weight[k];
  }
  return weight;
}

}  // namespace mcqn
