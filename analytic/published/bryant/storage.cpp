#include "analytic/published/bryant/storage.hpp"

#include <algorithm>
#include <numeric>

#include "analytic/core/messages.hpp"
#include "analytic/numerics/vectors.hpp"

namespace mcqn::analytic {
namespace {

constexpr double negligible = 1e-24;

int common_divisor(const Size& size) {
  return std::accumulate(size.values.begin(), size.values.end(), 0,
                         [](int a, int b) { return std::gcd(a, b); });
}

double sum(const std::vector<double>& values) { return std::accumulate(values.begin(), values.end(), 0.0); }

}  // namespace

int Storage::blocks(const Size& size, int capacity) { return capacity / common_divisor(size); }

Storage::Storage(const Size& size, int capacity, std::size_t most)
    : blocks_(blocks(size, capacity)),
      limit_(most),
      probabilities_(size.probabilities),
      fits_(blocks_ + 1),
      misses_(blocks_ + 1) {
  const int divisor = common_divisor(size);
  for (std::size_t i = 0; i < size.values.size(); ++i) {
    sizes_.push_back(size.values[i] / divisor);
    fits_[sizes_[i]] += probabilities_[i];
    misses_[sizes_[i] - 1] += probabilities_[i];
  }
  std::partial_sum(fits_.begin(), fits_.end(), fits_.begin());
  std::partial_sum(misses_.rbegin(), misses_.rend(), misses_.rbegin());
  ByBlocks sums(blocks_ + 1);
  sums[0] = 1;
  while (at_least_.size() <= most && sum(sums) > negligible) {
    at_least_.push_back(sum(sums));
    exactly_.push_back(std::inner_product(sums.begin(), sums.end(), misses_.rbegin(), 0.0));
    sums_.push_back(sums);
    sums = add_job(sums);
  }
  exactly_.back() = at_least_.back();
}

Storage::ByBlocks Storage::add_job(const ByBlocks& sums) const {
  ByBlocks next(sums.size());
  const auto matters = [](double probability) { return probability > 0; };
  const auto first = static_cast<std::size_t>(std::find_if(sums.begin(), sums.end(), matters) - sums.begin());
  for (std::size_t i = 0; i < sizes_.size() && first + sizes_[i] < sums.size(); ++i) {
    add_multiple(probabilities_[i], &sums[first], &next[first + sizes_[i]], sums.size() - first - sizes_[i]);
  }
  std::replace_if(
      next.begin(), next.end(), [](double probability) { return probability < negligible * 1e-8; }, 0.0);
  return next;
}

std::size_t Storage::fewest() const {
  std::size_t jobs = 1;
  while (jobs < most() && exactly_[jobs] < negligible) ++jobs;
  return jobs;
}

std::vector<double> Storage::loaded_in_order(std::size_t jobs) const {
  const std::size_t top = std::min(jobs, most());
  std::vector<double> loaded(exactly_.begin(), exactly_.begin() + static_cast<long>(top));
  loaded.push_back(at_least_[top]);
  return loaded;
}

/// Brown, Browne and Chandy's recursion on the jobs loaded and the blocks taken, except that a misfit leaves
/// the scan open.
std::vector<std::vector<double>> Storage::loaded_with_skipping(double jobs) const {
  std::vector<ByBlocks> taken = {sums_.front()};
  std::vector<std::vector<double>> lines;
  for (double moved = 1; static_cast<double>(lines.size()) < jobs && moved > 1e-14;) {
    if (lines.size() == 1'000'000) throw failure<msg::loading_unsettled>();
    moved = 0;
    if (taken.size() <= limit_ && sum(taken.back()) > negligible) taken.emplace_back(blocks_ + 1);
    for (std::size_t loaded = taken.size() - 1; loaded-- > 0;) {
      const ByBlocks next = add_job(taken[loaded]);
      moved += sum(next);
      add_multiple(1, next.data(), taken[loaded + 1].data(), next.size());
      for (std::size_t used = 0; used <= blocks_; ++used) {
        double& probability = taken[loaded][used];
        probability = probability > negligible ? probability * misses_[blocks_ - used] : 0;
      }
    }
    std::vector<double>& line = lines.emplace_back(taken.size());
    std::transform(taken.begin(), taken.end(), line.begin(), sum);
  }
  return lines;
}

std::vector<std::vector<double>> Storage::transitions() const {
  // more[k][b]: that exactly k further jobs fit into b blocks. Fewer than the largest size are ever left.
  const std::size_t largest = sizes_.back();
  std::vector<ByBlocks> more = {ByBlocks(misses_.begin(), misses_.begin() + static_cast<long>(largest))};
  while (more.size() <= most() && sum(more.back()) > 0) more.push_back(add_job(more.back()));

  std::vector<std::vector<double>> rows(most() + 1, std::vector<double>(most() + 1));
  for (std::size_t before = fewest(); before <= most(); ++before) {
    std::vector<double>& row = rows[before];
    ByBlocks left(largest);
    double total = 0;
    // `room` is what the jobs that stay leave. The one that departs fitted there, but not with the next in
    // line.
    for (std::size_t room = 1; room <= std::min(blocks_, 2 * largest); ++room) {
      const double weight = sums_[before - 1][blocks_ - room];
      if (weight == 0) continue;
      row[before - 1] += weight * fits_[room] * misses_[room];
      for (std::size_t i = 0; i < sizes_.size() && sizes_[i] <= room; ++i) {
        const std::size_t rest = room - sizes_[i];
        if (rest < largest) left[rest] += weight * probabilities_[i] * (misses_[rest] - misses_[room]);
      }
    }
    total = row[before - 1] + sum(left);
    for (std::size_t k = 0; before + k < most() && k < more.size(); ++k) {
      row[before + k] = std::inner_product(left.begin(), left.end(), more[k].begin(), 0.0);
    }
    // The last entry takes in all longer runs, which start with most() - before jobs that fit.
    const ByBlocks& run = sums_[most() - before];
    double fitting = 0;
    for (std::size_t rest = 0; rest < largest; ++rest) row[most()] += left[rest] * (fitting += run[rest]);
    if (total == 0) total = row[before - 1] = 1;
    for (double& probability : row) probability /= total;
  }
  return rows;
}

}  // namespace mcqn::analytic
