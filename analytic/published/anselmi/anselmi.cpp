// Anselmi, Casale and Cremonesi: each region becomes a center whose rates beyond its capacity are those of
// the same mix of classes, forced into product form so that convolution applies.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analytic/core/methods.hpp"
#include "analytic/core/report.hpp"
#include "analytic/published/anselmi/lattice_product.hpp"
#include "analytic/published/common/enclosure.hpp"
#include "analytic/published/common/stand_in.hpp"
#include "analytic/separable/convolution.hpp"

namespace mcqn::analytic {
namespace {

struct Part {
  std::size_t region = 0;
  long capacity = 0;  ///< In jobs.
  Network network;
};

struct Partition {
  std::string refusal;
  std::vector<Part> parts;
  Network rest;
};

/// Why the region is not one queue of equal jobs for a shared capacity; empty if it is.
std::string region_refusal(const Model& model, const Region& region, const Constraint& constraint) {
  if (constraint.members.size() == 1) return {};
  const JobClass& first = model.classes()[constraint.members.front().job_class];
  for (const Constraint::Member& member : constraint.members) {
    const JobClass& job_class = model.classes()[member.job_class];
    const int fitting = constraint.shared ? *region.capacity / job_class.size.largest() : 0;
    if (!constraint.shared || member.limit < std::min<double>(job_class.population, fitting)) {
      return fmt::format("region '{}' has a limit for one of its classes", region.name);
    }
    if (job_class.size.largest() != first.size.largest())
      return fmt::format("classes differ in size in region '{}'", region.name);
  }
  return {};
}

std::string add_part(const Model& model, std::size_t g, const Constraint& constraint, Partition& partition) {
  const Region& region = model.regions()[g];
  if (std::string refusal = region_refusal(model, region, constraint); !refusal.empty()) return refusal;
  for (const Part& other : partition.parts) {
    if (overlap(region, model.regions()[other.region]))
      return fmt::format("regions '{}' and '{}' overlap", model.regions()[other.region].name, region.name);
  }
  const Constraint::Member& first = constraint.members.front();
  const long capacity = constraint.shared ? *region.capacity / model.classes()[first.job_class].size.largest()
                                          : static_cast<long>(first.limit);
  Part part{g, capacity, emptied(partition.rest)};
  for (const std::size_t r : populated_classes(model)) {
    const bool served =
        move_visits(r, [&](std::size_t k) { return region.contains(k); }, partition.rest, part.network) > 0;
    const bool member = std::any_of(constraint.members.begin(), constraint.members.end(),
                                    [&](const Constraint::Member& m) { return m.job_class == r; });
    if (served != member) {
      return fmt::format("class '{}' {} region '{}'", model.classes()[r].name,
                         served ? "passes freely through" : "needs no service in", region.name);
    }
    if (member)
      part.network.chains[r].population =
          std::min(model.classes()[r].population, static_cast<double>(capacity));
  }
  partition.parts.push_back(std::move(part));
  return {};
}

Partition partition_of(const Model& model) {
  const std::vector<Constraint>& constraints = constraints_of(model);
  Partition partition{{}, {}, network_of(model)};
  for (std::size_t g = 0; g < constraints.size() && partition.refusal.empty(); ++g) {
    if (constraints[g].binds()) partition.refusal = add_part(model, g, constraints[g], partition);
  }
  return partition;
}

/// One region as a center of the outer network.
class FlowEquivalent {
 public:
  FlowEquivalent(const Part& part, const Lattice& populations)
      : capacity_(part.capacity), inner_(part.network), populations_(populations) {}

  /// Equation 5. A border path empties the classes one after another, so the mean over all such paths is the
  /// mean, over the class emptied first, of that run's product times the mean for what remains.
  std::vector<Wide> factors() const {
    const std::size_t classes = populations_.dimensions();
    std::vector<Wide> factors(populations_.size());
    std::vector<std::vector<Wide>> runs(classes);
    for (std::size_t r = 0; r < classes; ++r)
      runs[r].assign(inner_.lattice().bound(r) > 0 ? factors.size() : 0, 1);
    for_each_mix([&](std::size_t index, const std::vector<int>& point, const Mix& mix) {
      Wide sum;
      double present = 0;
      for (std::size_t r = 0; r < classes; ++r) {
        if (point[r] == 0) continue;
        // Equation 2: the throughput at the rounded mix, scaled to the class's true share.
        const std::size_t at = mix.index + (mix.rounded[r] == 0 ? inner_.lattice().stride(r) : 0);
        const double rate = point[r] * mix.admitted / std::max(mix.rounded[r], 1) * inner_.throughput(at, r);
        runs[r][index] = runs[r][index - populations_.stride(r)] / rate;
        sum += runs[r][index] * factors[index - point[r] * populations_.stride(r)];
        ++present;
      }
      factors[index] = mix.admitted == 1 ? inner_.constant(mix.index) : sum / present;
    });
    return factors;
  }

