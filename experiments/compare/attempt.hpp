#pragma once

#include "experiments/output/messages.hpp"
#include "mcqn/compare.hpp"

// How `compare`, `sweep` and `size` run one method.
namespace mcqn {

inline bool is_stopped(const CompareOptions& options) {
  return options.simulation.stop != nullptr && options.simulation.stop->load();
}

/// What stops the simulation stops the methods too.
inline SolveOptions stoppable(const CompareOptions& options) {
  SolveOptions solving = options.solving;
  if (solving.stop == nullptr) solving.stop = options.simulation.stop;
  return solving;
}

inline Result simulate_as_asked(const Model& model, const CompareOptions& options) {
  return (options.hybrid ? simulate_hybrid : simulate)(model, options.simulation);
}

/// Adds the result, or else the reason why there is none.
template <class Compute>
void attempt(const std::string& name, const CompareOptions& options, Comparison& comparison,
             Compute compute) {
  try {
    if (is_stopped(options)) throw failure<msg::interrupted>();
    comparison.results.push_back(compute());
  } catch (const NoAnswer& cause) {
    comparison.skipped.push_back({name, cause.what(), cause.code()});
  }
}

}  // namespace mcqn
