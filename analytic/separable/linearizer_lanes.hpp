#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "analytic/numerics/dispatch.hpp"

namespace mcqn::analytic {

/// Linearizer's corrections for a network of fixed rates and many chains. Its subproblems, each with one job
/// of one chain removed, have the same shape, so each takes a lane of a vector however sparse the routes are.
class LinearizerLanes {
 public:
  /// Chain r's queues are the slots from `first[r]` to `first[r + 1]`.
  struct Queues {
    std::vector<std::uint32_t> first;
    std::vector<double> delay;  ///< By chain.
    std::vector<std::uint32_t> center;
    std::vector<double> demand;
    std::size_t centers = 0;
  };

  struct alignas(sizeof(Pack)) Cell {
    Pack value;
  };

  LinearizerLanes(Queues queues, double tolerance);

  /// Makes the update of this number, from 0, given the shares that the last `bias` led to. Each starts from
  /// the same update of the solution before. Returns the sweeps made, or 0 if they converge too slowly to do
  /// without acceleration; `bias` is then meaningless.
  int update(std::size_t number, const std::vector<double>& populations, const std::vector<double>& shares,
             std::vector<double>& bias);

 private:
  struct Visitor {
    std::uint32_t chain;
    std::uint32_t slot;
  };

  /// How the share at a slot changes when one job of a chain is removed.
  double deviation(std::size_t number, std::size_t chain, std::size_t slot) const {
    return deviations_[number][chain / lanes * queues_.center.size() + slot].value[chain % lanes];
  }
  void remove_job(std::size_t number, std::size_t chain, const std::vector<double>& populations);
  int converge();
  double bias_at(std::size_t number, std::size_t chain, std::size_t slot) const;

  Queues queues_;
  double tolerance_;
  std::vector<std::vector<Visitor>> visitors_;  ///< By center.
  std::vector<std::vector<Cell>> deviations_;   ///< By update; then by group of chains, and by slot.
  // Of the group of subproblems in hand:
  std::vector<Cell> jobs_;  ///< By chain.
  std::vector<Cell> totals_;
  std::vector<Cell> bias_;
  std::vector<Cell> shares_;
  std::vector<Cell> residences_;
};

}  // namespace mcqn::analytic
