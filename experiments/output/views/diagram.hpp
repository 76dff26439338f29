#pragma once

#include "experiments/output/writers/report.hpp"
#include "mcqn/model.hpp"

namespace mcqn {

/// The stations, the routes between them and the regions around them.
Figure network_figure(const Model& model);

}  // namespace mcqn
