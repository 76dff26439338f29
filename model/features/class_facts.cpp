#include "model/features/class_facts.hpp"

#include <algorithm>
#include <utility>

namespace mcqn {

std::vector<std::size_t> populated_classes(const Model& model) {
  std::vector<std::size_t> classes;
  for (std::size_t r = 0; r < model.classes().size(); ++r) {
    if (!model.classes()[r].is_empty()) classes.push_back(r);
  }
  return classes;
}

bool visits_station(const Model& model, std::size_t job_class, std::size_t station) {
  return !model.classes()[job_class].is_empty() &&
         std::ranges::binary_search(model.demands(job_class), station, {}, &StationDemand::station);
}

double skipping_share(const JobClass& jobs) {
  double share = 0;
  for (const Branch& branch : jobs.start.branches) share += branch.target == done ? branch.probability : 0;
  return share;
}

bool may_bypass(const JobClass& jobs, const std::vector<std::size_t>& stations) {
  std::vector<char> seen(jobs.nodes.size());
  std::vector<const Route*> routes = {&jobs.start};
  for (std::size_t i = 0; i < routes.size(); ++i) {
    for (const Branch& branch : routes[i]->branches) {
      if (branch.target == done && i > 0) return true;
      if (branch.target == done || std::exchange(seen[branch.target], 1) != 0) continue;
      const Node& node = jobs.nodes[branch.target];
      if (!std::binary_search(stations.begin(), stations.end(), node.station)) routes.push_back(&node.next);
    }
  }
  return false;
}

}  // namespace mcqn
