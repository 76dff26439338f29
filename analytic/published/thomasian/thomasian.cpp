// Thomasian and Bay's procedures. Each chain is solved alone, on the stations that it visits, with the
// others concealed as open load.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "analytic/core/messages.hpp"
#include "analytic/core/methods.hpp"
#include "analytic/core/report.hpp"
#include "analytic/numerics/watch.hpp"
#include "analytic/published/common/enclosure.hpp"
#include "analytic/separable/approximate_mva.hpp"
#include "analytic/separable/convolution.hpp"
#include "analytic/separable/exact_mva.hpp"
#include "analytic/separable/load_dependence.hpp"
#include "analytic/separable/separable.hpp"

namespace mcqn::analytic {
namespace {

/// Table 3-1 turns on exact ties, which rounding must not decide.
constexpr double tie = 1e-9;

class Concealment {
 public:
  Concealment(const Model& model, const SolveOptions& options)
      : model_(model),
        options_(options),
        enclosure_(enclose(model)),
        gates_(enclosure_.gates),
        loads_(enclosure_.inner.open_loads()),
        queues_(loads_.size()),
        solution_(zero_solution(enclosure_.inner)),
        states_(gates_.size()),
        greatest_(gates_.size()) {}

  Result procedure_1() {
    std::vector<char> saturated(gates_.size());
    for (std::size_t i = 0; i < gates_.size(); ++i) set_throughput(i, gates_[i].source.arrival_rate);
    iterate("throughputs", options_.tolerance.value_or(1e-6), [&] {
      const std::vector<char> before = saturated;
      double change = 0;
      for (std::size_t i = 0; i < gates_.size(); ++i) {
        const double earlier = solution_[gates_[i].job_class].throughput;
        solve_exactly_alone(i);
        set_throughput(i, states_[i].throughput);
        saturated[i] =
            states_[i].saturated && gates_[i].source.arrival_rate > greatest_[i] * (1 + tie) ? 1 : 0;
        if (earlier != states_[i].throughput)
          change = std::max(
              change, std::abs(earlier - states_[i].throughput) / std::max(earlier, states_[i].throughput));
      }
      note_step(saturated);
      return saturated == before ? change : 1;
    });
    if (!filled_station()) return finish();
    if (has_finite_room()) throw failure<msg::chains_fill_station>(*filled_station());
    Result result = Concealment(model_, options_).procedure_1a();
    say<msg::procedure_1a_used>(result, *filled_station());
    return result;
  }

  Result procedure_1a() {
    std::vector<char> saturated(gates_.size(), 1);
    Network network = enclosure_.inner;
    Solution closed;
    for (bool changed = true; changed && network.has_closed_jobs(); ++iterations_) {
      closed = solve_affordably(network, options_);
      changed = false;
      for (std::size_t i = 0; i < gates_.size(); ++i) {
        const std::size_t r = gates_[i].job_class;
        if (saturated[i] == 0 || gates_[i].source.arrival_rate >= closed[r].throughput * (1 - tie)) continue;
        network.chains[r].population = 0;
        network.chains[r].arrival_rate = gates_[i].source.arrival_rate;
        saturated[i] = 0;
        changed = true;
      }
      note_step(saturated);
      if (network.overloaded_center()) throw failure<msg::unsaturated_overload>();
    }
    for (std::size_t i = 0; i < gates_.size(); ++i) {
      set_throughput(
          i, saturated[i] != 0 ? closed[gates_[i].job_class].throughput : gates_[i].source.arrival_rate);
    }
    for (std::size_t i = 0; i < gates_.size(); ++i) {
      if (saturated[i] == 0) solve_exactly_alone(i);
      if (saturated[i] != 0 || states_[i].saturated)
        take_from(closed[gates_[i].job_class], i, saturated[i] != 0);
    }
    return finish();
  }

