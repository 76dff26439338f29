#include "analytic/admission/size_sum.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace mcqn::analytic::admission {
namespace {

constexpr double most_cells = 300;      // adding a job costs the square of this
constexpr int most_jobs_on_grid = 12;   // the sum of more is close to normal
constexpr double least_chance = 1e-12;  // ends the normal tail, so that the jobs that can fit are few

}  // namespace

SizeSum::SizeSum(double capacity, int unit, bool random)
    : capacity_(std::floor(capacity / unit)), unit_(unit) {
  if (!random || std::isinf(capacity)) return;
  grid_.resize(static_cast<std::size_t>(std::min(capacity_, most_cells)) + 1);
  grid_[0] = 1;
}

void SizeSum::add(const Size& size) {
  const double mean = size.mean() / unit_;
  least_ += size.values.front() / unit_;
  most_ += size.values.back() / unit_;
  mean_ += mean;
  for (std::size_t i = 0; i < size.values.size(); ++i) {
    variance_ += size.probabilities[i] * std::pow(size.values[i] / unit_ - mean, 2);
  }
  random_jobs_ += !size.is_fixed();
  if (random_jobs_ > most_jobs_on_grid) grid_.clear();
  if (!grid_.empty()) add_on_grid(size);
  if (most_ <= capacity_ || least_ > capacity_) {
    fitting_ = most_ <= capacity_;
    return;
  }
  const double chance = !grid_.empty() ? std::accumulate(grid_.begin(), grid_.end(), 0.0)
                                       : std::erfc((mean_ - capacity_ - 0.5) / std::sqrt(2 * variance_)) / 2;
  fitting_ = chance < least_chance ? 0 : std::min(fitting_, chance);
}

/// A size between two cells is split between them so that its mean is kept.
void SizeSum::add_on_grid(const Size& size) {
  const auto cells = static_cast<double>(grid_.size() - 1);
  std::vector<double> step(grid_.size() + 1), sum(grid_.size());
  for (std::size_t i = 0; i < size.values.size(); ++i) {
    const double at = size.values[i] / unit_ * cells / capacity_, beyond = at - std::floor(at);
    step[static_cast<std::size_t>(at)] += size.probabilities[i] * (1 - beyond);
    step[static_cast<std::size_t>(at) + 1] += size.probabilities[i] * beyond;
  }
  for (std::size_t by = 0; by < grid_.size(); ++by) {
    if (step[by] == 0) continue;
    for (std::size_t from = 0; from + by < grid_.size(); ++from) sum[from + by] += grid_[from] * step[by];
  }
  grid_ = std::move(sum);
}

int common_unit(int unit, const Size& size) {
  for (const int value : size.values) unit = std::gcd(unit, value);
  return unit;
}

}  // namespace mcqn::analytic::admission
