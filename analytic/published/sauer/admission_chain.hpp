#pragma once

#include <cstdint>
#include <functional>
#include <unordered_map>
#include <vector>

#include "analytic/numerics/markov_chain.hpp"
#include "analytic/published/common/enclosure.hpp"

namespace mcqn::analytic {

/// The Markov chain of the active and waiting jobs of each gate. Of the order of a waiting line it keeps only
/// the class of a job that blocks it; every other order of the waiting jobs is taken as equally likely.
class AdmissionChain {
 public:
  /// By gate.
  struct State {
    std::vector<int> active;
    std::vector<int> waiting;
    std::vector<int> blocking;  ///< 1 for the gate whose job is known to hold up its region's line.
  };

  /// Rates a second in a state, for a gate. Arrivals are not asked for from a batch source.
  struct Rates {
    std::function<double(const State&, std::size_t)> arrivals;
    std::function<double(const State&, std::size_t)> completions;
  };

  /// Gates with unlimited arrivals that wait as one, cut off at a finite length.
  struct Line {
    std::vector<std::size_t> gates;
    int length = 0;

    int jobs(const State& state) const;
  };

  static std::vector<Line> lines_of(const Model& model, const Enclosure& enclosure, int length);

  /// An estimate, on the high side.
  static double states(const Model& model, const Enclosure& enclosure, const std::vector<Line>& lines);

  /// Builds and solves the chain.
  AdmissionChain(const Model& model, const Enclosure& enclosure, std::vector<Line> lines, const Rates& rates);

  std::size_t size() const { return keys_.size(); }
  void for_each(const std::function<void(const State&, double probability)>& visit) const;
  /// Whether the model loses a job of the gate that arrives in this state.
  bool loses(const State& state, std::size_t gate) const;

 private:
  struct Rule {
    std::vector<std::size_t> peers;  ///< The gates of the same region, this one included.
    double capacity = unbounded;
    double limit = unbounded;
    double waiting_room = unbounded;
    double room = unbounded;
    int size = 1;
    int priority = 0;
    bool drops = false;
    bool first_fit = false;
    bool may_block = false;  ///< A job that does not fit can hold up a smaller one.
    bool batch = false;
  };

  using Emit = std::function<void(const State&, double probability)>;

  static Rule rule_of(const Model& model, const Enclosure& enclosure, std::size_t gate);
  bool fits(const State& state, std::size_t gate) const;
  bool enters_at_once(const State& state, std::size_t gate) const;
  bool is_cut_off(const State& state, std::size_t gate) const;
  std::vector<std::size_t> next_in_line(const State& state, std::size_t gate) const;
  void admit(const State& state, std::size_t gate, double probability, const Emit& emit) const;
  void arrive(State state, std::size_t gate, double probability, const Emit& emit) const;
  State first_state() const;
  std::size_t number(const State& state);
  void decode(std::uint64_t key, State& state) const;

  std::vector<Rule> rules_;
  std::vector<Line> lines_;
  std::vector<std::uint64_t> radices_;  ///< Three for each gate, as in State.
  std::unordered_map<std::uint64_t, std::uint32_t> numbers_;
  std::vector<std::uint64_t> keys_;
  std::vector<double> probabilities_;
};

}  // namespace mcqn::analytic
