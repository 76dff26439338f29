#pragma once

#include <cstddef>
#include <vector>

#include "mcqn/model.hpp"

namespace mcqn::analytic::admission {

/// The sum of some jobs' independent sizes, against a capacity.
class SizeSum {
 public:
  /// `unit` divides every size that will be added; `random` says whether any of them is.
  SizeSum(double capacity, int unit, bool random);

  void add(const Size& size);

  /// The chance that the jobs fit together: exact for a few jobs and a few hundred units, else from a
  /// coarser grid or the normal distribution.
  double chance_of_fitting() const { return fitting_; }

 private:
  void add_on_grid(const Size& size);

  double capacity_, unit_;
  double least_ = 0, most_ = 0, mean_ = 0, variance_ = 0, fitting_ = 1;
  int random_jobs_ = 0;
  std::vector<double> grid_;  ///< The distribution of the sum, up to the capacity.
};

/// The greatest common divisor of `unit` and the sizes.
int common_unit(int unit, const Size& size);

}  // namespace mcqn::analytic::admission
