#pragma once

#include "sim/regions/gates.hpp"

namespace mcqn::sim {

/// False if the routes take regions in one consistent order, so that no deadlock can ever form.
bool can_deadlock(const Network& network);

/// The cycle, in words, if some waiting jobs can never enter; else empty.
std::string deadlock_cycle(const World& world, const Gates& gates);

}  // namespace mcqn::sim
