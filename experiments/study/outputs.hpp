#pragma once

#include <string>

#include "experiments/study/findings.hpp"
#include "experiments/study/journal.hpp"

namespace mcqn::study {

/// Sums up a journal that has every model, and writes the rows, summaries, plots and worst models.
Findings write_outputs(const Spec& spec, const Journal& journal, const std::string& directory);

}  // namespace mcqn::study
