#pragma once

#include <string>

#include "experiments/apps/benchmarks/suite.hpp"

// Work done in other processes, each of which times itself.
namespace mcqn::benchmarks {

/// `mcqn ARGUMENTS` on the model, with one thread.
Trial in_new_process(const Model& model, const std::string& arguments);

/// A program that takes two populations, two limits and a number of events, simulates that case of Sauer's
/// model, and prints its events a second last.
Trial yardstick_trial(const std::string& program, double events);

bool has_octave_queueing();

/// One of the package's multiclass solvers, on a model from `random_network`. `settings` are further
/// arguments, each after a comma.
Trial in_octave(const Model& model, const std::string& function, const std::string& settings = "");

/// The processor, its cores and the compiler.
std::string describe_machine();

}  // namespace mcqn::benchmarks
