#include "analytic/kernels/exact_mva.hpp"

#include <algorithm>
#include <boost/align/aligned_allocator.hpp>
#include <cstring>

#include "analytic/kernels/dispatch.hpp"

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

/// Takes the populations of the first two chains by diagonals, along which no step waits for the one before.
[[gnu::always_inline]] inline void recurse_at(std::vector<Row>& rows, std::size_t width, double* found) {
  const std::size_t ring = rows.back().stride;
  Row absent;
  Row& first = rows.front();
  Row& second = rows.size() > 1 ? rows[1] : absent;
  const std::size_t first_step = first.stride % ring;
  const std::size_t second_step = second.stride % ring;
  const std::size_t plane = (first.population + 1UL) * (second.population + 1UL);
  for (std::size_t corner = 0;; corner = (corner + plane) % ring) {
    for (long jobs = 0; jobs <= static_cast<long>(first.population) + second.population; ++jobs) {
      for (long own = std::min<long>(jobs, first.population); own >= 0 && jobs - own <= second.population;
           --own) {
        first.jobs = static_cast<int>(own);
        second.jobs = static_cast<int>(jobs - own);
        step(rows, width, found, ring, corner + first.jobs * first_step + second.jobs * second_step);
      }
    }
    std::size_t r = 2;
    for (; r < rows.size() && rows[r].jobs++ == rows[r].population; ++r) rows[r].jobs = 0;
    if (r >= rows.size()) return;
  }
}

MCQN_VECTOR_CLONES void recurse(std::vector<Row>& rows, std::size_t width, double* found) {
  // A constant width unrolls the loops.
  if (width == 2 * lanes) return recurse_at(rows, 2 * lanes, found);
  if (width == 3 * lanes) return recurse_at(rows, 3 * lanes, found);
  recurse_at(rows, width, found);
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
