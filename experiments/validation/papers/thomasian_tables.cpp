// Thomasian and Bay's tables about networks with windows.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "experiments/output/writers/numbers.hpp"
#include "experiments/validation/papers/models.hpp"
#include "experiments/validation/papers/sheet.hpp"
#include "mcqn/solve.hpp"
#include "model/support/words.hpp"

namespace mcqn::papers {
namespace {

constexpr std::array<double, 4> overload = {0.40, 0.55, 0.30, 0.45};
constexpr int window = 4;
constexpr const char* random_network = "four chains, window 4, random demands";

double mean_of(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// The mean over the classes of the relative error in response time, in percent.
double response_error(const Result& result, const Result& reference) {
  std::vector<double> errors;
  errors.reserve(result.classes.size());
  for (std::size_t r = 0; r < result.classes.size(); ++r) {
    errors.push_back(std::abs(result.classes[r].response_time.value().value /
                                  reference.classes[r].response_time.value().value -
                              1));
  }
  return 100 * mean_of(errors);
}

/// A measure of each chain, by several methods and by simulation.
Table chain_table(Sheet& sheet, const std::string& caption, const Model& model,
                  const std::vector<std::string>& methods, Measure ClassResult::* measure,
                  const std::string& symbol) {
  std::vector<Result> results;
  results.reserve(methods.size() + 1);
  for (const std::string& method : methods) results.push_back(solve(model, method));
  results.push_back(sheet.simulate({model})[0]);
  Table table{caption, {{"Method"}, {"Chain 1"}, {"Chain 2"}, {"Chain 3"}, {"Chain 4"}}};
  for (const Result& result : results) {
    Row& row = table.rows.emplace_back(Row{result.method});
    for (const ClassResult& jobs : result.classes) {
      row.push_back(
          sheet.own({model.name(), result.method, symbol + std::to_string(row.size())}, jobs.*measure));
      if (jobs.saturated) row.back().text.insert(0, "(S) ");
    }
  }
  return table;
}

std::string letters_of(std::string text) {
  std::erase_if(text, [](char letter) { return letter != 'S' && letter != 'N'; });
  return text;
}

/// The classification after a step, counted from 1, or nothing if the method has stopped.
std::string classification(const Result& result, int step) {
  const auto bits = result.details.find(fmt::format("saturated_at_step.{}", step));
  std::vector<std::string> letters;
  for (std::size_t c = 0; c < result.classes.size() && bits != result.details.end(); ++c)
    letters.emplace_back((static_cast<std::uint64_t>(bits->second) >> c & 1) != 0 ? "S" : "N");
  return join(letters, " ");
}

/// A column of Table 5-1.
struct Experiment {
  const char* setting;
  const char* method;
  bool is_heavy;
  bool is_screened;  ///< Only networks in which every load factor is below 0.8.
};

constexpr Experiment experiments[] = {{"moderate", "lazowska", false, false},
                                      {"moderate", "thomasian-1", false, false},
                                      {"heavy", "lazowska", true, false},
                                      {"heavy", "thomasian-1", true, false},
                                      {"heavy LF<0.8", "thomasian-1", true, true}};

struct SolvedNetwork {
  std::map<std::string, std::vector<ClassResult>> classes;  ///< By method.
  double load_factor = 0;                                   ///< The largest.
};

/// One repetition of the paper's experiment: 50 networks at moderate load, and 25 at heavy load.
using Repetition = std::array<std::vector<SolvedNetwork>, 2>;

SolvedNetwork solve_network(const Model& model) {
  SolvedNetwork solved;
  for (const char* method : {"lazowska", "thomasian-1"})
    solved.classes[method] = solve(model, method).classes;
  const Result reference = solve(model, "brandwajn");
  solved.classes["brandwajn"] = reference.classes;
  for (const JobClass& jobs : model.classes()) {
    const double greatest = reference.details.at("greatest_throughput." + jobs.name);
    solved.load_factor = std::max(solved.load_factor, jobs.arrival_rate() / greatest);
  }
  return solved;
}

Repetition repeat_experiment(sim::Random random) {
  Repetition networks;
  for (const bool is_heavy : {false, true}) {
    const study::Family family = random_chains(is_heavy);
    for (int i = 0; i < (is_heavy ? 25 : 50); ++i)
      networks[is_heavy].push_back(solve_network(family.draw(random, random_network)));
  }
  return networks;
}

/// In percent, for every chain that has the measure by both methods.
std::vector<double> errors_of(const Repetition& networks, const Experiment& experiment,
                              Measure ClassResult::* measure) {
  std::vector<double> errors;
  for (const SolvedNetwork& network : networks[experiment.is_heavy]) {
    if (experiment.is_screened && network.load_factor >= 0.8) continue;
    const std::vector<ClassResult>& reference = network.classes.at("brandwajn");
    for (std::size_t r = 0; r < reference.size(); ++r) {
      const Measure& found = network.classes.at(experiment.method)[r].*measure;
      const Measure& expected = reference[r].*measure;
      if (found && expected) errors.push_back(100 * std::abs(found->value / expected->value - 1));
    }
  }
  return errors;
}

/// The printed statistic is one more draw from the sample's distribution, which is skewed; so it has to lie
/// within four standard deviations on a logarithmic scale.
Row check_statistic(Sheet& sheet, const Place& place, std::vector<double> sample) {
  const PrintedCell* printed = sheet.find(place);
  if (printed == nullptr || sample.empty()) return {Cell(), Cell()};
  std::sort(sample.begin(), sample.end());
  const Estimate ours((sample[sample.size() / 2] + sample[(sample.size() - 1) / 2]) / 2,
                      {sample.front(), sample.back()});
  for (double& value : sample) value = std::log(value);
  const double centre = mean_of(sample);
  for (double& value : sample) value = (value - centre) * (value - centre);
  const bool agrees = !printed->value.empty() && std::abs(std::log(std::stod(printed->value)) - centre) <=
                                                     4 * std::sqrt(mean_of(sample));
  return sheet.record({place, printed, ours,
                       fmt::format("{} ({} to {})", significant(ours.value, 3),
                                   significant(ours.interval->low, 2), significant(ours.interval->high, 2)),
                       agrees ? Verdict::within_tolerance : Verdict::failed});
}

Row statistic_row(Sheet& sheet, const std::vector<Repetition>& repetitions, const std::string& name,
                  Measure ClassResult::* measure, bool is_mean) {
  Row row = {is_mean ? name : "", is_mean ? "mean" : "max"};
  for (const Experiment& experiment : experiments) {
    std::vector<double> sample;
    for (const Repetition& networks : repetitions) {
      const std::vector<double> errors = errors_of(networks, experiment, measure);
      if (!errors.empty())
        sample.push_back(is_mean ? mean_of(errors) : *std::max_element(errors.begin(), errors.end()));
    }
    const Place place{experiment.setting, experiment.method,
                      fmt::format("{}_{}_error_pct", name, row[1].text)};
    append(row, check_statistic(sheet, place, sample));
  }
  return row;
}

}  // namespace

void thomasian_costs(Sheet& sheet) {
  constexpr double chains = 32;
  constexpr double stations = 64;
  constexpr double hops = 3;
  constexpr double limit = 3;
  const struct {
    const char* method;
    const char* order;
    double cost;
    Arrivals arrivals;
  } rows[] = {{"lazowska", "K⁴MW", std::pow(chains, 4) * stations * limit, Arrivals::poisson},
              {"lazowska-schweitzer", "K³MW", std::pow(chains, 3) * stations * limit, Arrivals::poisson},
              {"brandwajn", "KM(W+1)ᴷ", chains * stations * std::pow(limit + 1, chains), Arrivals::poisson},
              {"thomasian-1", "KWH", chains * limit * hops, Arrivals::poisson},
              {"thomasian-2", "KWH", chains * limit * hops, Arrivals::finite_sources},
              {"thomasian-3", "K²W²H", std::pow(chains * limit, 2) * hops, Arrivals::finite_sources}};
  const std::vector<Model> models = {window_network(32, 64, Arrivals::poisson),
                                     window_network(32, 64, Arrivals::finite_sources)};
  const std::vector<Result> simulated = sheet.simulate(models, 2.5);
  Table table{"",
              {{"Method"},
               {"order", "Cost"},
               {"printed", "Cost"},
               {"ours", "Cost"},
               {"chains", "On such a network"},
               {"iterations", "On such a network"},
               {"error, %", "On such a network"}}};
  for (const auto& [method, order, cost, arrivals] : rows) {
    const auto which = static_cast<std::size_t>(arrivals);
    const Model& model = models[which];
    Row& row = table.rows.emplace_back(Row{method, order});
    append(row, sheet.check({"K=32 M=64 H=3 W=3", method, "cost"}, cost));
    row.emplace_back(arrivals == Arrivals::poisson ? "open" : "closed");
    if (!assess(model, find_method(method)).applies()) {
      row.emplace_back("refused");
      continue;
    }
    const Result result = solve(model, method);
    row.push_back(Cell::figure(std::to_string(result.iterations.value_or(1))));
    row.push_back(
        sheet.own({model.name(), method, "R_mean_error_pct"}, response_error(result, simulated[which])));
  }
  sheet.say(
      "Our cost is the paper's order, evaluated for K = 32 chains, M = 64 stations, H = 3 hops and a window "
      "of W = 3. The paper solves no such network. We draw one, with the busiest station offered a load of "
      "0.6, and give each method's mean error in the chains' response times against our simulation, which "
      "runs to a wider precision than the others, and whose noise is part of that error.");
  sheet.blocks.emplace_back(table);
}

void thomasian_classification(Sheet& sheet) {
  const Model model = four_chains(overload, window);
  const Result results[] = {solve(model, "thomasian-1"), solve(model, "thomasian-1a")};
  Table table{"", {{"Step"}}};
  for (const Result& result : results) {
    for (const char* title : {"printed", "ours"}) table.columns.push_back({title, result.method});
  }
  for (int step = 1; step <= 4; ++step) {
    Row& row = table.rows.emplace_back(Row{std::to_string(step)});
    for (const Result& result : results) {
      const Place place{fmt::format("step={}", step), result.method, "classification"};
      const PrintedCell* printed = sheet.find(place);
      if (printed == nullptr) {
        append(row, {Cell(), Cell()});
        continue;
      }
      const std::string ours = classification(result, step);
      const bool agrees = letters_of(ours) == letters_of(printed->value);
      append(row,
             sheet.record({place, printed, {}, ours, agrees ? Verdict::to_last_digit : Verdict::failed}));
    }
  }
  sheet.say(
      "Each of the four chains is classed as saturated (S) or not (N). The letters have to agree exactly.");
  sheet.blocks.emplace_back(table);
  sheet.blocks.emplace_back(chain_table(sheet, "The throughputs, which the paper leaves out", model,
                                        {"thomasian-1", "thomasian-1a", "brandwajn"},
                                        &ClassResult::throughput, "X"));
  std::vector<std::string> trials;
  for (const int limit : {3, 4, 5}) {
    const Result result = solve(four_chains(overload, limit), "thomasian-1");
    trials.push_back(fmt::format("{} then {} with a window of {}", letters_of(classification(result, 1)),
                                 letters_of(classification(result, 2)), limit));
  }
  sheet.errata.push_back(
      {"The window is not given; it is 4.", "Procedure 1 begins " + join(trials, "; ") + "."});
}

void thomasian_random_networks(Sheet& sheet) {
  std::vector<Repetition> repetitions(20);
  sheet.in_parallel(repetitions.size(),
                    [&](std::size_t i) { repetitions[i] = repeat_experiment(sim::Random(sheet.seed(), i)); });
  Table table{"", {{"Time"}, {"Error, %"}}};
  for (const Experiment& experiment : experiments) {
    for (const char* title : {"printed", "ours"})
      table.columns.push_back({title, fmt::format("{}, {}", experiment.method, experiment.setting)});
  }
  for (const auto& [name, measure] :
       {std::pair{"D", &ClassResult::wait_time}, std::pair{"A", &ClassResult::active_time},
        std::pair{"R", &ClassResult::response_time}}) {
    for (const bool is_mean : {true, false})
      table.rows.push_back(statistic_row(sheet, repetitions, name, measure, is_mean));
  }
  sheet.say(
      "Errors against brandwajn in waiting (D), active (A) and response (R) time. The paper's 50 and 25 "
      "random networks were not published, so we repeat its experiment 20 times on fresh ones, and give the "
      "median and range. A printed value agrees if it lies within four standard deviations of ours, on a "
      "logarithmic scale. LF is a chain's arrival rate over its greatest throughput.");
  sheet.blocks.emplace_back(table);
  sim::Random random(sheet.seed(), 0);
  sheet.blocks.emplace_back(chain_table(sheet, "Response times in the first network at moderate load",
                                        random_chains(false).draw(random, random_network),
                                        {"lazowska", "thomasian-1", "brandwajn"}, &ClassResult::response_time,
                                        "R"));
}

}  // namespace mcqn::papers
