#include "analytic/separable/exact_mva.hpp"

#include <algorithm>
#include <boost/align/aligned_allocator.hpp>
#include <cstring>

#include "analytic/numerics/dispatch.hpp"
#include "analytic/numerics/watch.hpp"

namespace mcqn::analytic {
namespace {

/// Aligned, since a vector that straddles two cache lines is slow to read back.
using Values = std::vector<double, boost::alignment::aligned_allocator<double, 64>>;

/// One closed chain in the recursion. Rows have one column for each queue that closed jobs visit.
struct Row {
  std::size_t chain = 0;
  int population = 0;
  double delay = 0;
  Values demand;     ///< Inflated by the open load.
  Values residence;  ///< At the latest population.
  std::size_t stride = 0;
  int jobs = 0;
  double throughput = 0;
};

/// Reiser and Lavenberg's step to the population in `rows`. With the largest class running slowest, a
/// population needs only the `ring` before it, so `found` has that many rows, each holding 1 + the queue
/// lengths.
[[gnu::always_inline]] inline void step(std::vector<Row>& rows, std::size_t width, double* found,
                                        std::size_t ring, std::size_t slot) {
  Pack a;
  Pack b;
  for (Row& row : rows) {
    const double* before =
        found + (slot >= row.stride ? slot - row.stride : slot + ring - row.stride) * width;
    const double* demand = row.demand.data();
    double* residence = row.residence.data();
    Pack sum = {};
#pragma GCC unroll 4
    for (std::size_t k = 0; k < width; k += lanes) {
      std::memcpy(&a, before + k, sizeof a);
      std::memcpy(&b, demand + k, sizeof b);
      a *= b;
      std::memcpy(residence + k, &a, sizeof a);
      sum += a;
    }
    row.throughput = row.jobs / (row.delay + ((sum[0] + sum[2]) + (sum[1] + sum[3])));
  }
#pragma GCC unroll 4
  for (std::size_t k = 0; k < width; k += lanes) {
    Pack sum = {1, 1, 1, 1};
    for (const Row& row : rows) {
      std::memcpy(&a, row.residence.data() + k, sizeof a);
      sum += a * row.throughput;
    }
    std::memcpy(found + slot * width + k, &sum, sizeof sum);
  }
}

/// The same step for up to four chains at few queues. Residence times stay in registers, and one division
/// gives every throughput.
template <std::size_t packs>
class SmallStep {
 public:
  [[gnu::always_inline]] void take(const std::vector<Row>& rows) {
    ring_ = rows.back().stride;
    for (std::size_t r = 0; r < rows.size(); ++r) {
      std::memcpy(demand_[r], rows[r].demand.data(), sizeof demand_[r]);
      delay_[r] = rows[r].delay;
      stride_[r] = rows[r].stride;
    }
  }

  /// Leaves throughputs and residence times in the rows only if it `reports`.
  [[gnu::always_inline]] void operator()(std::vector<Row>& rows, double* found, std::size_t slot,
                                         const Pack& jobs, bool reports) const {
    Pack residence[lanes][packs];
    Pack sum[lanes];
#pragma GCC unroll 4
    for (std::size_t r = 0; r < lanes; ++r) {
      const double* before =
          found + (slot >= stride_[r] ? slot - stride_[r] : slot + ring_ - stride_[r]) * packs * lanes;
#pragma GCC unroll 4
      for (std::size_t k = 0; k < packs; ++k) {
        Pack queue;
        std::memcpy(&queue, before + k * lanes, sizeof queue);
        residence[r][k] = queue * demand_[r][k];
        sum[r] = k == 0 ? residence[r][k] : sum[r] + residence[r][k];
      }
    }
    const Pack even = __builtin_shufflevector(sum[0], sum[2], 0, 1, 4, 5) +
                      __builtin_shufflevector(sum[0], sum[2], 2, 3, 6, 7);
    const Pack odd = __builtin_shufflevector(sum[1], sum[3], 0, 1, 4, 5) +
                     __builtin_shufflevector(sum[1], sum[3], 2, 3, 6, 7);
    const Pack throughput = jobs / (delay_ + (__builtin_shufflevector(even, odd, 0, 4, 2, 6) +
                                              __builtin_shufflevector(even, odd, 1, 5, 3, 7)));
#pragma GCC unroll 4
    for (std::size_t k = 0; k < packs; ++k) {
      Pack queue = {1, 1, 1, 1};
#pragma GCC unroll 4
      for (std::size_t r = 0; r < lanes; ++r) queue += residence[r][k] * throughput[r];
      std::memcpy(found + (slot * packs + k) * lanes, &queue, sizeof queue);
    }
    if (!reports) [[likely]]
      return;
#pragma GCC unroll 4
    for (std::size_t r = 0; r < lanes; ++r) {
      if (r >= rows.size()) continue;
      rows[r].throughput = throughput[r];
#pragma GCC unroll 4
      for (std::size_t k = 0; k < packs; ++k) {
        const Pack times = residence[r][k];
        std::memcpy(&rows[r].residence[k * lanes], &times, sizeof times);
      }
    }
  }

