#include "analytic/separable/overload.hpp"

#include <algorithm>
#include <cmath>

#include "analytic/core/departures.hpp"
#include "analytic/core/messages.hpp"

namespace mcqn::analytic {
namespace {

/// The traffic equations of an overloaded network: each center passes on what it can of what it gets.
class Fluid {
 public:
  Fluid(const Model& model, const Network& network)
      : model_(model),
        network_(network),
        offered_(network.centers.size()),
        pressure_(offered_.size()),
        nodes_(network.chains.size()) {
    for (std::size_t r = 0; r < nodes_.size(); ++r) {
      if (network.chains[r].is_open()) add_nodes(r);
    }
    for (int sweep = 0; update_flows() > 1e-14; ++sweep) {
      if (sweep == 1'000'000) throw failure<msg::flows_not_converged>();
    }
  }

  bool is_overloaded(std::size_t center) const {
    return offered_[center] >= network_.centers[center].top_speed() * (1 - 1e-9);
  }

  /// The throughput of an open chain, and its completions and work at each visit.
  ChainResult flows(std::size_t chain) const {
    const std::vector<Visit>& visits = network_.chains[chain].visits;
    ChainResult result{network_.chains[chain].arrival_rate * skipping_share(model_.classes()[chain])};
    result.completions.resize(visits.size());
    result.work.resize(visits.size());
    for (std::size_t n = 0; n < nodes_[chain].size(); ++n) {
      const Flow& node = nodes_[chain][n];
      if (node.inflow == 0) continue;
      const double outflow = node.inflow * passed(node);
      result.completions[node.visit] += outflow;
      result.work[node.visit] += outflow * node.service;
      if (node.gate) result.work[*node.gate_visit] += node.entering * admitted(*node.gate) * node.entry_work;
      for (const Branch& branch : model_.classes()[chain].nodes[n].next.branches) {
        if (branch.target == done) result.throughput += outflow * branch.probability;
      }
    }
    return result;
  }

 private:
  struct Flow {
    std::size_t visit = 0;
    double service = 0;
    std::optional<std::size_t> center;  ///< Empty inside a region that has a stand-in.
    std::optional<std::size_t> gate;    ///< That stand-in.
    std::optional<std::size_t> gate_visit;
    double entry_work = 0;  ///< The stand-in's demand for one entry.
    double inflow = 0;
    double entering = 0;  ///< Offered from outside the region.
  };

  void add_nodes(std::size_t chain) {
    const std::vector<Visit>& visits = network_.chains[chain].visits;
    const std::vector<StationDemand>& demands = model_.demands(chain);
    for (const Node& node : model_.classes()[chain].nodes) {
      Flow flow{0, mean(node.service)};
      flow.inflow = network_.chains[chain].arrival_rate * model_.visits(chain)[nodes_[chain].size()];
      for (std::size_t v = 0; v < visits.size(); ++v) {
        const std::optional<std::size_t>& region = network_.centers[visits[v].center].region;
        if (v < demands.size() && demands[v].station == node.station) {
          flow.visit = v;
          if (visits[v].demand > 0) flow.center = visits[v].center;
        } else if (region && visits[v].demand > 0 && model_.regions()[*region].contains(node.station)) {
          flow.gate = visits[v].center;
          flow.gate_visit = v;
          flow.entry_work = visits[v].demand / model_.entries(chain, *region);
        }
      }
      nodes_[chain].push_back(flow);
    }
  }

  double admitted(std::size_t center) const {
    return offered_[center] > network_.centers[center].top_speed()
               ? network_.centers[center].top_speed() / offered_[center]
               : 1;
  }

  /// The share of a node's arrivals that finish. Where service starts at once, long jobs are the ones that
  /// stay behind (Jean-Marie and Robert 1994, for exponential service).
  double passed(const Flow& node) const {
    if (!node.center) return 1;
    if (!network_.centers[*node.center].serves_newcomers) return admitted(*node.center);
    return 1 / (1 + pressure_[*node.center] * node.service);
  }

