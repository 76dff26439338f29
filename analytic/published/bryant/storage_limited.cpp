// One class whose jobs have random sizes: Bryant's aggregated chain, and the birth-death approximation of
// Brown, Browne and Chandy. The inner network's exact throughputs are the service rates.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "analytic/core/messages.hpp"
#include "analytic/core/methods.hpp"
#include "analytic/core/report.hpp"
#include "analytic/numerics/markov_chain.hpp"
#include "analytic/published/bryant/storage.hpp"
#include "analytic/published/common/elimination.hpp"
#include "analytic/separable/convolution.hpp"

namespace mcqn::analytic {
namespace {

enum class Author { bryant, brown };

Enclosure enclose_storage(const Model& model, Author author) {
  if (populated_classes(model).empty()) return {"the model has no jobs"};
  return enclose(model, {.shared_losses = author == Author::bryant});
}

/// The most jobs that may wait.
double waiting_room(const Model& model, const Gate& gate) {
  const Region& region = model.regions()[*gate.region];
  return region.find(gate.job_class)->drop ? 0 : region.waiting_room ? *region.waiting_room : unbounded;
}

class StorageLimited {
 public:
  StorageLimited(const Model& model, const Enclosure& enclosure, const SolveOptions& options)
      : model_(model),
        enclosure_(enclosure),
        options_(options),
        gate_(enclosure.gates.front()),
        region_(model.regions()[*gate_.region]),
        inner_(enclosure.inner),
        storage_(model.classes()[gate_.job_class].size, *region_.capacity, inner_.lattice().top()) {}

  Result brown() {
    const bool skips = region_.admission == Admission::first_fit;
    solve_with_reloading(lines_in_order());
    if (!skips) return result();
    // An endless line would always offer jobs small enough, and so hide saturation.
    if (state_.saturated) throw failure<msg::first_fit_unknown>();
    solve_with_reloading(storage_.loaded_with_skipping(gate_.source.room));
    Result answer = result();
    if (state_.waiting > 0.25 * state_.active) {
      say<msg::large_jobs_wait>(answer);
    }
    return answer;
  }

  Result bryant() {
    // A line that is never empty is loaded as in Theorem 2.3, which is all that Brown's method assumes.
    solve_with_reloading(lines_in_order());
    if (state_.saturated || gate_.source.is_batch()) return result();
    const std::vector<std::vector<double>> transitions = storage_.transitions();
    double room =
        std::min(gate_.source.room, static_cast<double>(storage_.most()) + 64 + 30 * state_.waiting);
    while (solve_chain(static_cast<std::size_t>(room), transitions) > 1e-13 && room < gate_.source.room)
      room = std::min(2 * room, gate_.source.room);
    Result answer = result();
    answer.details["states"] = static_cast<double>(states_);
    return answer;
  }

 private:
  double rate(std::size_t loaded) const { return inner_.throughput(loaded, gate_.job_class); }

  std::vector<std::vector<double>> lines_in_order() const {
    std::vector<std::vector<double>> lines;
    for (std::size_t jobs = 1; jobs <= storage_.most(); ++jobs)
      lines.push_back(storage_.loaded_in_order(jobs));
    return lines;
  }

  /// Section 4, where memory is loaded afresh at each departure. The mean is of times, not of rates as
  /// printed: it is the time between departures that the section's distribution describes.
  void solve_with_reloading(const std::vector<std::vector<double>>& lines) {
    std::vector<double> rates;
    for (const std::vector<double>& line : lines) {
      double time = 0;
      for (std::size_t loaded = 1; loaded < line.size(); ++loaded) time += line[loaded] / rate(loaded);
      rates.push_back(1 / time);
    }
    state_ = solve_birth_death(gate_.source, rates);
    greatest_throughput_ = rates.back();
    loaded_.assign(inner_.lattice().size(), 0);
    loaded_[0] = state_.admitted[0];
    state_.active = 0;
    for (std::size_t jobs = 1; jobs <= lines.size(); ++jobs) {
      for (std::size_t loaded = 1; loaded < lines[jobs - 1].size(); ++loaded) {
        const double probability =
            state_.admitted[jobs] * lines[jobs - 1][loaded] * rates[jobs - 1] / rate(loaded);
        loaded_[loaded] += probability;
        state_.active += probability * static_cast<double>(loaded);
        state_.waiting += probability * static_cast<double>(jobs - loaded);
      }
    }
  }

