#pragma once

#include "mcqn/compare.hpp"

namespace mcqn {

/// Whether a true value is further from a simulated one than chance can explain: over five standard errors,
/// which leaves room for looking at thousands of measures.
bool is_beyond_chance(double truth, const Estimate& simulated, double confidence);

/// If a comparison leads with a simulation that claims its intervals, and an exact result is beyond chance
/// from it, warns on both that one of them is at fault.
void warn_of_disagreement(Comparison& comparison);

}  // namespace mcqn
