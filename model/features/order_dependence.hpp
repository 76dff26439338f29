#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "mcqn/model.hpp"

// Where the order in which a file lists things bears on the model's mean results.
namespace mcqn {

/// For each class with a fixed route, whether taking its visits in another order could change them.
std::vector<bool> depends_on_order_of_visits(const Model& model);

/// Two regions that some job takes at one step, and of which the first in the file is taken first.
std::optional<std::pair<std::size_t, std::size_t>> regions_taken_in_file_order(const Model& model);

}  // namespace mcqn
