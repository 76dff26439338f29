#include "sim/statistics/estimator.hpp"

#include <algorithm>
#include <boost/accumulators/accumulators.hpp>
#include <boost/accumulators/statistics/mean.hpp>
#include <boost/accumulators/statistics/stats.hpp>
#include <boost/accumulators/statistics/variance.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace mcqn::sim {

Spread spread_of(const Column& column) {
  namespace acc = boost::accumulators;
  acc::accumulator_set<double, acc::stats<acc::tag::mean, acc::tag::variance>> sample;
  for (const double value : column) sample(value);
  const auto count = static_cast<double>(column.size());
  return {acc::mean(sample), std::sqrt(acc::variance(sample) * count / (count - 1))};
}

double standard_errors(const Column& column) {
  const Spread spread = spread_of(column);
  return spread.mean == 0 ? 0
                          : spread.mean * std::sqrt(static_cast<double>(column.size())) / spread.deviation;
}

double student_quantile(double confidence, double degrees_of_freedom) {
  using Policy = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  const boost::math::students_t_distribution<double, Policy> student(degrees_of_freedom);
  return boost::math::quantile(complement(student, (1 - confidence) / 2));
}

Estimator::Estimator(std::size_t replications, double confidence, const std::vector<Column>& controls)
    : weights_(1 / static_cast<double>(replications), replications), leverage_(weights_) {
  std::vector<double> offsets;  // how far the sample's mean is from zero along each vector of the basis
  for (const Column& control : controls) {
    double offset = spread_of(control).mean;
    Column rest = control - offset;
    const double length = std::sqrt((rest * rest).sum());
    for (std::size_t k = 0; k < basis_.size(); ++k) {
      const double along = (rest * basis_[k]).sum();
      rest -= along * basis_[k];
      offset -= along * offsets[k];
    }
    const double new_length = std::sqrt((rest * rest).sum());
    if (new_length <= 0.05 * length) continue;  // it says next to nothing that the others do not
    basis_.emplace_back(rest / new_length);
    offsets.push_back(offset / new_length);
    weights_ -= basis_.back() * offsets.back();
    leverage_ += basis_.back() * basis_.back();
  }
  quantile_ = student_quantile(confidence, static_cast<double>(replications - 1 - basis_.size()));
}

Estimate Estimator::ratio(const Column& numerator, const Column& denominator) const {
  const double below = total(denominator);
  const double value = total(numerator) / below;
  Column residual = numerator - value * denominator;
  const auto count = static_cast<double>(residual.size());
  residual -= residual.sum() / count;
  for (const Column& direction : basis_) residual -= (residual * direction).sum() * direction;
  // The classical variance supposes that all replications are equally noisy, and MacKinnon and White's HC2
  // does not. Without controls both are s^2/n.
  const Column squares = residual * residual;
  const double classical =
      squares.sum() / (count - 1 - static_cast<double>(basis_.size())) * (weights_ * weights_).sum();
  const double robust = (weights_ * weights_ * squares / (1.0 - leverage_)).sum();
  const double half_width = quantile_ * std::sqrt(std::max(classical, robust)) / std::abs(below);
  return {value, {value - half_width, value + half_width}};
}

double Estimator::lean(const Column& numerator, const Column& denominator) const {
  const Column residual = numerator - numerator.sum() / denominator.sum() * denominator;
  const double squares = (residual * residual).sum();
  if (!(squares > 0)) return 0;
  const Column scaled = residual / std::sqrt(squares);
  // Johnson's (1978) first term, in half-widths.
  return (scaled * scaled * scaled).sum() * (2 * quantile_ * quantile_ + 1) / (6 * quantile_);
}

}  // namespace mcqn::sim
