#pragma once

#include <vector>

#include "sim/network.hpp"

namespace mcqn::sim {

/// The open classes that, by their demands, clearly overload a station or region once its queue is long.
std::vector<bool> overloaded_classes(const Network& network);

/// The open classes that load a station or region to 100%, or a hair more. No finite run can tell that from
/// 99.99%, but the demands can. Clear overloads are left to the run, which also sees what they spare
/// downstream.
std::vector<bool> critically_loaded_classes(const Network& network);

}  // namespace mcqn::sim
