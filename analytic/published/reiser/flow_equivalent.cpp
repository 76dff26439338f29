// Reiser's hierarchical decomposition for one class: from the innermost out, each region becomes a center
// whose rate with n jobs is the region's throughput with min(n, limit).
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analytic/core/methods.hpp"
#include "analytic/core/report.hpp"
#include "analytic/published/common/elimination.hpp"
#include "analytic/published/common/stand_in.hpp"
#include "analytic/separable/convolution.hpp"
#include "analytic/separable/overload.hpp"
#include "analytic/separable/separable.hpp"

namespace mcqn::analytic {
namespace {

struct Level {
  std::size_t region = 0;
  std::size_t center = 0;  ///< Its stand-in, which is also the chain's visit number `visit`.
  std::size_t visit = 0;
  Network network;
};

struct Hierarchy {
  std::string refusal;
  std::size_t job_class = 0;
  std::vector<Level> levels;  ///< Inner regions before those around them.
  Network top;
};

bool encloses(const Region& outer, const Region& inner) {
  return std::includes(outer.stations.begin(), outer.stations.end(), inner.stations.begin(),
                       inner.stations.end());
}

/// The stand-ins' rates are still to be found.
Hierarchy hierarchy_of(const Model& model, std::size_t r) {
  const std::vector<Constraint>& constraints = constraints_of(model);
  if (uses(model, Feature::region_losses)) return {explain(model, Feature::region_losses)};
  Hierarchy hierarchy{{}, r, {}, network_of(model)};
  std::vector<std::size_t> order = regions_in_order(model);
  std::erase_if(order, [&](std::size_t g) { return !constraints[g].binds(); });
  std::reverse(order.begin(), order.end());
  const std::vector<Region>& regions = model.regions();
  Network& top = hierarchy.top;
  for (const std::size_t g : order) {
    for (const Level& level : hierarchy.levels) {
      if (!overlap(regions[g], regions[level.region]) || encloses(regions[g], regions[level.region]))
        continue;
      return {fmt::format("regions '{}' and '{}' overlap, and neither lies within the other", regions[g].name,
                          regions[level.region].name)};
    }
    const auto inside = [&](std::size_t k) {
      return top.centers[k].region ? encloses(regions[g], regions[*top.centers[k].region])
                                   : regions[g].contains(k);
    };
    Level level{g, top.centers.size(), top.chains[r].visits.size(), emptied(top)};
    if (move_visits(r, inside, top, level.network) == 0)
      return {fmt::format("jobs need no service in region '{}'", regions[g].name)};
    const double limit = level.network.chains[r].population = constraints[g].members.front().limit;
    top.add_center(r, stand_in(g, limit, {}), 1);
    hierarchy.levels.push_back(std::move(level));
  }
  return hierarchy;
}

/// From the outermost in: each region's queues are averaged over the distribution of jobs at its stand-in.
Result solve_hierarchy(const Model& model, Hierarchy hierarchy, const SolveOptions& options) {
  const std::size_t r = hierarchy.job_class;
  std::vector<Convolution> solvers;
  for (Level& level : hierarchy.levels) {
    std::copy_n(hierarchy.top.centers.begin(), level.network.centers.size(), level.network.centers.begin());
    const Convolution& solver = solvers.emplace_back(level.network);
    for (std::size_t jobs = 1; jobs < solver.lattice().size(); ++jobs)
      hierarchy.top.centers[level.center].rates.push_back(solver.throughput(jobs, r));
  }
  Solution solution = solve_with_overload(
      model, hierarchy.top, [&](const Network& stable) { return solvers.emplace_back(stable).solve(); });
  add_losses_at_sources(model, hierarchy.top, solution);
  ChainResult& chain = solution[r];
  std::vector<std::vector<double>> weights(solvers.size());
  weights.back() = solvers.back().at_full_population();
  for (std::size_t i = hierarchy.levels.size(); i-- > 0;) {
    const Level& level = hierarchy.levels[i];
    const std::size_t limit = solvers[i].lattice().top();
    std::size_t parent = i + 1;
    while (parent < solvers.size() && solvers[parent].network().chains[r].visits[level.visit].demand == 0)
      ++parent;
    // Only a saturated stand-in has been taken out of every network.
    weights[i] = parent == solvers.size()
                     ? solvers[i].at_full_population()
                     : solvers[parent].distribution(level.center, weights[parent], static_cast<long>(limit));
    weights[i].resize(limit + 1);
    chain.add(solvers[i].average(weights[i])[r]);
    chain.waits.push_back({level.region, std::fdim(chain.queue[level.visit],
                                                   chain.busy[level.visit] * static_cast<double>(limit))});
  }
  Result result = report_with_regions(model, solution);
  for (std::size_t i = 0; i < hierarchy.levels.size() && options.distributions; ++i)
    result.regions[hierarchy.levels[i].region].distribution = estimates(weights[i]);
  return result;
}

Assessment assess_flow_equivalent(const Model& model, const SolveOptions&) {
  const std::vector<std::size_t> classes = populated_classes(model);
  if (classes.empty()) return refuse("the model has no jobs");
  // One gate before the whole network is a birth-death model, which may also turn jobs away.
  if (const Enclosure enclosure = enclose(model); enclosure.refusal.empty())
    return assess_elimination(model, enclosure);
  const Hierarchy hierarchy = hierarchy_of(model, classes.front());
  if (!hierarchy.refusal.empty()) return refuse(hierarchy.refusal);
  Assessment assessment{{}, Convolution::cost(hierarchy.top), Convolution::bytes(hierarchy.top)};
  for (const Level& level : hierarchy.levels) {
    assessment.cost += Convolution::cost(level.network);
    assessment.bytes += Convolution::bytes(level.network);
  }
  assessment.cost *= static_cast<double>(hierarchy.levels.size()) + 1;
  return assessment;
}

Result compute_flow_equivalent(const Model& model, const SolveOptions& options) {
  if (const Enclosure enclosure = enclose(model); enclosure.refusal.empty())
    return solve_by_elimination(model, enclosure, options);
  return solve_hierarchy(model, hierarchy_of(model, populated_classes(model).front()), options);
}

}  // namespace

Method flow_equivalent() {
  return declare(
      limited_networks.without({Feature::several_classes}).taking({Feature::region_losses}),
      {"flow-equivalent", "One class: each region, nested ones too, becomes a load-dependent server",
       assess_flow_equivalent, compute_flow_equivalent});
}

}  // namespace mcqn::analytic
