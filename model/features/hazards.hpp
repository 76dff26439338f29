#pragma once

#include "mcqn/model.hpp"
#include "mcqn/result.hpp"

namespace mcqn {

/// Warns of what the model itself shows, whatever the method: deadlock that can be reached, and means that
/// are infinite. Those means are taken out of the result.
void add_hazards(const Model& model, Result& result);

/// Those warnings, in a result that holds nothing else.
Result hazards_of(const Model& model);

}  // namespace mcqn
