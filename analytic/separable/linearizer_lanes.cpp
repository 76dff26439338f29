#include "analytic/separable/linearizer_lanes.hpp"

#include <algorithm>
#include <cmath>

namespace mcqn::analytic {
namespace {

using Cell = LinearizerLanes::Cell;
using Queues = LinearizerLanes::Queues;

constexpr int most_plain_sweeps = 150;

/// The subproblems in the lanes.
struct Group {
  const Cell* jobs;
  Cell* totals;
  Cell* bias;
  Cell* shares;
};

MCQN_VECTOR_CLONES void start_group(const Queues& queues, Group group, const double* shares,
                                    const double* bias, const Cell* deviations) {
  constexpr Pack zero = {};
  std::fill_n(group.totals, queues.centers, Cell{});
  const std::uint32_t* center = queues.center.data();
  for (std::size_t r = 0, s = 0; r < queues.delay.size(); ++r) {
    const Pack jobs = group.jobs[r].value;
    for (const std::size_t end = queues.first[r + 1]; s < end; ++s) {
      const Pack guess = deviations[s].value + shares[s];
      const Pack share = guess > zero ? guess : zero;
      group.shares[s].value = share;
      group.totals[center[s]].value += jobs * share;
      group.bias[s].value = zero + bias[s];
    }
  }
}

/// Updates each chain in turn; returns the largest change in a queue length.
MCQN_VECTOR_CLONES double sweep_group(const Queues& queues, Group group, Cell* residences) {
  constexpr Pack one = {1, 1, 1, 1};
  const std::uint32_t* center = queues.center.data();
  const double* demand = queues.demand.data();
  Pack largest = {};
  for (std::size_t r = 0; r < queues.delay.size(); ++r) {
    const std::size_t first = queues.first[r];
    const std::size_t end = queues.first[r + 1];
    const Pack jobs = group.jobs[r].value;
    const Pack own = jobs < one ? jobs : one;
    Pack cycle = Pack{} + queues.delay[r];
    for (std::size_t s = first; s < end; ++s) {
      cycle += residences[s - first].value =
          demand[s] *
          (group.totals[center[s]].value + (one + group.bias[s].value - own * group.shares[s].value));
    }
    const Pack per_cycle = one / cycle;
    Pack squares = {};
    for (std::size_t s = first; s < end; ++s) {
      const Pack share = residences[s - first].value * per_cycle;
      const Pack step = share - group.shares[s].value;
      group.shares[s].value = share;
      group.totals[center[s]].value += jobs * step;
      squares = step * step > squares ? step * step : squares;
    }
    squares *= jobs > one ? jobs * jobs : one;
    largest = squares > largest ? squares : largest;
  }
  return std::sqrt(std::max({largest[0], largest[1], largest[2], largest[3]}));
}

MCQN_VECTOR_CLONES void keep_deviations(std::size_t slots, const Cell* found, const double* shares,
                                        Cell* deviations) {
  for (std::size_t s = 0; s < slots; ++s) deviations[s].value = found[s].value - shares[s];
}

}  // namespace

LinearizerLanes::LinearizerLanes(Queues queues, double tolerance)
    : queues_(std::move(queues)),
      tolerance_(tolerance),
      visitors_(queues_.centers),
      jobs_(queues_.delay.size()),
      totals_(queues_.centers),
      bias_(queues_.center.size()),
      shares_(bias_.size()),
      residences_(queues_.centers) {
  for (std::uint32_t r = 0; r < jobs_.size(); ++r) {
    for (std::uint32_t s = queues_.first[r]; s < queues_.first[r + 1]; ++s)
      visitors_[queues_.center[s]].push_back({r, s});
  }
}

int LinearizerLanes::update(std::size_t number, const std::vector<double>& populations,
                            const std::vector<double>& shares, std::vector<double>& bias) {
  const std::size_t chains = jobs_.size();
  const std::size_t slots = shares_.size();
  if (number == deviations_.size())
    deviations_.push_back(number > 0 ? deviations_.back()
                                     : std::vector<Cell>((chains + lanes - 1) / lanes * slots));
  for (std::size_t r = 0; r < chains; ++r) jobs_[r].value = Pack{} + populations[r];
  std::vector<double> next_bias(slots);
  int sweeps = 0;
  for (std::size_t first = 0; first < chains; first += lanes) {
    const std::size_t end = std::min(first + lanes, chains);
    Cell* deviations = deviations_[number].data() + first / lanes * slots;
    for (std::size_t j = first; j < end; ++j) jobs_[j].value[j % lanes] = std::fdim(populations[j], 1);
    start_group(queues_, {jobs_.data(), totals_.data(), bias_.data(), shares_.data()}, shares.data(),
                bias.data(), deviations);
    for (std::size_t j = first; j < end && number > 0; ++j) remove_job(number - 1, j, populations);
    const int made = converge();
    if (made == 0) return 0;
    sweeps += made * static_cast<int>(end - first);
    keep_deviations(slots, shares_.data(), shares.data(), deviations);
    for (std::size_t j = first; j < end; ++j) {
      for (std::size_t s = queues_.first[j]; s < queues_.first[j + 1]; ++s)
        next_bias[s] = bias_at(number, j, s);
      jobs_[j].value[j % lanes] = populations[j];
    }
  }
  bias.swap(next_bias);
  return std::all_of(bias.begin(), bias.end(), [](double value) { return std::isfinite(value); }) ? sweeps
                                                                                                  : 0;
}

/// Takes the absent job's part out of the corrections in its lane.
void LinearizerLanes::remove_job(std::size_t number, std::size_t chain,
                                 const std::vector<double>& populations) {
  for (std::size_t s = queues_.first[chain]; s < queues_.first[chain + 1]; ++s) {
    for (const auto [r, slot] : visitors_[queues_.center[s]]) {
      const double removed = std::min(r == chain ? std::fdim(populations[r], 1) : populations[chain], 1.0);
      bias_[slot].value[chain % lanes] -= removed * deviation(number, r, s);
    }
  }
}

int LinearizerLanes::converge() {
  double previous = HUGE_VAL;
  for (int sweeps = 1; sweeps <= most_plain_sweeps; ++sweeps) {
    const double change = sweep_group(queues_, {jobs_.data(), totals_.data(), bias_.data(), shares_.data()},
                                      residences_.data());
    // Where sweeps crawl, the changes still to come add up to more than the last.
    if (change < tolerance_ * std::clamp(previous / change - 1, 0.05, 1.0) || change == 0) return sweeps;
    previous = change;
  }
  return 0;
}

double LinearizerLanes::bias_at(std::size_t number, std::size_t chain, std::size_t slot) const {
  double bias = 0;
  for (const Visitor& other : visitors_[queues_.center[slot]])
    bias += jobs_[other.chain].value[chain % lanes] * deviation(number, chain, other.slot);
  return bias;
}

}  // namespace mcqn::analytic
