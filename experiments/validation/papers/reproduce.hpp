#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "experiments/output/writers/report.hpp"
#include "experiments/validation/papers/printed.hpp"

namespace mcqn::papers {

struct ReproduceOptions {
  std::vector<PrintedCell> printed;
  std::uint64_t seed = 1;
  double precision = 0.004;  ///< Of the simulations.
  int threads = 0;
  /// Called from any thread.
  std::function<void(const std::string&)> progress;
};

/// What became of a table's printed cells.
struct Tally {
  int to_last_digit = 0;
  int within_tolerance = 0;
  int known_to_differ = 0;
  int failed = 0;
  int intervals = 0;       ///< Printed simulation intervals, which are not among the cells above.
  int intervals_held = 0;  ///< Those that hold our estimate.

  int reproduced() const { return to_last_digit + within_tolerance; }
  int cells() const { return reproduced() + known_to_differ + failed; }
};

struct OutputFile {
  std::string name;
  std::string content;
};

struct Reproduction {
  Report summary;
  Tally tally;
  std::vector<OutputFile> files;
};

/// "all", the papers, then the tables.
std::vector<std::string> selections();

/// Remakes the tables that `selection` names. Throws InputError, with the list, if it names none.
Reproduction reproduce(const std::string& selection, const ReproduceOptions& options);

}  // namespace mcqn::papers
