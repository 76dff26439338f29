#pragma once

#include <functional>
#include <string>
#include <vector>

#include "mcqn/simulate.hpp"

namespace mcqn::coverage {

struct Truth {
  std::string name;
  std::function<Measure(const Result&)> get;
  double value;
};

/// A model, and true values that owe nothing to the simulator.
struct KnownAnswer {
  Model model;
  std::vector<Truth> truths;
};

/// The measure at a path such as `classes.c.wait_time`.
Truth truth_at(const Model& model, const std::string& path, double value);

/// Every measure that an exact method gives, less repeats and those that are 0 by their nature. Throws
/// NoAnswer if no exact method is quick.
KnownAnswer solved_exactly(Model model);

/// One open class `c` at one server `s`, first come, first served, by Pollaczek and Khinchine's formula. The
/// routing must take each job to exactly one node.
KnownAnswer single_server(Model model);

/// One open class `c` in a pool `p` around a delay, by Erlang's formulas: C if it may wait, for exponential
/// times, and B if not, for any.
KnownAnswer erlang_pool(Model model);

/// Simulates on one thread, and stops with a warning after about so many events, so that a survey's time is
/// bounded and its figures are the same on any machine.
Result simulate_within(const Model& model, SimulationOptions options, double most_events);

}  // namespace mcqn::coverage