  /// Equation 2.8 from Appendix A, for at most `room` jobs; returns the probability of that many.
  double solve_chain(std::size_t room, const std::vector<std::vector<double>>& transitions) {
    const std::size_t fewest = storage_.fewest();
    const double may_wait = waiting_room(model_, gate_);
    const auto width = static_cast<double>(storage_.most() - fewest + 1);
    if (static_cast<double>(room) * width > static_cast<double>(options_.max_states) ||
        markov_chain_bytes(static_cast<double>(room) * width, static_cast<double>(room) * width * width / 2) >
            options_.max_bytes) {
      throw failure<msg::line_too_long>();
    }
    std::vector<std::pair<std::size_t, std::size_t>> states = {{0, 0}};
    std::map<std::pair<std::size_t, std::size_t>, std::size_t> numbers = {{states.front(), 0}};
    std::vector<double> losses;
    MarkovChain chain;
    for (std::size_t from = 0; from < states.size(); ++from) {
      const std::size_t loaded = states[from].first;
      const std::size_t jobs = states[from].second;
      const auto link = [&](std::size_t next_loaded, std::size_t next_jobs, double speed) {
        if (speed == 0) return;
        const auto [entry, added] = numbers.try_emplace({next_loaded, next_jobs}, states.size());
        if (added) states.push_back(entry->first);
        chain.add(from, entry->second, speed);
      };
      const double arrivals = gate_.source.rate(static_cast<double>(jobs));
      const double fits = loaded == jobs && jobs < storage_.most()
                              ? storage_.at_least(jobs + 1) / storage_.at_least(jobs)
                              : 0;
      const double waits = loaded < jobs || jobs == storage_.most() ? 1
                           : jobs < fewest                          ? 0
                                           : storage_.exactly(jobs) / storage_.at_least(jobs);
      const bool line_full = static_cast<double>(jobs - loaded) >= may_wait;
      losses.push_back(static_cast<double>(jobs) == gate_.source.room ? arrivals
                       : line_full                                    ? arrivals * waits
                                                                      : 0);
      if (jobs < room) link(jobs + 1, jobs + 1, arrivals * fits);
      if (jobs < room && !line_full) link(loaded, jobs + 1, arrivals * waits);
      if (loaded == jobs && jobs > 0) link(jobs - 1, jobs - 1, rate(jobs));
      for (std::size_t after = loaded - 1; loaded < jobs && after <= storage_.most(); ++after) {
        if (transitions[loaded][after] > 1e-24)
          link(std::min(std::max(after, fewest), jobs - 1), jobs - 1,
               rate(loaded) * transitions[loaded][after]);
      }
    }
    return measure(states, chain.stationary(), losses, room);
  }

  double measure(const std::vector<std::pair<std::size_t, std::size_t>>& states,
                 const std::vector<double>& probabilities, const std::vector<double>& losses,
                 std::size_t room) {
    state_ = {};
    states_ = states.size();
    loaded_.assign(inner_.lattice().size(), 0);
    double full = 0;
    for (std::size_t i = 0; i < states.size(); ++i) {
      const auto [loaded, jobs] = states[i];
      loaded_[loaded] += probabilities[i];
      state_.waiting += probabilities[i] * static_cast<double>(jobs - loaded);
      state_.throughput += loaded > 0 ? probabilities[i] * rate(loaded) : 0;
      state_.loss_rate += probabilities[i] * losses[i];
      full += jobs == room ? probabilities[i] : 0;
    }
    return full;
  }

