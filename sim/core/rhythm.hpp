#pragma once

#include "sim/core/network.hpp"

// What fixed and nearly fixed times ask of a run: they keep jobs in step for ever, or for very long.
namespace mcqn::sim {

/// Whether the class has a time that varies too little to break up a wave of its jobs soon.
bool has_rhythm(const JobClass& jobs);

/// About how long one user of a closed class takes to come round, queueing included.
double cycle_time(const Network& network, Index job_class);

/// The longest fixed time between arrivals; 0 if there is none.
double longest_period(const Model& model);

/// A unit in which the fixed times are whole numbers, so that three times 0.1 s ties with 0.3 s for ever.
double ticks_per_second(const Model& model);

}  // namespace mcqn::sim
