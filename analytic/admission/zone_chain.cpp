// The zone as a Markov chain of counts: see "The line as a chain" in docs/admission.md.

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <unordered_map>

#include "analytic/admission/zone.hpp"
#include "analytic/core/messages.hpp"
#include "analytic/numerics/markov_chain.hpp"

namespace mcqn::analytic::admission {
namespace {

using Classes = std::uint32_t;  ///< One bit an axis.

Classes bit(std::size_t axis) { return Classes{1} << axis; }

struct Counts {
  std::size_t present = 0;  ///< Lattice indices of the jobs inside or waiting, and of those inside.
  std::size_t inside = 0;
  Classes heads = 0;  ///< Known to head their line, having been drawn and found not to fit.
};

class ZoneChain {
 public:
  ZoneChain(const Zone& zone, const Axes& axes, ZoneWeights& weights)
      : zone_(zone), axes_(axes), lattice_(axes.lattice), weights_(weights) {}

  void solve() {
    number(likely_state());
    for (from_ = 0; from_ < states_.size(); ++from_) {
      for (std::size_t axis = 0; axis < zone_.rules.size(); ++axis) add_transitions(states_[from_], axis);
    }
    const std::vector<double> probability = chain_.stationary();
    Table whole(lattice_.size()), context(lattice_.size());
    weights_.waiting.assign(zone_.rules.size(), 0);
    for (std::size_t i = 0; i < states_.size(); ++i) {
      const Counts& state = states_[i];
      whole[state.present] += probability[i] / outside(state.present);
      context[lattice_.top() - state.inside] += probability[i] / weights_.inside[state.inside];
      for (std::size_t axis = 0; axis < zone_.rules.size(); ++axis) {
        weights_.waiting[axis] += probability[i] * waiting(state, axis);
      }
    }
    weights_.whole = normalized(std::move(whole));
    weights_.context = normalized(std::move(context));
  }

 private:
  double outside(std::size_t present) const { return weights_.outside[lattice_.top() - present]; }
  int jobs(std::size_t index, std::size_t axis) const {
    return static_cast<int>(index / lattice_.stride(axis) % (lattice_.bound(axis) + 1));
  }
  int waiting(const Counts& state, std::size_t axis) const {
    return jobs(state.present - state.inside, axis);
  }
  bool fits(const Counts& state, std::size_t axis) const {
    return weights_.fits[state.inside + lattice_.stride(axis)] > 0;
  }
  int priority(std::size_t axis) const {
    const Zone::Rule& rule = zone_.rules[axis];
    return zone_.gates[*rule.gate].by_priority ? rule.jobs->priority : 0;
  }

  /// The waiting classes that the scan of the line may come to first.
  Classes candidates(const Counts& state, std::size_t gate) const {
    Classes found = 0;
    int highest = 0;
    for (std::size_t axis = 0; axis < zone_.rules.size(); ++axis) {
      const Zone::Rule& rule = zone_.rules[axis];
      if (rule.gate != gate || waiting(state, axis) == 0 || jobs(state.inside, axis) >= rule.limit) continue;
      if (zone_.gates[gate].first_fit && !fits(state, axis)) continue;
      if (found != 0 && priority(axis) < highest) continue;
      found = found != 0 && priority(axis) == highest ? found | bit(axis) : bit(axis);
      highest = priority(axis);
    }
    return found;
  }

  /// False if the job is lost.
  bool arrive(Counts& state, std::size_t axis) const {
    const Zone::Rule& rule = zone_.rules[axis];
    bool first = jobs(state.inside, axis) < rule.limit;
    double line = 0;
    const Classes ahead = rule.gate ? candidates(state, *rule.gate) : 0;
    for (std::size_t other = 0; rule.gate && other < zone_.rules.size(); ++other) {
      if (zone_.rules[other].gate == rule.gate) line += waiting(state, other);
      if ((ahead & bit(other)) != 0 && priority(other) >= priority(axis)) first = false;
    }
    const bool enters = first && fits(state, axis);
    if (!enters && line >= rule.waiting_room) return false;
    state.present += lattice_.stride(axis);
    if (enters) {
      state.inside += lattice_.stride(axis);
    } else if (first && !zone_.gates[*rule.gate].first_fit && fits_some(state, *rule.gate)) {
      state.heads |= bit(axis);
    }
    return true;
  }

  /// Whether a job of any class would fit, so that it matters who heads the line.
  bool fits_some(const Counts& state, std::size_t gate) const {
    for (std::size_t axis = 0; axis < zone_.rules.size(); ++axis) {
      const bool more = jobs(state.inside, axis) < lattice_.bound(axis);
      if (zone_.rules[axis].gate == gate && more && fits(state, axis)) return true;
    }
    return false;
  }

