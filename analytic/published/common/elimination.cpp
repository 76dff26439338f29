// Brandwajn's, and Menasce and Almeida's, repeated equivalence and decomposition, in the rotating order that
// Thomasian and Bay found most accurate.
#include "analytic/published/common/elimination.hpp"

#include <algorithm>

#include "analytic/core/report.hpp"
#include "analytic/separable/convolution.hpp"

namespace mcqn::analytic {
namespace {

class Elimination {
 public:
  /// The gate `kept` is solved last, after the others from the one before it backwards.
  Elimination(const Convolution& inner, std::vector<Gate> gates, std::size_t kept)
      : inner_(inner), gates_(std::move(gates)), weights_(inner.lattice().size(), 1.0) {
    std::rotate(gates_.begin(), gates_.begin() + static_cast<long>(kept), gates_.end());
    throughputs(0, 0);
  }

  const BirthDeath& state() const { return state_; }
  double greatest_throughput() const { return greatest_throughput_; }
  /// The probability of each admitted population.
  const std::vector<double>& weights() const { return weights_; }

 private:
  /// The throughputs of the gates before `depth` at the population `index` of theirs, averaged over the rest.
  std::vector<double> throughputs(std::size_t depth, std::size_t index) {
    std::vector<double> mean(depth);
    const Lattice& lattice = inner_.lattice();
    if (depth == gates_.size()) {
      for (std::size_t i = 0; i < depth; ++i) {
        const std::size_t r = gates_[i].job_class;
        if (index / lattice.stride(r) % (lattice.bound(r) + 1UL) > 0) mean[i] = inner_.throughput(index, r);
      }
      return mean;
    }
    const std::size_t r = gates_[depth].job_class;
    std::vector<std::vector<double>> by_jobs;
    std::vector<double> rates;
    for (int jobs = 0; jobs <= lattice.bound(r); ++jobs) {
      by_jobs.push_back(throughputs(depth + 1, index + jobs * lattice.stride(r)));
      if (jobs > 0) rates.push_back(by_jobs.back()[depth]);
    }
    state_ = solve_birth_death(gates_[depth].source, rates);
    greatest_throughput_ = rates.back();
    for (std::size_t jobs = 0; jobs < by_jobs.size(); ++jobs) {
      for (std::size_t i = 0; i < depth; ++i) mean[i] += state_.admitted[jobs] * by_jobs[jobs][i];
      scale_weights(depth + 1, index + jobs * lattice.stride(r), state_.admitted[jobs]);
    }
    return mean;
  }

  void scale_weights(std::size_t depth, std::size_t index, double factor) {
    if (depth == gates_.size()) {
      weights_[index] *= factor;
      return;
    }
    const std::size_t r = gates_[depth].job_class;
    for (int jobs = 0; jobs <= inner_.lattice().bound(r); ++jobs) {
      scale_weights(depth + 1, index + jobs * inner_.lattice().stride(r), factor);
    }
  }

  const Convolution& inner_;
  std::vector<Gate> gates_;
  std::vector<double> weights_;
  BirthDeath state_;
  double greatest_throughput_ = 0;
};

}  // namespace

Result solve_by_elimination(const Model& model, const Enclosure& enclosure, const SolveOptions& options) {
  const Convolution inner(enclosure.inner);
  const std::vector<Gate>& gates = enclosure.gates;
  Solution solution = gates.empty() ? inner.solve() : zero_solution(enclosure.inner);
  std::vector<std::vector<double>> distributions;
  std::vector<double> greatest;
  for (std::size_t i = 0; i < gates.size(); ++i) {
    const Elimination elimination(inner, gates, i);
    const Solution average = inner.average(elimination.weights());
    const std::size_t r = gates[i].job_class;
    solution[r] = average[r];
    finish_gate(enclosure, gates[i], elimination.state(), solution[r]);
    distributions.push_back(elimination.state().admitted);
    greatest.push_back(elimination.greatest_throughput());
    // Open classes without a limit belong to no order, so they take the mean over all orders.
    for (std::size_t open = 0; open < solution.size(); ++open) {
      if (!enclosure.inner.chains[open].is_open()) continue;
      solution[open].throughput = enclosure.inner.chains[open].arrival_rate;
      solution[open].add(average[open], 1 / static_cast<double>(gates.size()));
    }
  }
  Result result = report_with_regions(model, solution);
  for (std::size_t i = 0; i < gates.size(); ++i) {
    add_greatest_throughput(gates[i], greatest[i], result);
    if (options.distributions) add_distribution(gates[i], distributions[i], result);
  }
  return result;
}

Assessment assess_elimination(const Model& model, const Enclosure& enclosure) {
  if (!enclosure.refusal.empty()) return {enclosure.refusal};
  const double populations = enclosure.inner.populations();
  const auto gates = static_cast<double>(enclosure.gates.size());
  double cost = (gates + 1) * (Convolution::cost(enclosure.inner) + populations * (40 + 15 * gates));
  for (const Gate& gate : enclosure.gates)
    cost += 2 * populations / (gate.limit + 1) * birth_death_cost(gate.source, gate.limit);
  return {
      {}, cost, 2 * Convolution::bytes(enclosure.inner), flow_equivalence_is_exact(model, enclosure, false)};
}

}  // namespace mcqn::analytic