  Result result() const {
    Solution solution = inner_.average(loaded_);
    finish_gate(enclosure_, gate_, state_, solution[gate_.job_class]);
    Result answer = report_with_regions(model_, solution);
    if (region_.admission != Admission::first_fit)
      add_greatest_throughput(gate_, greatest_throughput_, answer);
    if (options_.distributions) add_distribution(gate_, loaded_, answer);
    return answer;
  }

  const Model& model_;
  const Enclosure& enclosure_;
  const SolveOptions& options_;
  const Gate& gate_;
  const Region& region_;
  Convolution inner_;
  Storage storage_;
  BirthDeath state_;
  std::vector<double> loaded_;  ///< The probability of 0, 1, ... jobs in memory.
  double greatest_throughput_ = 0;
  std::size_t states_ = 0;
};

/// Sizes cannot matter to the number of jobs if one exponential server works at one speed.
bool ignores_loading(const Model& model, const Enclosure& enclosure) {
  const std::vector<Visit>& visits = enclosure.inner.chains[enclosure.gates.front().job_class].visits;
  return is_memoryless(model, enclosure) &&
         std::all_of(visits.begin(), visits.end(), [&](const Visit& visit) {
           return visit.demand == 0 || enclosure.inner.centers[visit.center].is_fixed_rate();
         });
}

Assessment assess_storage(const Model& model, Author author) {
  const Enclosure enclosure = enclose_storage(model, author);
  if (!enclosure.refusal.empty() || !uses(model, Feature::random_sizes))
    return assess_elimination(model, enclosure);
  const Gate& gate = enclosure.gates.front();
  const Region& region = model.regions()[*gate.region];
  const Size& size = model.classes()[gate.job_class].size;
  const bool skips = region.admission == Admission::first_fit;
  const int fitting = *region.capacity / size.values.front();
  if (author == Author::bryant && gate.limit < std::min<double>(most_jobs(model, gate.job_class), fitting)) {
    return refuse(fmt::format("region '{}' limits the number of jobs as well as their sizes", region.name));
  }
  const double blocks = Storage::blocks(size, *region.capacity);
  const auto sizes = static_cast<double>(size.values.size());
  const double loaded = std::min(gate.limit, 30 + 3 * *region.capacity / size.mean());
  const double lines = std::min(gate.source.room, skips ? 40 * sizes + loaded : 300 + loaded);
  Assessment assessment{{},
                        Convolution::cost(enclosure.inner) + birth_death_cost(gate.source, loaded) +
                            loaded * blocks * (sizes + 10),
                        Convolution::bytes(enclosure.inner) + 8 * loaded * (3 * blocks + lines + loaded)};
  if (skips) assessment.cost += loaded * blocks * (std::min(lines, 2 * loaded) * sizes / 40 + lines);
  if (author == Author::bryant) {
    const double width = std::min(loaded, 30 + 20 * std::sqrt(loaded));
    assessment.cost += lines * width * width * 30;
  }
  assessment.exact = waiting_room(model, gate) == unbounded && ignores_loading(model, enclosure);
  return assessment;
}

Method method_of(const char* name, const char* summary, Author author) {
  const Declaration in_order = limited_networks.without({Feature::several_classes})
                                   .taking({Feature::region_losses, Feature::random_sizes});
  return declare(
      author == Author::bryant ? in_order : in_order.approximating({Feature::first_fit}),
      {name, summary, [=](const Model& model, const SolveOptions&) { return assess_storage(model, author); },
       [=](const Model& model, const SolveOptions& options) {
         const Enclosure enclosure = enclose_storage(model, author);
         // If the same number of jobs always fits, both methods are the flow-equivalent server.
         if (!uses(model, Feature::random_sizes)) return solve_by_elimination(model, enclosure, options);
         StorageLimited system(model, enclosure, options);
         return author == Author::bryant ? system.bryant() : system.brown();
       }});
}

}  // namespace

Method bryant() {
  return method_of("bryant",
                   "One class of random sizes loaded in order: the chain of jobs present and loaded",
                   Author::bryant);
}

Method brown() {
  return method_of("brown", "One class of random sizes, as if memory were loaded afresh at each departure",
                   Author::brown);
}

}  // namespace mcqn::analytic
