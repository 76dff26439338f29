#include "analytic/published/common/enclosure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/core/discipline.hpp"

namespace mcqn::analytic {
namespace {

/// Thrown and caught within this file, to leave the analysis at the first obstacle.
struct Obstacle {
  std::string reason;
};

bool encloses_route(const Model& model, std::size_t region, std::size_t job_class) {
  const auto& demands = model.demands(job_class);
  return std::all_of(demands.begin(), demands.end(),
                     [&](const auto& at) { return model.regions()[region].contains(at.station); });
}

/// Each class's gate is the region that can make it wait, or else one around its whole route.
std::vector<std::optional<Gate>> gates_at_regions(const Model& model,
                                                  const std::vector<Constraint>& constraints) {
  std::vector<std::optional<Gate>> gates(model.classes().size());
  for (const bool waits : {true, false}) {
    for (std::size_t g = 0; g < constraints.size(); ++g) {
      const std::string& name = model.regions()[g].name;
      for (const Constraint::Member& member : constraints[g].members) {
        std::optional<Gate>& gate = gates[member.job_class];
        if (member.waits != waits || (!waits && (gate || !encloses_route(model, g, member.job_class))))
          continue;
        if (gate) {
          throw Obstacle{fmt::format("class '{}' waits for two regions, '{}' and '{}'",
                                     model.classes()[member.job_class].name,
                                     model.regions()[*gate->region].name, name)};
        }
        gate = Gate{member.job_class, g, member.limit, {}, constraints[g].shared};
      }
    }
  }
  return gates;
}

/// The most jobs of the class that its region lets be present, where that depends on the class alone.
double room_at_region(const Model& model, const Enclosure& enclosure, const Gate& gate, Abilities abilities) {
  const Region& region = model.regions()[*gate.region];
  const Constraint& constraint = enclosure.constraints[*gate.region];
  const bool drops = region.find(gate.job_class)->drop;
  if (!constraint.binds() || (!drops && !waiting_room_may_fill(model, *gate.region, constraint)))
    return unbounded;
  const auto queueing = std::count_if(
      constraint.members.begin(), constraint.members.end(),
      [&](const Constraint::Member& member) { return member.waits && !region.find(member.job_class)->drop; });
  if (!abilities.shared_losses &&
      (constraint.shared || constraint.random_sizes || (!drops && queueing > 1))) {
    throw Obstacle{fmt::format(
        "whether region '{}' turns a job away depends on more than the number of jobs of its class",
        region.name)};
  }
  return gate.limit + (drops ? 0 : *region.waiting_room);
}

/// Marks the queues inside the gates, and tells whether a gated class also queues elsewhere.
bool mark_inner_queues(const Model& model, const Enclosure& enclosure,
                       const std::vector<std::optional<Gate>>& gates, Abilities abilities,
                       std::vector<char>& inner) {
  std::vector<char> outer(inner.size());
  for (const std::optional<Gate>& gate : gates) {
    if (!gate) continue;
    const Region& region = model.regions()[*gate->region];
    const JobClass& job_class = model.classes()[gate->job_class];
    for (const StationDemand& at : model.demands(gate->job_class)) {
      if (enclosure.inner.centers[at.station].delay || at.demand == 0) continue;
      (region.contains(at.station) ? inner : outer)[at.station] = 1;
      const bool allowed = abilities.outer_queues && !job_class.is_open() && inner[at.station] == 0;
      if (outer[at.station] != 0 && !allowed) {
        throw Obstacle{fmt::format("a limited class queues at station '{}' outside its region",
                                   model.stations()[at.station].name)};
      }
    }
  }
  return std::find(outer.begin(), outer.end(), 1) != outer.end();
}

void set_source(const Model& model, Enclosure& enclosure, Gate& gate, Abilities abilities) {
  const JobClass& job_class = model.classes()[gate.job_class];
  Chain& inner = enclosure.inner.chains[gate.job_class];
  Chain& outer = enclosure.outer.chains[gate.job_class];
  const double jobs = most_jobs(model, gate.job_class);
  Source& source = gate.source;
  source.room = std::min(jobs, gate.region ? room_at_region(model, enclosure, gate, abilities) : unbounded);
  source.arrival_rate = job_class.arrival_rate();
  source.users = outer.population = job_class.is_open() ? 0 : jobs;
  source.away = outer.think = job_class.is_open() ? 0 : job_class.think_time();
  for (const Visit& visit : outer.visits) source.away += visit.demand;
  inner.population = gate.limit;

  const bool whole =
      gate.region ? encloses_route(model, *gate.region, gate.job_class) : !enclosure.has_outer_queues;
  const bool lost_at_gate =
      gate.region && may_turn_away(model, *gate.region, enclosure.constraints[*gate.region]);
  const bool loses = lost_at_gate || (job_class.is_open() && source.room != unbounded);
  if ((!whole && loses) || (lost_at_gate && may_skip_service(job_class)))
    throw Obstacle{fmt::format("class '{}' can be lost, and its jobs do not all begin and end in one region",
                               job_class.name)};
  if (!whole && job_class.is_open() &&
      (std::abs(model.entries(gate.job_class, *gate.region) - 1) > 1e-9 || may_skip_service(job_class) ||
       may_bypass(job_class, model.regions()[*gate.region].stations))) {
    throw Obstacle{
        fmt::format("jobs of open class '{}' do not enter their region exactly once", job_class.name)};
  }
}

void add_class(const Model& model, Enclosure& enclosure, std::size_t r, std::optional<Gate> gate,
               const std::vector<char>& inner_queues, Abilities abilities) {
  Chain& inner = enclosure.inner.chains[r];
  Chain& outer = enclosure.outer.chains[r];
  double inner_demand = 0;
  for (std::size_t v = 0; v < inner.visits.size(); ++v) {
    const std::size_t k = inner.visits[v].center;
    const bool inside = gate ? model.regions()[*gate->region].contains(k)
                             : !enclosure.has_outer_queues || inner_queues[k] != 0;
    (inside ? outer : inner).visits[v].demand = 0;
    inner_demand += inner.visits[v].demand;
  }
  const JobClass& job_class = model.classes()[r];
  const double jobs = most_jobs(model, r);
  if (!gate && jobs == unbounded) {
    inner.arrival_rate = outer.arrival_rate = job_class.arrival_rate();
  } else if (!gate && abilities.free_closed_classes) {
    inner.population = jobs;
    inner.think = job_class.is_open() ? 0 : job_class.think_time();
    if (job_class.is_open()) enclosure.inner.add_center(r, {}, 1 / job_class.arrival_rate());
  } else if (!gate && inner_demand == 0 && enclosure.has_outer_queues && !job_class.is_open()) {
    outer.population = jobs;
    outer.think = job_class.think_time();
  } else {
    if (inner_demand == 0)
      throw Obstacle{fmt::format("class '{}' needs no service inside its limit", job_class.name)};
    if (!gate) gate = Gate{r, std::nullopt, jobs};
    set_source(model, enclosure, *gate, abilities);
    enclosure.gates.push_back(*gate);
  }
}

/// Whether a batch job can end in the gate's region and begin there again, though others spend time outside.
bool sometimes_returns_at_once(const Model& model, const Gate& gate) {
  const JobClass& job_class = model.classes()[gate.job_class];
  if (!gate.region || !job_class.is_batch() || gate.source.is_batch()) return false;
  const auto is_inside = [&](const Node& node) {
    return model.regions()[*gate.region].contains(node.station);
  };
  const auto enters = [&](const Branch& branch) {
    return branch.target != done && is_inside(job_class.nodes[branch.target]);
  };
  const auto ends_inside = [&](const Node& node) {
    return is_inside(node) && std::any_of(node.next.branches.begin(), node.next.branches.end(),
                                          [](const Branch& branch) { return branch.target == done; });
  };
  return std::any_of(job_class.start.branches.begin(), job_class.start.branches.end(), enters) &&
         std::any_of(job_class.nodes.begin(), job_class.nodes.end(), ends_inside);
}

}  // namespace

bool Enclosure::binds() const {
  return std::any_of(constraints.begin(), constraints.end(), [](const Constraint& c) { return c.binds(); });
}

Enclosure enclose(const Model& model, Abilities abilities) {
  Enclosure enclosure;
  enclosure.constraints = constraints_of(model);
  enclosure.inner = enclosure.outer = empty_network_of(model);
  try {
    const std::vector<std::optional<Gate>> gates = gates_at_regions(model, enclosure.constraints);
    std::vector<char> inner_queues(model.stations().size());
    enclosure.has_outer_queues = mark_inner_queues(model, enclosure, gates, abilities, inner_queues);
    for (const std::size_t r : populated_classes(model))
      add_class(model, enclosure, r, gates[r], inner_queues, abilities);
  } catch (Obstacle& obstacle) {
    return {std::move(obstacle.reason)};
  }
  enclosure.refusal = overload_refusal(model, enclosure.inner);
  if (enclosure.refusal.empty()) enclosure.refusal = overload_refusal(model, enclosure.outer);
  return enclosure;
}

std::string overload_refusal(const Model& model, const Network& network) {
  const std::optional<std::size_t> center = network.overloaded_center();
  if (!center) return {};
  return fmt::format("open classes without a limit saturate station '{}'", model.stations()[*center].name);
}

void finish_gate(const Enclosure& enclosure, const Gate& gate, const BirthDeath& state, ChainResult& chain) {
  chain.throughput = state.throughput;
  chain.loss_rate = state.loss_rate;
  chain.saturated = state.saturated;
  if (gate.region) chain.waits = {{*gate.region, state.waiting}};
  const std::vector<Visit>& outside = enclosure.outer.chains[gate.job_class].visits;
  for (std::size_t v = 0; v < outside.size(); ++v) {
    if (outside[v].demand == 0) continue;
    // Under saturation a delay before the region sees all arrivals, and one after it only the throughput.
    chain.queue[v] = state.saturated ? unknown : state.throughput * outside[v].demand;
  }
}

void add_distribution(const Gate& gate, const std::vector<double>& admitted, Result& result) {
  if (!gate.region) return;
  RegionResult& region = result.regions[*gate.region];
  for (std::size_t r = 0; r < region.classes.size(); ++r) {
    if (r != gate.job_class && (!region.classes[r].active || region.classes[r].active->value > 0)) return;
  }
  region.distribution.assign(admitted.begin(), admitted.end());
}

void add_greatest_throughput(const Gate& gate, double rate, Result& result) {
  if (gate.source.room == unbounded && !std::isnan(rate))
    result.details["greatest_throughput." + result.classes[gate.job_class].name] = rate;
}

bool is_memoryless(const Model& model, const Enclosure& enclosure) {
  if (general_server(model) != nullptr || general_thinker(model) != nullptr) return false;
  const std::vector<std::size_t> classes = populated_classes(model);
  if (classes.size() != enclosure.gates.size()) return false;
  return std::all_of(enclosure.gates.begin(), enclosure.gates.end(), [&](const Gate& gate) {
    const JobClass& job_class = model.classes()[gate.job_class];
    const std::vector<Node>& nodes = job_class.nodes;
    // The one node that takes time inside, and for a closed class perhaps one delay in place of thinking.
    std::size_t inside = 0;
    std::size_t outside = job_class.is_open() || !job_class.is_batch() ? 1 : 0;
    bool orderless = true;
    for (const Node& node : nodes) {
      const bool within = !gate.region || model.regions()[*gate.region].contains(node.station);
      ++(within ? inside : outside);
      orderless = orderless && serves_all(model.stations()[node.station]);
    }
    // Entries set a class's time scale against the others', and a return at once is an entry that moves
    // nothing.
    const bool combines = orderless && !sometimes_returns_at_once(model, gate);
    return inside == 1 && outside <= 1 && !may_skip_service(job_class) && (combines || classes.size() == 1);
  });
}

bool flow_equivalence_is_exact(const Model& model, const Enclosure& enclosure, bool jointly) {
  // Product form survives a limit at which jobs are turned away (Lam 1977), or replaced at once.
  const bool product_form = std::all_of(enclosure.gates.begin(), enclosure.gates.end(), [](const Gate& gate) {
    return !gate.shares && (gate.source.room == gate.limit || gate.source.is_batch());
  });
  if (product_form) return true;
  const bool shares = std::any_of(enclosure.gates.begin(), enclosure.gates.end(),
                                  [](const Gate& gate) { return gate.shares; });
  return !shares && (jointly || enclosure.gates.size() == 1) && is_memoryless(model, enclosure);
}

}  // namespace mcqn::analytic