 private:
  Pack demand_[lanes][packs] = {};
  Pack delay_ = {1, 1, 1, 1};
  std::size_t stride_[lanes] = {};
  std::size_t ring_ = 0;
};

/// Takes the populations of the first two chains by diagonals, along which no step waits for the one before.
/// With `packs`, by small steps.
template <std::size_t packs>
[[gnu::always_inline]] inline void recurse_at(std::vector<Row>& rows, std::size_t width, double* found) {
  const std::size_t ring = rows.back().stride;
  Row absent;
  Row& first = rows.front();
  Row& second = rows.size() > 1 ? rows[1] : absent;
  const long most_first = first.population;
  const long most_second = second.population;
  const std::size_t first_step = first.stride % ring;
  const std::size_t second_step = second.stride % ring;
  const std::size_t plane = (first.population + 1UL) * (second.population + 1UL);
  SmallStep<std::max<std::size_t>(packs, 1)> small_step;
  if (packs > 0) small_step.take(rows);
  std::size_t diagonals = 0;
  for (std::size_t corner = 0;; corner = (corner + plane) % ring) {
    Pack later_jobs = {};
    for (std::size_t r = 2; r < std::min(rows.size(), lanes); ++r) later_jobs[r] = rows[r].jobs;
    for (long jobs = 0; jobs <= most_first + most_second; ++jobs) {
      ++diagonals;
      if (diagonals % 1024 == 0 && Watch::must_stop({"rows of populations", static_cast<double>(diagonals)}))
        return;
      long own = std::min(jobs, most_first);
      Pack all_jobs = later_jobs + Pack{static_cast<double>(own), static_cast<double>(jobs - own), 0, 0};
      for (; own >= 0 && jobs - own <= most_second; --own, all_jobs += Pack{-1, 1, 0, 0}) {
        const std::size_t slot = corner + own * first_step + (jobs - own) * second_step;
        if constexpr (packs > 0) {
          small_step(rows, found, slot, all_jobs, jobs == most_first + most_second);
        } else {
          first.jobs = static_cast<int>(own);
          second.jobs = static_cast<int>(jobs - own);
          step(rows, width, found, ring, slot);
        }
      }
    }
    std::size_t r = 2;
    for (; r < rows.size() && rows[r].jobs++ == rows[r].population; ++r) rows[r].jobs = 0;
    if (r >= rows.size()) return;
  }
}

MCQN_VECTOR_CLONES void recurse(std::vector<Row>& rows, std::size_t width, double* found) {
  if (rows.size() <= lanes && width == lanes) return recurse_at<1>(rows, width, found);
  if (rows.size() <= lanes && width == 2 * lanes) return recurse_at<2>(rows, width, found);
  if (rows.size() <= lanes && width == 3 * lanes) return recurse_at<3>(rows, width, found);
  // A constant width unrolls the loops.
  if (width == 2 * lanes) return recurse_at<0>(rows, 2 * lanes, found);
  if (width == 3 * lanes) return recurse_at<0>(rows, 3 * lanes, found);
  recurse_at<0>(rows, width, found);
}

double ring_size(const Network& network) {
  double largest = 0;
  for (const Chain& chain : network.chains) largest = std::max(largest, chain.population);
  return network.populations() / (largest + 1);
}

void solve_closed_chains(const Network& network, Solution& solution) {
  const std::vector<double> loads = network.open_loads();
  const std::vector<double> jobs = network.closed_jobs();
  std::vector<std::size_t> column(jobs.size());
  std::size_t queues = 0;
  for (std::size_t k = 0; k < jobs.size(); ++k) {
    if (jobs[k] > 0 && !network.centers[k].delay) column[k] = queues++;
  }
  const std::size_t width = (queues + lanes - 1) / lanes * lanes;
  std::vector<Row> rows;
  for (std::size_t r = 0; r < network.chains.size(); ++r) {
    const Chain& chain = network.chains[r];
    if (chain.population == 0) continue;
    Row row{r, static_cast<int>(chain.population), chain.think, Values(width), Values(width)};
    for (const auto [k, demand] : chain.visits) {
      if (network.centers[k].delay)
        row.delay += demand;
      else if (demand > 0)
        row.demand[column[k]] = demand / (network.centers[k].speed(1) - loads[k]);
    }
    rows.insert(std::find_if(rows.begin(), rows.end(),
                             [&](const Row& other) { return other.population > row.population; }),
                row);
  }
  rows.front().stride = 1;
  for (std::size_t i = 1; i < rows.size(); ++i)
    rows[i].stride = rows[i - 1].stride * (rows[i - 1].population + 1UL);
  Values found(rows.back().stride * width, 1.0);
  recurse(rows, width, found.data());
  checkpoint();  // GCC 12 lets no exception out of a cloned function

  for (const Row& row : rows) {
    ChainResult& result = solution[row.chain];
    result.throughput = row.throughput;
    for (std::size_t v = 0; v < result.queue.size(); ++v) {
      const auto [k, demand] = network.chains[row.chain].visits[v];
      if (demand == 0) continue;
      const Center& center = network.centers[k];
      result.queue[v] = row.throughput * (center.delay ? demand : row.residence[column[k]]);
      result.busy[v] = center.delay ? 0 : row.throughput * demand / center.speed(1);
    }
  }
}

}  // namespace

bool has_only_fixed_rates(const Network& network) {
  for (const Chain& chain : network.chains) {
    for (const Visit& visit : chain.visits) {
      if (!chain.is_empty() && visit.demand > 0 && network.centers[visit.center].is_load_dependent())
        return false;
    }
  }
  return true;
}

Solution exact_mva(const Network& network) {
  Solution solution = zero_solution(network);
  if (network.has_closed_jobs()) solve_closed_chains(network, solution);
  add_open_chains(network, solution);
  return solution;
}

void add_open_chains(const Network& network, Solution& solution) {
  const std::vector<double> loads = network.open_loads();
  std::vector<double> closed(loads.size());
  for (std::size_t r = 0; r < solution.size(); ++r) {
    const Chain& chain = network.chains[r];
    for (std::size_t v = 0; v < chain.visits.size() && !chain.is_open(); ++v) {
      closed[chain.visits[v].center] += solution[r].queue[v];
    }
  }
  for (std::size_t r = 0; r < solution.size(); ++r) {
    const Chain& chain = network.chains[r];
    if (!chain.is_open()) continue;
    solution[r].throughput = chain.arrival_rate;
    for (std::size_t v = 0; v < chain.visits.size(); ++v) {
      const auto [k, demand] = chain.visits[v];
      const Center& center = network.centers[k];
      const double load = chain.arrival_rate * demand;
      if (center.delay) solution[r].queue[v] = load;
      if (!center.is_fixed_rate() || load == 0) continue;
      solution[r].queue[v] = load * (1 + closed[k]) / (center.speed(1) - loads[k]);
      solution[r].busy[v] = load / center.speed(1);
    }
  }
}

double exact_mva_cost(const Network& network) {
  const auto closed = std::count_if(network.chains.begin(), network.chains.end(),
                                    [](const Chain& chain) { return chain.population > 0; });
  const double row = 3 + 0.25 * static_cast<double>(network.centers.size());
  return network.populations() * (10 + static_cast<double>(closed) * row) + 50 * network.visits();
}

double exact_mva_bytes(const Network& network) {
  return ring_size(network) * static_cast<double>((network.centers.size() + lanes) * sizeof(double));
}

}  // namespace mcqn::analytic
