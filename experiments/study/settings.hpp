#pragma once

#include <string>
#include <vector>

#include "model/formats/tree/document.hpp"

namespace mcqn::study {

/// Applies each PATH=VALUE to a spec's document. Throws InputError if one is faulty or could have no effect,
/// as with a misspelt station or variable.
void apply_settings(Value& document, const std::vector<std::string>& settings);

}  // namespace mcqn::study
