#pragma once

#include <cstdint>

#include "experiments/apps/benchmarks/suite.hpp"

namespace mcqn::benchmarks {

/// The case that `run_baseline` simulates.
inline constexpr const char* baseline_case = "N=40/4 limits=9/3";

/// What one would write by hand for that case alone: its jump chain in scalar code, with one measure and no
/// intervals.
Sample run_baseline(std::uint64_t events);

}  // namespace mcqn::benchmarks
