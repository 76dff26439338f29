#pragma once

#include "model/formats/tree/document.hpp"

// JSON tools may sort a mapping's keys, so what has an order may be written [{a: 1}, {b: 2}] instead.
namespace mcqn {

/// Turns such a list into the mapping that it stands for. Any other value is left as it is.
void unfold_list(Value& value);

/// Does so for each class's `demands` and for `regions`, so that readers and settings meet one form only.
void unfold_lists_of_model(Value& document);

}  // namespace mcqn
