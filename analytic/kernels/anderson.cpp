#include "analytic/kernels/anderson.hpp"

#include <cmath>

#include "analytic/kernels/vectors.hpp"

namespace mcqn {
namespace {

double dot(const std::vector<double>& a, const std::vector<double>& b) {
  return analytic::dot(a.data(), b.data(), a.size());
}

}  // namespace

const std::vector<double>& Anderson::next(const Vector& value, const Vector& residual) {
  if (seen_++ > 0) {
    for (std::vector<Vector>* history : {&value_steps_, &residual_steps_, &products_}) {
      std::rotate(history->begin(), history->end() - 1, history->end());
    }
    // The steps are kept negated, as old minus new, which spares a copy and changes only the weights' signs.
    analytic::add_multiple(-1, value.data(), value_.data(), value.size());
    analytic::add_multiple(-1, residual.data(), residual_.data(), value.size());
    value_steps_[0].swap(value_);
    residual_steps_[0].swap(residual_);
    products_[0].clear();
    for (std::size_t k = 0; k < steps(); ++k)
      products_[0].push_back(dot(residual_steps_[0], residual_steps_[k]));
  }
  guess_ = value_ = value;
  residual_ = residual;
  const Vector weight = coefficients();
  for (std::size_t k = 0; k < weight.size(); ++k) {
    analytic::add_multiple(-weight[k], value_steps_[k].data(), guess_.data(), guess_.size());
  }
  return guess_;
}

/// Least squares by Cholesky's method, over the newest steps up to one that the others nearly span.
std::vector<double> Anderson::coefficients() const {
  std::vector<Vector> factor;
  Vector weight;
  for (std::size_t k = 0; k < steps(); ++k) {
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