  /// Adds the region's waiting jobs and queues, given the probability of each population at it.
  void measure(std::size_t region, const std::vector<double>& probabilities, Solution& solution) const {
    std::vector<double> weights(inner_.lattice().size());
    std::vector<double> active(solution.size());
    std::vector<double> waiting(solution.size());
    for_each_mix([&](std::size_t index, const std::vector<int>& point, const Mix& mix) {
      std::size_t at = mix.index;
      for (std::size_t r = 0; r < point.size(); ++r) {
        active[r] += probabilities[index] * point[r] * mix.admitted;
        waiting[r] += probabilities[index] * point[r] * (1 - mix.admitted);
        if (point[r] > 0 && mix.rounded[r] == 0) at += inner_.lattice().stride(r);
      }
      weights[at] += probabilities[index];
    });
    // The rounded mixes say only how a class's active jobs spread over the stations.
    const Solution spread = inner_.average(weights);
    for (std::size_t r = 0; r < solution.size(); ++r) {
      if (active[r] == 0) continue;
      solution[r].add(spread[r],
                      active[r] / std::accumulate(spread[r].queue.begin(), spread[r].queue.end(), 0.0));
      solution[r].waits.push_back({region, waiting[r]});
    }
  }

 private:
  struct Mix {
    double admitted = 1;       ///< The share of the jobs present that is inside.
    std::vector<int> rounded;  ///< Those jobs by class, with halves rounded up.
    std::size_t index = 0;
  };

  /// Leaves out populations with a class that never comes here.
  template <class Visitor>
  void for_each_mix(Visitor visit) const {
    Mix mix{1, std::vector<int>(populations_.dimensions())};
    populations_.for_each([&](std::size_t index, const std::vector<int>& point) {
      const long jobs = std::accumulate(point.begin(), point.end(), 0L);
      mix.admitted = jobs > capacity_ ? static_cast<double>(capacity_) / static_cast<double>(jobs) : 1;
      std::copy(point.begin(), point.end(), mix.rounded.begin());
      for (std::size_t r = 0; r < point.size(); ++r) {
        if (point[r] > 0 && inner_.lattice().bound(r) == 0) return;
        if (jobs > capacity_)
          mix.rounded[r] = static_cast<int>((2 * capacity_ * point[r] + jobs) / (2 * jobs));
      }
      mix.index = inner_.lattice().index(mix.rounded);
      visit(index, point, mix);
    });
  }

  long capacity_;
  Convolution inner_;
  const Lattice& populations_;
};

Result compute_anselmi(const Model& model, const SolveOptions&) {
  const Partition partition = partition_of(model);
  const Convolution rest(partition.rest);
  const Lattice& populations = rest.lattice();
  std::vector<FlowEquivalent> regions;
  std::vector<std::vector<Wide>> factors;
  factors.reserve(partition.parts.size() + 1);
  for (const Part& part : partition.parts)
    factors.push_back(regions.emplace_back(part, populations).factors());
  factors.emplace_back(populations.size());
  for (std::size_t i = 0; i < populations.size(); ++i) factors.back()[i] = rest.constant(i);

  const LatticeProduct product = multiply_on_lattice(populations, factors);
  Solution solution = rest.average(product.marginals.back());
  for (std::size_t r = 0; r < solution.size(); ++r) solution[r].throughput = product.throughputs[r];
  for (std::size_t m = 0; m < regions.size(); ++m)
    regions[m].measure(partition.parts[m].region, product.marginals[m], solution);
  return report_with_regions(model, solution);
}

Assessment assess_anselmi(const Model& model, const SolveOptions&) {
  const Partition partition = partition_of(model);
  if (!partition.refusal.empty()) return refuse(partition.refusal);
  const auto parts = static_cast<double>(partition.parts.size());
  const auto classes = static_cast<double>(model.classes().size());
  double pairs = 1;
  for (const Chain& chain : partition.rest.chains)
    pairs *= (chain.population + 1) * (chain.population + 2) / 2;
  const double populations = partition.rest.populations();
  double cost = Convolution::cost(partition.rest) + 60 * populations * classes * parts +
                3 * std::max(parts - 1, 0.0) * pairs;
  for (const Part& part : partition.parts) cost += Convolution::cost(part.network);
  return {{},
          cost,
          Convolution::bytes(partition.rest) + sizeof(Wide) * populations * (classes + 5 * parts),
          partition.parts.empty()};
}

}  // namespace

Method anselmi() {
  return declare(
      limited_networks.without(open_features).taking({Feature::shared_capacity}),
      {"anselmi", "Population-mix flow equivalents for closed classes in several regions of shared capacity",
       assess_anselmi, compute_anselmi});
}

}  // namespace mcqn::analytic
