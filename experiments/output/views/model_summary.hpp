#pragma once

#include "experiments/output/writers/report.hpp"
#include "mcqn/model.hpp"

namespace mcqn {

/// What `check` prints: the parts of the model, the demands, the bottlenecks and the asymptotic bounds.
std::string write_summary(const Model& model, Format format);

}  // namespace mcqn