  /// Every order of the waiting jobs is taken as equally likely.
  void admit(const Counts& state, std::size_t gate, double rate) {
    Classes choice = candidates(state, gate);
    if (choice == 0 || !fits_some(state, gate)) return go_to(state, rate);
    if ((choice & state.heads) != 0) choice &= state.heads;
    double line = 0;
    for (std::size_t axis = 0; axis < zone_.rules.size(); ++axis)
      line += (choice & bit(axis)) != 0 ? waiting(state, axis) : 0;
    for (std::size_t axis = 0; axis < zone_.rules.size(); ++axis) {
      if ((choice & bit(axis)) == 0) continue;
      const double part = rate * waiting(state, axis) / line;
      if (fits(state, axis)) {
        admit({state.present, state.inside + lattice_.stride(axis), state.heads & ~bit(axis)}, gate, part);
      } else {
        go_to({state.present, state.inside, state.heads | bit(axis)}, part);
      }
    }
  }

  /// By Norton's theorem, each rate is a ratio of neighbouring weights.
  void add_transitions(Counts state, std::size_t axis) {
    const Zone::Rule& rule = zone_.rules[axis];
    const std::size_t step = lattice_.stride(axis);
    const double flow = rule.entries * axes_.scale[axis];
    if (jobs(state.inside, axis) > 0) {
      const double rate = flow * weights_.inside[state.inside - step] / weights_.inside[state.inside];
      const Counts after{state.present - step, state.inside - step, state.heads};
      rule.gate ? admit(after, *rule.gate, rate) : go_to(after, rate);
    }
    if (jobs(state.present, axis) >= rule.most) return;
    const double rate = flow * outside(state.present + step) / outside(state.present);
    if (arrive(state, axis)) go_to(state, rate);
  }

  /// A state whose weight is too small to hold is too rare to matter.
  bool is_possible(const Counts& state) const {
    return outside(state.present) > 0 && weights_.inside[state.inside] > 0;
  }

  void go_to(const Counts& state, double rate) {
    if (rate > 0 && is_possible(state)) chain_.add(from_, number(state), rate);
  }

  std::size_t number(const Counts& state) {
    const std::uint64_t key =
        ((state.present * lattice_.size() + state.inside) << zone_.rules.size()) | state.heads;
    const auto [entry, added] = numbers_.try_emplace(key, states_.size());
    if (added) states_.push_back(state);
    return entry->second;
  }

  Counts likely_state() const {
    std::size_t likeliest = 0;
    const auto weight = [&](std::size_t present) { return weights_.whole[present] * outside(present); };
    for (std::size_t i = 0; i < lattice_.size(); ++i)
      likeliest = weight(i) > weight(likeliest) ? i : likeliest;
    Counts state;
    for (bool more = true; more;) {
      more = false;
      for (std::size_t axis = 0; axis < zone_.rules.size(); ++axis) {
        more = (jobs(state.present, axis) < jobs(likeliest, axis) && arrive(state, axis)) || more;
      }
    }
    if (!is_possible(state)) throw failure<msg::weights_out_of_range>();
    return state;
  }

  const Zone& zone_;
  const Axes& axes_;
  const Lattice& lattice_;
  ZoneWeights& weights_;
  MarkovChain chain_;
  std::vector<Counts> states_;
  std::unordered_map<std::uint64_t, std::size_t> numbers_;
  std::size_t from_ = 0;
};

}  // namespace

void solve_chain(const Zone& zone, const Axes& axes, ZoneWeights& weights) {
  ZoneChain(zone, axes, weights).solve();
}

double chain_states(const Zone& zone, const Lattice& lattice, const Table& fits) {
  double states = 0;
  lattice.for_each([&](std::size_t index, const std::vector<int>& mix) {
    if (fits[index] == 0) return;
    std::vector<bool> full(zone.gates.size());
    for (std::size_t axis = 0; axis < mix.size(); ++axis) {
      const Zone::Rule& rule = zone.rules[axis];
      const bool may_come = rule.gate && mix[axis] < std::min(rule.most, rule.limit);
      if (may_come && fits[index + lattice.stride(axis)] == 0) full[*rule.gate] = true;
    }
    double lines = 1;
    for (std::size_t axis = 0; axis < mix.size(); ++axis) {
      const Zone::Rule& rule = zone.rules[axis];
      if (!rule.gate || !(full[*rule.gate] || mix[axis] == rule.limit)) continue;
      lines *= std::min(rule.most - mix[axis], rule.waiting_room) + 1;
    }
    states += lines;
  });
  return states;
}

}  // namespace mcqn::analytic::admission
