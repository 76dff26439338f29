#pragma once

#include <cstddef>
#include <vector>

#include "mcqn/model.hpp"

namespace mcqn::analytic {

/// How many jobs of independent random sizes fit into a memory. All results are sums of positive terms.
class Storage {
 public:
  /// No more than `most` jobs are ever loaded.
  Storage(const Size& size, int capacity, std::size_t most);

  /// The capacity in units of the sizes' greatest common divisor.
  static int blocks(const Size& size, int capacity);

  /// The most jobs loaded with more than a negligible probability.
  std::size_t most() const { return at_least_.size() - 1; }
  /// The fewest loaded while one waits, likewise.
  std::size_t fewest() const;

  /// That the first `jobs` of an endless line fit, and that exactly so many do (Bryant's Theorem 2.3).
  double at_least(std::size_t jobs) const { return at_least_[jobs]; }
  double exactly(std::size_t jobs) const { return exactly_[jobs]; }

  /// The distribution of the jobs loaded from a line of `jobs` that stops at the first misfit
  /// (Corollary 2.4).
  std::vector<double> loaded_in_order(std::size_t jobs) const;

  /// The same for lines of 1, 2, ... `jobs` in which misfits are skipped. It ends early once longer lines
  /// make no difference.
  std::vector<std::vector<double>> loaded_with_skipping(double jobs) const;

  /// For each number loaded from an endless line, the distribution of that number after one departure
  /// (section 3 and Appendix B).
  std::vector<std::vector<double>> transitions() const;

 private:
  using ByBlocks = std::vector<double>;

  /// `sums` convolved with the size distribution, as far as it reaches.
  ByBlocks add_job(const ByBlocks& sums) const;

  std::size_t blocks_;
  std::size_t limit_;
  std::vector<std::size_t> sizes_;
  std::vector<double> probabilities_;
  ByBlocks fits_;               ///< That a job is no larger than so many blocks.
  ByBlocks misses_;             ///< That it is larger.
  std::vector<ByBlocks> sums_;  ///< The distribution of the blocks taken by 0, 1, ... jobs.
  std::vector<double> at_least_;
  std::vector<double> exactly_;
};

}  // namespace mcqn::analytic
