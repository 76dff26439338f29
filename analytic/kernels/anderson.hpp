#pragma once

#include <cstddef>
#include <deque>
#include <vector>

namespace mcqn {

/// Anderson's acceleration of an iteration x = g(x): the mix of the last few g(x) whose residuals cancel
/// best. It may leave the domain of g, which the caller must check.
class Anderson {
 public:
  explicit Anderson(std::size_t depth) : depth_(depth) {}

  /// The next x to try, given g(x) and g(x) - x in whatever scale suits its parts.
  std::vector<double> next(const std::vector<double>& value, std::vector<double> residual);

 private:
  using Vector = std::vector<double>;

  Vector coefficients() const;

  std::size_t depth_;
  Vector value_, residual_;
  std::deque<Vector> value_steps_, residual_steps_;  ///< Newest first.
  std::deque<Vector> products_;                      ///< Of each residual step with itself and older ones.
};

}  // namespace mcqn
