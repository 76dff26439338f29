#include "experiments/coverage.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <atomic>

#include "experiments/report/numbers.hpp"
#include "mcqn/compare.hpp"
#include "mcqn/read.hpp"
#include "model/sauer_case.hpp"
#include "sim/parallel.hpp"

namespace mcqn {
namespace {

struct Truth {
  std::string name;
  std::function<Measure(const Result&)> get;
  double value;
};

struct Trial {
  Model model;
  std::vector<Truth> truths;
  bool is_markovian;
};

Truth response(std::string name, std::size_t job_class, double value) {
  return {std::move(name),
          [job_class](const Result& result) { return result.classes[job_class].response_time; }, value};
}

/// Pollaczek and Khinchine's formula, for service of mean 1.
Trial single_queue(const std::string& name, double load, double scv) {
  const std::string service =
      scv == 1 ? "1" : fmt::format("{{dist: hyperexponential, mean: 1, scv: {}}}", scv);
  return {
      parse_model(fmt::format(
          "{{name: '{}', stations: {{s: {{}}}}, classes: {{c: {{arrival_rate: {}, demands: {{s: {}}}}}}}}}",
          name, load, service)),
      {response("response", 0, 1 + load * (1 + scv) / (2 * (1 - load)))},
      scv == 1};
}

Trial starved_class() {
  constexpr double high = 0.75;
  constexpr double low = 0.1;
  const std::string text = fmt::format(
      "{{name: 'Preempted by load {0}', stations: {{s: {{discipline: priority-pr}}}}, classes: {{"
      "high: {{arrival_rate: {0}, priority: 1, demands: {{s: 1}}}}, low: {{arrival_rate: {1}, demands: {{s: "
      "1}}}}}}}}",
      high, low);
  return {parse_model(text),
          {response("high response", 0, 1 / (1 - high)),
           response("low response", 1, 1 / ((1 - high) * (1 - high - low)))},
          false};
}

Trial exact_case(const char* name) {
  const Model model = sauer_case(name);
  const Result exact = solve(model, "ctmc");
  const auto utilization = [](const Result& result) { return result.stations[0].total.utilization; };
  const auto throughput = [](const Result& result) { return result.classes[1].throughput; };
  return {model,
          {response("R1", 0, exact.classes[0].response_time->value),
           response("R2", 1, exact.classes[1].response_time->value),
           {"X2", throughput, throughput(exact)->value},
           {"Ucpu", utilization, utilization(exact)->value}},
          true};
}

/// For each truth, the number of runs whose interval holds it.
std::vector<double> count_hits(const Trial& trial, const SimulationOptions& settings, std::uint64_t runs,
                               const CoverageOptions& options) {
  std::vector<std::atomic<int>> hits(trial.truths.size());
  sim::for_each_index(runs, options.threads, [&](std::size_t run) {
    SimulationOptions own = settings;
    own.seed += run;
    const Result result = simulate(trial.model, own);
    for (std::size_t i = 0; i < hits.size(); ++i) {
      hits[i] += deviation(trial.truths[i].value, trial.truths[i].get(result)).inside.value_or(false) ? 1 : 0;
    }
    if (options.progress)
      options.progress(fmt::format("{} to ±{:g}%: seed {} of {}", trial.model.name(),
                                   100 * settings.precision, run + 1, runs));
  });
  return {hits.begin(), hits.end()};
}

}  // namespace

Coverage measure_coverage(const CoverageOptions& options) {
  const std::vector<Trial> trials = {single_queue("M/M/1 at load 0.9", 0.9, 1),
                                     single_queue("M/H2/1 at load 0.6, scv 16", 0.6, 16),
                                     starved_class(),
                                     exact_case("N=20/2 limits=1/1"),
                                     exact_case("N=20/2 limits=3/1"),
                                     exact_case("N=20/2 capacity=2 fcfs"),
                                     exact_case("N=20/2 capacity=2 priority1")};
  Table table{"",
              {{"Model"},
               {"Engine"},
               {"Measure"},
               {"True value"},
               {fmt::format("±5%, {} seeds", options.coarse_seeds), "Covered"},
               {fmt::format("±1%, {} seeds", options.fine_seeds), "Covered"}}};
  Coverage coverage{.worst_row = 1};
  double intervals = 0;
  std::uint64_t seed = options.first_seed;
  for (const Trial& trial : trials) {
    for (const Engine engine : {Engine::event, Engine::markov}) {
      if (engine == Engine::markov && !trial.is_markovian) continue;
      const std::size_t first_row = table.rows.size();
      for (const Truth& truth : trial.truths) {
        table.rows.push_back({trial.model.name(), engine == Engine::event ? "event" : "markov", truth.name,
                              Cell::figure(significant(truth.value, 6))});
      }
      for (const auto& [precision, runs] :
           {std::pair(0.05, options.coarse_seeds), std::pair(0.01, options.fine_seeds)}) {
        const std::vector<double> hits = count_hits(
            trial, {.seed = seed, .precision = precision, .engine = engine, .threads = 1}, runs, options);
        seed += runs;
        for (std::size_t i = 0; runs > 0 && i < hits.size(); ++i) {
          const double share = hits[i] / static_cast<double>(runs);
          table.rows[first_row + i].push_back(Cell::figure(fmt::format("{:.1f}%", 100 * share)));
          coverage.worst_row = std::min(coverage.worst_row, share);
          coverage.overall += hits[i];
          intervals += static_cast<double>(runs);
        }
      }
    }
  }
  coverage.overall /= intervals;
  const std::string verdict = fmt::format(
      "Of {:.0f} intervals at 95%, each from a run that stopped by itself, {:.1f}% hold the true value; the "
      "worst cell is {:.1f}%. The "
      "goals are 93% and 90%. True values come from closed forms and, for Sauer's cases, from ctmc.",
      intervals, 100 * coverage.overall, 100 * coverage.worst_row);
  coverage.report = {"Coverage of the simulator's intervals", {Paragraph{verdict}, std::move(table)}};
  return coverage;
}

}  // namespace mcqn
