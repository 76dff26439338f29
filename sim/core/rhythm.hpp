#pragma once

#include "sim/core/network.hpp"

// What fixed and nearly fixed times ask of a run: they keep jobs in step for ever, or for very long.
namespace mcqn::sim {

/// Whether the class has a time that varies too little to break up a wave of its jobs soon.
bool has_rhythm(const JobClass& jobs);

/// About how long one user of a closed class takes to come round, queueing included.
double cycle_time(const Network& network, Index job_class);

bool has_fixed_arrivals(const Model& model);

/// Two classes whose jobs come so regularly that they seldom meet, and hold each other up when they do.
struct Beat {
  std::size_t first = 0;
  std::size_t second = 0;
  double seconds = 0;      ///< For their places beside each other to go through all that they can.
  bool is_locked = false;  ///< They keep a few places for ever, at one of which they arrive together.
};

std::vector<Beat> beats_of(const Network& network, double precision);

/// A unit in which the fixed times are whole numbers, so that three times 0.1 s ties with 0.3 s for ever.
double ticks_per_second(const Model& model);

}  // namespace mcqn::sim
