#pragma once

#include <cstddef>
#include <vector>

#include "analytic/exact/dynamics.hpp"
#include "analytic/exact/plan.hpp"
#include "analytic/exact/state.hpp"
#include "analytic/numerics/markov_chain.hpp"
#include "mcqn/solve.hpp"

namespace mcqn::ctmc {

/// The rate at which jobs of a class leave the model from one state.
struct ExitRate {
  std::uint32_t state = 0;
  std::uint32_t job_class = 0;
  Exit::Kind kind = Exit::finished;
  double rate = 0;
};

/// The states that a model can reach, and its chain.
struct Space {
  explicit Space(const Plan& plan) : states(plan) {}

  StateTable states;
  MarkovChain chain;
  std::vector<ExitRate> exits;
  std::size_t expanded = 0;  ///< The states whose transitions are known.
  std::size_t transitions = 0;
  std::string deadlock;  ///< The cycle, if exploring ended at one.

  bool is_complete() const { return expanded == states.size(); }
};

/// Breadth first, until all is known, a deadlock is met or the options' limits are passed.
Space explore(const Plan& plan, const SolveOptions& options);

/// Throws NoAnswer if the space is beyond the options' limits.
void require_within_limits(const Space& space, const SolveOptions& options);

/// Per second, the time that the jobs of a class that will finish spend in the model and in lines.
struct FinisherTimes {
  double response = 0;
  double wait = 0;
  std::size_t states = 0;
};

/// Follows one tagged job through the chain, as is needed where some jobs never finish.
FinisherTimes follow_job(const Plan& plan, const Space& space, const std::vector<double>& probability,
                         std::size_t job_class, const SolveOptions& options);

}  // namespace mcqn::ctmc
