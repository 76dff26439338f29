#pragma once

#include <valarray>
#include <vector>

#include "mcqn/result.hpp"

namespace mcqn::sim {

/// One figure from each replication.
using Column = std::valarray<double>;

struct Spread {
  double mean = 0;
  double deviation = 0;  ///< Of the sample, dividing by n - 1.
};

Spread spread_of(const Column& column);

/// How many standard errors the column's mean lies from zero, with its sign.
double standard_errors(const Column& column);

/// The two-sided quantile of Student's t.
double student_quantile(double confidence, double degrees_of_freedom);

/// Estimates ratios of totals from independent replications, with Student intervals by the delta method.
///
/// Controls are figures whose expectation is known to be zero. Regressing on them removes the part of the
/// noise that they explain. That comes to one weight for each replication, the same for every measure, so
/// sums and Little's law hold among the estimates as they do in each replication.
class Estimator {
 public:
  Estimator(std::size_t replications, double confidence, const std::vector<Column>& controls = {});

  Estimate ratio(const Column& numerator, const Column& denominator) const;
  /// A skewed total is seldom at its mean, and when it falls short so does its spread. This is the share by
  /// which the interval must reach further: upwards if it is positive.
  double lean(const Column& numerator, const Column& denominator) const;
  double quantile() const { return quantile_; }
  double total(const Column& column) const { return (weights_ * column).sum(); }
  std::size_t controls() const { return basis_.size(); }

 private:
  std::vector<Column> basis_;  // the controls, centred and orthonormal
  Column weights_;
  Column leverage_;
  double quantile_;
};

}  // namespace mcqn::sim
