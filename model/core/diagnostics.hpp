#pragma once

#include <string>

#include "mcqn/result.hpp"

namespace mcqn {

/// What a warning or note is about. The names are released, and docs/diagnostics.md lists them.
enum class Code {
  // Of the model, whatever the method.
  possible_deadlock,
  unbounded_mean,
  saturated,
  starved,
  no_jobs,
  // Of a simulation.
  stopped_early,
  long_warmup,
  unsettled,
  few_jobs,
  unseen_tail,
  heavy_tail,
  two_regimes,
  switches_regime,
  replications_differ,
  collapse_ahead,
  clock_rounding,
  no_distribution,
  // Of a comparison.
  exact_disagrees,
  /// Added as a bare sentence, as by a method from outside.
  other,
};

const char* name_of(Code code);

/// Adds a warning or a note, unless the result has it already.
void warn(Result& result, Code code, std::string subject, std::string message);
void note(Result& result, Code code, std::string subject, std::string message);

bool has_diagnostic(const Result& result, Code code);

/// Whether a warning says that the figures of a simulation cannot be relied on, even within their intervals.
bool is_doubtful(const Result& result);

/// One entry for each of the result's warnings and notes, in their order.
std::vector<Diagnostic> diagnostics_of(const Result& result);

}  // namespace mcqn
