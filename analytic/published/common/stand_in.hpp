#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "analytic/core/network.hpp"

namespace mcqn::analytic {

/// Moves the visits of a chain to the centers that `inside` accepts from one network to another, which has
/// the same centers and visits. Returns the demand moved.
template <class Predicate>
double move_visits(std::size_t chain, Predicate inside, Network& from, Network& to) {
  double moved = 0;
  for (std::size_t v = 0; v < to.chains[chain].visits.size(); ++v) {
    Visit& visit = from.chains[chain].visits[v];
    to.chains[chain].visits[v].demand = inside(visit.center) ? std::exchange(visit.demand, 0) : 0;
    moved += to.chains[chain].visits[v].demand;
  }
  return moved;
}

/// The same centers and visits, without jobs or demands.
inline Network emptied(Network network) {
  for (Chain& chain : network.chains) {
    chain.population = chain.think = chain.arrival_rate = 0;
    for (Visit& visit : chain.visits) visit.demand = 0;
  }
  return network;
}

/// A flow-equivalent center, to be visited with a demand of 1. Its busy servers are the admitted jobs.
inline Center stand_in(std::optional<std::size_t> region, double limit, std::vector<double> rates) {
  return {.servers = limit, .rates = std::move(rates), .region = region};
}

inline bool overlap(const Region& a, const Region& b) {
  return std::any_of(a.stations.begin(), a.stations.end(), [&](std::size_t k) { return b.contains(k); });
}

}  // namespace mcqn::analytic
