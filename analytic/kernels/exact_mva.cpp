#include "analytic/kernels/exact_mva.hpp"

#include <algorithm>
#include <cstring>

#include "analytic/kernels/dispatch.hpp"

namespace mcqn::analytic {
namespace {

/// One closed chain in the recursion. Rows have one column for each queue that closed jobs visit.
struct Row {
  std::size_t chain = 0;
  int population = 0;
  double delay = 0;
  std::vector<double> demand;     ///< Inflated by the open load.
  std::vector<double> residence;  ///< At the latest population.
  std::size_t stride = 0;
  int jobs = 0;
  double throughput = 0;
};

/// Reiser and Lavenberg's recursion. With the largest class running slowest, a population needs only the
/// `stride` before it, so `found` is a ring of that many rows, each holding 1 + the queue lengths.
/// A width known when compiling, which unrolls the loops, is `known_width`; otherwise that is 0.
template <std::size_t known_width>
[[gnu::always_inline]] inline void recurse_at(std::vector<Row>& rows, std::size_t any_width,
                                              std::vector<double>& found) {
  const std::size_t width = known_width > 0 ? known_width : any_width;
  const std::size_t ring = rows.back().stride;
  const std::size_t points = ring * (static_cast<std::size_t>(rows.back().population) + 1);
  Row* const first = rows.data();
  Row* const last = first + rows.size();
  double* const table = found.data();
  Pack a;
  Pack b;
  for (std::size_t point = 1, slot = 0; point < points; ++point) {
    for (Row* row = first; row->jobs++ == row->population; ++row) row->jobs = 0;
    if (++slot == ring) slot = 0;
    for (Row* row = first; row != last; ++row) {
      const double* before =
          table + (slot >= row->stride ? slot - row->stride : slot + ring - row->stride) * width;
      const double* demand = row->demand.data();
      double* residence = row->residence.data();
      Pack sum = {};
#pragma GCC unroll 4
      for (std::size_t k = 0; k < width; k += lanes) {
        std::memcpy(&a, before + k, sizeof a);
        std::memcpy(&b, demand + k, sizeof b);
        a *= b;
        std::memcpy(residence + k, &a, sizeof a);
        sum += a;
      }
      row->throughput = row->jobs / (row->delay + ((sum[0] + sum[2]) + (sum[1] + sum[3])));
    }
    constexpr std::size_t packs = std::max<std::size_t>(known_width / lanes, 1);
    for (std::size_t k = 0; k < width; k += packs * lanes) {
      Pack sums[packs];
#pragma GCC unroll 4
      for (Pack& sum : sums) sum = Pack{1, 1, 1, 1};
      for (const Row* row = last; row-- != first;) {
#pragma GCC unroll 4
        for (std::size_t pack = 0; pack < packs; ++pack) {
          std::memcpy(&a, row->residence.data() + k + pack * lanes, sizeof a);
          sums[pack] += a * row->throughput;
        }
      }
#pragma GCC unroll 4
      for (std::size_t pack = 0; pack < packs; ++pack) {
        a = sums[pack];
        std::memcpy(table + slot * width + k + pack * lanes, &a, sizeof a);
      }
    }
  }
}

MCQN_VECTOR_CLONES void recurse(std::vector<Row>& rows, std::size_t width, std::vector<double>& found) {
  if (width == lanes) return recurse_at<lanes>(rows, width, found);
  if (width == 2 * lanes) return recurse_at<2 * lanes>(rows, width, found);
  if (width == 3 * lanes) return recurse_at<3 * lanes>(rows, width, found);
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
    Row row{r, static_cast<int>(chain.population), chain.think, std::vector<double>(width),
            std::vector<double>(width)};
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
  std::vector<double> found(rows.back().stride * width, 1.0);
  recurse(rows, width, found);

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
