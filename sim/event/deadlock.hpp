#pragma once

#include <algorithm>

#include "sim/event/gates.hpp"

namespace mcqn::sim {

inline bool encloses(const Network& network, Index enclosure, Index member) {
  const auto& members = network.enclosures[enclosure];
  return std::find(members.begin(), members.end(), member) != members.end();
}

/// Calls `visit` with each member in which a job holds room while it asks for the regions of its next stop.
template <class Visit>
void for_each_held(const Network& network, const Job& job, Visit visit) {
  const auto& wanted = network.enclosures[network.stops[job.stop].enclosure];
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (i < job.taken || encloses(network, job.came_from, wanted[i])) visit(wanted[i]);
  }
}

/// False if the routes take regions in one consistent order, so that no deadlock can ever form.
bool can_deadlock(const Network& network);

/// Throws NoAnswer, naming the cycle, if some waiting jobs can never enter, even while others still run.
void check_for_deadlock(const World& world, const Gates& gates);

}  // namespace mcqn::sim
