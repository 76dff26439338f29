#pragma once

#include <string>
#include <vector>

#include "experiments/output/writers/report.hpp"
#include "experiments/validation/papers/printed.hpp"
#include "mcqn/reproduce.hpp"

namespace mcqn::papers {

/// The options, with the transcription that they name.
struct Request : ReproduceOptions {
  std::vector<PrintedCell> printed;
};

struct OutputFile {
  std::string name;
  std::string content;
};

struct Reproduction {
  Report summary;
  CellCounts cells;
  std::vector<std::string> files;
};

/// "all", the papers, then the tables.
std::vector<std::string> selections();

/// `reproduce`, with its summary still to be written in some format.
Reproduction remake(const std::string& selection, const ReproduceOptions& options);

}  // namespace mcqn::papers