  /// Procedures 2 and 3, which differ in how a chain's rates are found.
  Result iterate_on_response_times(bool by_reisers_heuristic) {
    std::vector<double> response(gates_.size());
    const double tolerance = options_.tolerance.value_or(1e-3);
    iterate("response times", tolerance, [&] {
      double change = 0;
      for (std::size_t i = 0; i < gates_.size(); ++i) {
        if (by_reisers_heuristic) {
          solve_heuristically_alone(i, tolerance);
        } else {
          solve_exactly_alone(i);
        }
        if (states_[i].throughput == 0) fail_at_full_station();
        set_throughput(i, states_[i].throughput);
        const double latest = (states_[i].active + states_[i].waiting) / states_[i].throughput;
        change = std::max(change, std::abs(latest - response[i]) / latest);
        response[i] = latest;
      }
      return change;
    });
    if (!by_reisers_heuristic && filled_station()) fail_at_full_station();
    return finish();
  }

 private:
  const std::vector<Visit>& visits(std::size_t i) const {
    return enclosure_.inner.chains[gates_[i].job_class].visits;
  }

  bool has_finite_room() const {
    return std::any_of(gates_.begin(), gates_.end(),
                       [](const Gate& gate) { return gate.source.room != unbounded; });
  }

  template <class Sweep>
  void iterate(const char* quantity, double tolerance, Sweep sweep) {
    for (double change = unbounded; change >= tolerance; ++iterations_) {
      checkpoint({"iterations", 1.0 * iterations_});
      if (iterations_ == options_.max_iterations) fail_to_converge(quantity, iterations_, change);
      change = sweep();
    }
  }

  void set_throughput(std::size_t i, double throughput) {
    double& current = solution_[gates_[i].job_class].throughput;
    for (const Visit& visit : visits(i)) loads_[visit.center] += (throughput - current) * visit.demand;
    current = throughput;
  }

  /// The load of the other chains at a visit.
  double concealed(std::size_t i, const Visit& visit) const {
    return std::max(loads_[visit.center] - solution_[gates_[i].job_class].throughput * visit.demand, 0.0);
  }

  /// Inflating the demands is the same as adding an open chain, which also suits load-dependent stations.
  void solve_exactly_alone(std::size_t i) {
    Network alone{{}, {{{}, gates_[i].limit}, {{}, 0, 0, 1}}};
    for (const Visit& visit : visits(i)) {
      alone.chains[1].visits.push_back({alone.centers.size(), visit.demand > 0 ? concealed(i, visit) : 0});
      alone.add_center(0, enclosure_.inner.centers[visit.center], visit.demand);
    }
    if (alone.overloaded_center()) {
      states_[i] = {.saturated = true};
      greatest_[i] = 0;
      return;
    }
    const Convolution network(std::move(alone));
    std::vector<double> rates(network.lattice().top());
    for (std::size_t jobs = 1; jobs <= rates.size(); ++jobs) rates[jobs - 1] = network.throughput(jobs, 0);
    states_[i] = solve_birth_death(gates_[i].source, rates);
    greatest_[i] = rates.back();
    set_queues(i, network.average(states_[i].admitted).front());
  }