  void update_centers() {
    std::fill(offered_.begin(), offered_.end(), 0.0);
    std::vector<double> served(offered_.size());
    std::vector<double> slope(offered_.size());
    for (const std::vector<Flow>& chain : nodes_) {
      for (const Flow& node : chain) {
        if (node.gate) offered_[*node.gate] += node.entering * node.entry_work;
        if (!node.center) continue;
        const double work = node.service / (1 + pressure_[*node.center] * node.service);
        offered_[*node.center] += node.inflow * node.service;
        served[*node.center] += node.inflow * work;
        slope[*node.center] += node.inflow * work * work;
      }
    }
    for (std::size_t k = 0; k < offered_.size(); ++k) {
      const Center& center = network_.centers[k];
      if (!center.serves_newcomers || center.delay || slope[k] == 0) continue;
      // Newton's step on 1 / served, which is nearly linear in the pressure.
      const double step = (served[k] / center.top_speed() - 1) * served[k] / slope[k];
      pressure_[k] = std::max(pressure_[k] + step, 0.0);
      unsettled_ =
          std::max(unsettled_, pressure_[k] > 0 ? 0.01 * std::abs(served[k] / center.top_speed() - 1) : 0);
    }
  }

  /// One damped step; returns the largest relative change.
  double update_flows() {
    unsettled_ = 0;
    update_centers();
    for (std::size_t r = 0; r < nodes_.size(); ++r) {
      std::vector<Flow>& nodes = nodes_[r];
      if (nodes.empty()) continue;
      std::vector<double> inflow(nodes.size());
      std::vector<double> entering(nodes.size());
      const auto send = [&](const Route& route, double flow, const std::optional<std::size_t>& gate) {
        for (const auto [target, probability] : route.branches) {
          if (target == done) continue;
          const bool enters = nodes[target].gate && nodes[target].gate != gate;
          if (enters) entering[target] += flow * probability;
          inflow[target] += flow * probability * (enters ? admitted(*nodes[target].gate) : 1);
        }
      };
      const JobClass& job_class = model_.classes()[r];
      send(job_class.start, network_.chains[r].arrival_rate, std::nullopt);
      for (std::size_t n = 0; n < nodes.size(); ++n)
        send(job_class.nodes[n].next, nodes[n].inflow * passed(nodes[n]), nodes[n].gate);
      for (std::size_t n = 0; n < nodes.size(); ++n) {
        const double change =
            std::abs(inflow[n] - nodes[n].inflow) + std::abs(entering[n] - nodes[n].entering);
        unsettled_ =
            std::max(unsettled_, change / (inflow[n] + entering[n] + network_.chains[r].arrival_rate));
        nodes[n].inflow = (nodes[n].inflow + inflow[n]) / 2;
        nodes[n].entering = (nodes[n].entering + entering[n]) / 2;
      }
    }
    return unsettled_;
  }

  const Model& model_;
  const Network& network_;
  std::vector<double> offered_;
  std::vector<double> pressure_;
  std::vector<std::vector<Flow>> nodes_;
  double unsettled_ = 0;
};

/// A starved chain's jobs all end up at the overloaded centers, in shares that are known if there is one.
void starve(const Chain& chain, const std::vector<std::size_t>& stuck, ChainResult& result) {
  for (const std::size_t v : stuck) result.queue[v] = stuck.size() == 1 ? chain.population : unknown;
}

}  // namespace

Solution solve_with_overload(const Model& model, const Network& network, const Solver& solver) {
  if (!network.overloaded_center()) return solver(network);
  const Fluid fluid(model, network);
  Network rest = network;
  Solution flows(network.chains.size());
  std::vector<std::vector<std::size_t>> stuck(flows.size());
  for (std::size_t r = 0; r < flows.size(); ++r) {
    Chain& chain = rest.chains[r];
    if (chain.is_open()) flows[r] = fluid.flows(r);
    for (std::size_t v = 0; v < chain.visits.size() && !chain.is_empty(); ++v) {
      Visit& visit = chain.visits[v];
      if (visit.demand == 0) continue;
      if (fluid.is_overloaded(visit.center)) stuck[r].push_back(v);
      if (chain.is_open())
        visit.demand = fluid.is_overloaded(visit.center) ? 0 : flows[r].work[v] / chain.arrival_rate;
    }
    if (!stuck[r].empty()) chain.population = 0;
  }
  Solution solution = solver(rest);
  for (std::size_t r = 0; r < flows.size(); ++r) {
    ChainResult& result = solution[r];
    if (!network.chains[r].is_open()) starve(network.chains[r], stuck[r], result);
    if (!network.chains[r].is_open() || stuck[r].empty()) continue;
    result.saturated = true;
    result.throughput = flows[r].throughput;
    result.completions = flows[r].completions;
    result.work = flows[r].work;
    for (const std::size_t v : stuck[r]) {
      const double speed = network.centers[network.chains[r].visits[v].center].top_speed();
      result.queue[v] = unbounded;
      result.busy[v] = speed > 0 ? result.work[v] / speed : 0;
    }
  }
  return solution;
}

}  // namespace mcqn::analytic
