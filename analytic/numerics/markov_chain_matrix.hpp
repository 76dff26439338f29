#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

/// The parts behind MarkovChain::stationary.
namespace mcqn::markov {

using Index = std::uint32_t;
inline constexpr Index no_index = ~Index{0};

/// A chain's rates by target: entries first[j] to first[j + 1] are the transitions into state j.
struct Inflows {
  std::vector<std::size_t> first = {0};
  std::vector<Index> source;
  std::vector<double> rate;

  Index states() const { return static_cast<Index>(first.size() - 1); }

  template <class Visit>  // visit(from, to, entry)
  void for_each(Visit visit) const {
    for (Index to = 0; to < states(); ++to) {
      for (std::size_t entry = first[to]; entry < first[to + 1]; ++entry) visit(source[entry], to, entry);
    }
  }
};

/// Sorts into rows the transitions that `list(emit)` gives as emit(from, to, rate). Calls `list` twice.
template <class List>
Inflows gather(std::size_t states, List list) {
  Inflows chain;
  chain.first.assign(states + 1, 0);
  list([&](Index, Index to, double) { ++chain.first[to + 1]; });
  for (std::size_t state = 0; state < states; ++state) chain.first[state + 1] += chain.first[state];
  chain.source.resize(chain.first.back());
  chain.rate.resize(chain.first.back());
  std::vector<std::size_t> next = chain.first;
  list([&](Index from, Index to, double rate) {
    chain.source[next[to]] = from;
    chain.rate[next[to]++] = rate;
  });
  return chain;
}

/// Scales to a sum of 1.
void normalize(std::vector<double>& probability);

/// The elimination of Grassmann, Taksar and Heyman within the envelope of an irreducible chain's matrix.
/// It never subtracts, so every probability has a small relative error however stiff the chain is.
class Elimination {
 public:
  /// `position` gives each state's place in the matrix.
  Elimination(const Inflows& chain, std::vector<Index> position);

  double multiplications() const { return multiplications_; }
  std::size_t entries() const { return offset_.back(); }

  /// For a chain with the transitions given to the constructor, at any rates.
  std::vector<double> solve(const Inflows& chain) const;

 private:
  std::size_t at(Index high, Index low) const { return offset_[high] + (low - lowest_[high]); }
  std::vector<double> substitute(const std::vector<double>& up, const std::vector<double>& leaving) const;

  std::vector<Index> position_;
  std::vector<Index> lowest_;  ///< The lowest place linked to each place, fill included.
  std::vector<std::size_t> offset_;
  double multiplications_ = 0;
};

/// Solves an irreducible chain by multilevel aggregation. Empty if it does not converge.
std::vector<double> solve_multilevel(const Inflows& chain, int max_cycles);

}  // namespace mcqn::markov
