#pragma once

#include <vector>

#include "mcqn/model.hpp"

namespace mcqn {

/// What the demands say of the busiest station or region that an open class needs.
enum class Load {
  bearable,  ///< Or unknown.
  /// Exactly 100%, with nothing random on the way there, which can be carried for ever.
  full_and_regular,
  /// 100% or a hair more, at random. No finite run can tell that from 99.99%, but the demands can.
  critical,
  /// Clearly too much, once the queue is long.
  excessive,
};

std::vector<Load> loads_of_classes(const Model& model);

}  // namespace mcqn
