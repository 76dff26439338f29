#pragma once

#include <span>
#include <vector>

#include "analytic/core/network.hpp"
#include "analytic/numerics/lattice.hpp"
#include "analytic/numerics/wide.hpp"

namespace mcqn::analytic {

/// The exact solution of a separable network, open, closed or mixed, at every closed population up to the
/// network's own. It only adds and multiplies positive numbers, so nothing cancels, and nothing overflows.
/// The open chains must not saturate any center.
class Convolution {
 public:
  explicit Convolution(Network network);

  /// Steps and bytes for the constants and one average.
  static double cost(const Network& network);
  static double bytes(const Network& network);

  const Network& network() const { return network_; }
  const Lattice& lattice() const { return lattice_; }
  Wide constant(std::size_t population) const { return constants_[population]; }

  /// Of a closed chain that has a job at this population.
  double throughput(std::size_t population, std::size_t chain) const {
    return (constants_[population - lattice_.stride(chain)] / constants_[population]).value();
  }

  /// The measures of all chains, averaged over populations with the given weights.
  Solution average(const std::vector<double>& weights) const;
  Solution solve() const { return average(at_full_population()); }

  /// The probabilities of 0, 1, ... jobs at a center, until the rest is negligible or `most` is reached.
  /// The entry for `most` includes all beyond it.
  std::vector<double> distribution(std::size_t center, const std::vector<double>& weights, long most) const;
  std::vector<double> at_full_population() const;

 private:
  using Series = std::vector<Wide>;

  /// One chain's visit to a center.
  struct Term {
    std::size_t chain;
    std::size_t visit;
    Wide demand;
  };

  struct Load {
    std::vector<Term> closed;
    std::vector<Term> open;
    double open_load = 0;
    long knee = 1;  ///< The center's, or the most jobs that can be there.
  };

  enum class Weight { one, jobs, busy };

  Series delay_series(std::size_t left_out) const;
  void add_job(const Load& load, double speed, const Series& from, Series& to) const;
  void add_any_jobs(const Load& load, double speed, Series& series) const;
  Series multiply(std::size_t center, const Series& series, Weight weight = Weight::one) const;
  Series scaled(const std::vector<double>& weights) const;
  void collect(std::size_t center, const Series& series, const Series& weights,
               std::vector<double> ChainResult::* measure, Solution& solution) const;
  void average_each(std::span<const std::size_t> centers, const Series& others, const Series& weights,
                    Solution& solution) const;

  Network network_;
  Lattice lattice_;
  std::vector<Load> loads_;
  std::vector<std::size_t> load_dependent_;
  Series fixed_rate_part_;  ///< The constants of the network without its load-dependent centers.
  Series constants_;
};

}  // namespace mcqn::analytic
