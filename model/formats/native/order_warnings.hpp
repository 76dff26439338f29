#pragma once

#include <string>
#include <vector>

#include "mcqn/model.hpp"
#include "model/formats/tree/document.hpp"

namespace mcqn {

/// For the JSON mappings of the document whose order bears on the results of its model.
std::vector<std::string> order_warnings(const Value& document, const Model& model);

}  // namespace mcqn