  /// Procedure 3a. The increments come from the inflated chain, but residence times use the plain demands
  /// and the other chains' queues.
  void solve_heuristically_alone(std::size_t i, double tolerance) {
    const std::vector<Visit>& route = visits(i);
    const std::vector<double>& own = solution_[gates_[i].job_class].queue;
    std::vector<double> inflated(route.size());
    std::vector<double> found(route.size());
    std::vector<double> queue;
    std::vector<double> rates;
    ChainResult level = ChainResult::zero(route.size());
    std::vector<ChainResult> levels;
    for (int jobs = 1; jobs <= gates_[i].limit; ++jobs) {
      queue = inflated;
      arrive(i, jobs, queue, true, inflated);
      for (std::size_t v = 0; v < route.size(); ++v)
        found[v] = queues_[route[v].center] - own[v] - (inflated[v] - queue[v]);
      level.queue = inflated;
      double rate = 0;
      for (int step = 0;; ++step) {
        for (std::size_t v = 0; v < route.size(); ++v) queue[v] = found[v] + level.queue[v];
        const double earlier = std::exchange(rate, arrive(i, jobs, queue, false, level.queue));
        if (std::abs(rate - earlier) < tolerance * rate) break;
        if (step > 100'000) fail_to_converge("residence times", step, std::abs(rate - earlier) / rate);
      }
      rates.push_back(rate);
      levels.push_back(level);
    }
    states_[i] = solve_birth_death(gates_[i].source, rates);
    ChainResult mean = ChainResult::zero(route.size());
    for (std::size_t n = 0; n < levels.size(); ++n) mean.add(levels[n], states_[i].admitted[n + 1]);
    set_queues(i, mean);
  }

  /// One step of mean value analysis, from the jobs found at each visit; returns the throughput.
  double arrive(std::size_t i, int jobs, const std::vector<double>& found, bool inflate,
                std::vector<double>& queue) const {
    double cycle = 0;
    for (std::size_t v = 0; v < found.size(); ++v) {
      const Visit& visit = visits(i)[v];
      const Center& center = enclosure_.inner.centers[visit.center];
      queue[v] = visit.demand;
      if (!center.delay && visit.demand > 0) {
        // The other chains' estimates may overfill a station; the increments are then all at that station.
        const double spare =
            std::max(center.speed(1) - (inflate ? concealed(i, visit) : 0), tie * center.speed(1));
        queue[v] *= (1 + found[v]) / spare;
      }
      cycle += queue[v];
    }
    for (double& residence : queue) residence *= jobs / cycle;
    return jobs / cycle;
  }

  void set_queues(std::size_t i, const ChainResult& inside) {
    ChainResult& current = solution_[gates_[i].job_class];
    for (std::size_t v = 0; v < inside.queue.size(); ++v)
      queues_[visits(i)[v].center] += inside.queue[v] - current.queue[v];
    current.queue = inside.queue;
    current.busy = inside.busy;
  }

  /// Procedure 1a's closed network speaks for a saturated chain. An unsaturated one for which concealment
  /// leaves too little has a known throughput, but nothing else.
  void take_from(const ChainResult& closed, std::size_t i, bool saturated) {
    ChainResult& own = solution_[gates_[i].job_class];
    states_[i] = {
        .waiting = saturated ? unbounded : unknown, .throughput = own.throughput, .saturated = saturated};
    greatest_[i] = saturated ? own.throughput : unknown;
    own.queue = saturated ? closed.queue : std::vector<double>(own.queue.size(), unknown);
    own.busy = saturated ? closed.busy : own.queue;
    if (saturated) return;
    remarks_.push_back(diagnose<msg::too_near_saturation>(model_.classes()[gates_[i].job_class].name));
  }

  /// A station that several gated chains use up between them, where any division is a fixed point.
  const std::string* filled_station(double utilization = 1 - 1e-6) const {
    std::vector<int> chains(loads_.size());
    for (std::size_t i = 0; i < gates_.size(); ++i) {
      for (const auto [k, demand] : visits(i)) {
        const bool full = demand > 0 && loads_[k] > enclosure_.inner.centers[k].top_speed() * utilization;
        if (full && ++chains[k] > 1) return &model_.stations()[k].name;
      }
    }
    return nullptr;
  }

  [[noreturn]] static void fail_at_full_station() { throw failure<msg::chains_fill_a_station>(); }

  void note_step(const std::vector<char>& saturated) {
    constexpr std::size_t most_steps = 6, most_chains = 32;
    if (steps_.size() >= most_steps || saturated.size() > most_chains) return;
    if (steps_.empty() && std::count(saturated.begin(), saturated.end(), 1) == 0) return;
    std::string letters;
    double& bits = steps_[fmt::format("saturated_at_step.{}", iterations_ + 1)];
    bits = 0;
    for (std::size_t i = 0; i < saturated.size(); ++i) {
      letters += saturated[i] != 0 ? " S" : " N";
      bits += std::ldexp(saturated[i], static_cast<int>(i));
    }
    remarks_.push_back(diagnose<msg::step>(iterations_ + 1, letters));
  }

  /// The paper finds concealment reliable up to a load factor of 0.8.
  void warn_of_heavy_load() {
    const std::string* station = filled_station(0.8);
    for (std::size_t i = 0; i < gates_.size() && gates_.size() > 1 && station == nullptr; ++i) {
      if (gates_[i].source.room != unbounded || !(gates_[i].source.arrival_rate > 0.8 * greatest_[i]))
        continue;
      remarks_.push_back(diagnose<msg::heavy_class>(model_.classes()[gates_[i].job_class].name));
      return;
    }
    if (station == nullptr) return;
    remarks_.push_back(diagnose<msg::heavy_station>(*station));
  }

  Result finish() {
    warn_of_heavy_load();
    add_open_chains(enclosure_.inner, solution_);
    add_open_chains_at_load_dependent_centers(enclosure_.inner, solution_);
    for (std::size_t i = 0; i < gates_.size(); ++i)
      finish_gate(enclosure_, gates_[i], states_[i], solution_[gates_[i].job_class]);
    Result result = report_with_regions(model_, solution_);
    result.iterations = iterations_;
    result.details = steps_;
    for (const Diagnostic& remark : remarks_) add(result, remark);
    for (std::size_t i = 0; i < gates_.size(); ++i) {
      add_greatest_throughput(gates_[i], greatest_[i], result);
      if (options_.distributions) add_distribution(gates_[i], states_[i].admitted, result);
    }
    return result;
  }

  const Model& model_;
  const SolveOptions& options_;
  Enclosure enclosure_;
  const std::vector<Gate>& gates_;
  std::vector<double> loads_;   ///< By center, of all chains.
  std::vector<double> queues_;  ///< By center, of the gated chains.
  Solution solution_;
  std::vector<BirthDeath> states_;
  std::vector<double> greatest_;
  std::map<std::string, double>
      steps_;  ///< The chains classed as saturated at each of the first steps, as bits.
  std::vector<Diagnostic> remarks_;
  int iterations_ = 0;
};

enum class Procedure { one, one_a, two, three };

Assessment assess_procedure(const Model& model, Procedure procedure) {
  const Enclosure enclosure = enclose(model);
  if (!enclosure.refusal.empty()) return refuse(enclosure.refusal);
  if (procedure == Procedure::three && !has_only_fixed_rates(enclosure.inner))
    return refuse("a station's speed depends on its load");
  Assessment assessment{{}, ApproximateMva::cost(enclosure.inner, 0) / 10};
  for (const Gate& gate : enclosure.gates) {
    if (procedure == Procedure::one_a && gate.source.room != unbounded) {
      return refuse(fmt::format("class '{}' has finite room", model.classes()[gate.job_class].name));
    }
    double passes = 0;
    for (const Visit& visit : enclosure.inner.chains[gate.job_class].visits)
      passes += static_cast<double>(enclosure.inner.centers[visit.center].knee());
    assessment.cost +=
        10 * (2000 + 60 * passes * (gate.limit + 5) + birth_death_cost(gate.source, gate.limit));
    assessment.bytes += gate.limit * (200 + 16 * static_cast<double>(model.demands(gate.job_class).size()));
  }
  if (procedure == Procedure::one_a) assessment.cost += 3 * affordable_cost(enclosure.inner);
  assessment.exact = enclosure.gates.size() <= 1 &&
                     (enclosure.gates.empty() || populated_classes(model).size() == 1) &&
                     flow_equivalence_is_exact(model, enclosure, false) && procedure != Procedure::one_a;
  return assessment;
}

Method method_of(const char* name, const char* summary, Procedure procedure) {
  const bool is_open = procedure == Procedure::one || procedure == Procedure::one_a;
  const Declaration takes = limited_networks.taking({Feature::region_losses})
                                .without(is_open ? FeatureSet{Feature::closed_classes} : open_features);
  return declare(takes,
                 {name, summary,
                  [=](const Model& model, const SolveOptions&) { return assess_procedure(model, procedure); },
                  [=](const Model& model, const SolveOptions& options) {
                    Concealment concealment(model, options);
                    if (procedure == Procedure::one) return concealment.procedure_1();
                    if (procedure == Procedure::one_a) return concealment.procedure_1a();
                    return concealment.iterate_on_response_times(procedure == Procedure::three);
                  }});
}

}  // namespace

Method thomasian_1() {
  return method_of("thomasian-1", "Load concealment for open chains with windows", Procedure::one);
}

Method thomasian_1a() {
  return method_of("thomasian-1a", "The same, finding saturated chains from a closed network",
                   Procedure::one_a);
}

Method thomasian_2() {
  return method_of("thomasian-2", "Load concealment for finite sources with windows", Procedure::two);
}

Method thomasian_3() {
  return method_of("thomasian-3", "Reiser's heuristic for finite sources with windows", Procedure::three);
}

}  // namespace mcqn::analytic
