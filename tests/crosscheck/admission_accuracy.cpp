// `auto` against the simulator on families of random models. The hidden test prints the table of
// docs/admission.md; see there for its settings.

#include <fmt/core.h>

#include <algorithm>
#include <catch2/catch.hpp>
#include <cmath>
#include <cstdlib>
#include <ctime>
#include <numeric>
#include <sstream>

#include "mcqn/error.hpp"
#include "mcqn/simulate.hpp"
#include "mcqn/solve.hpp"
#include "tests/crosscheck/admission_families.hpp"

using namespace mcqn;

namespace {

struct Sample {
  std::vector<double> values;

  void add_error(const Measure& found, const Measure& truth) {
    values.push_back(found ? 100 * std::abs(found->value / truth->value - 1) : 100);
  }
  double mean() const {
    return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
  }
  double worst() const { return *std::max_element(values.begin(), values.end()); }
  double median() {
    std::sort(values.begin(), values.end());
    return values[values.size() / 2];
  }
};

struct Errors {
  Sample system, throughput, response, milliseconds;
  int unanswered = 0;

  void add(const Model& model, const std::string& method, const Result& truth) {
    Result result;
    const std::clock_t start = std::clock();
    try {
      result = solve(model, method);
    } catch (const NoAnswer&) {
      ++unanswered;
      return;
    }
    milliseconds.values.push_back(1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
    system.add_error(result.throughput, truth.throughput);
    for (std::size_t c = 0; c < truth.classes.size(); ++c) {
      // A class that is all but starved gives no reference.
      const Measure& time = truth.classes[c].response_time;
      if (!time || !time->interval || time->interval->half_width() > 0.1 * time->value) continue;
      throughput.add_error(result.classes[c].throughput, truth.classes[c].throughput);
      response.add_error(result.classes[c].response_time, time);
    }
  }
};

std::string setting(const char* name, const char* otherwise) {
  const char* text = std::getenv(name);
  return text != nullptr ? text : otherwise;
}

std::vector<std::string> words(const std::string& text) {
  std::istringstream stream(text);
  std::vector<std::string> found;
  for (std::string word; stream >> word;) found.push_back(word);
  return found;
}

Result reference(const Model& model, const std::string& family) {
  if (family == "anselmi") {
    return simulate(model,
                    {.precision = 0.005, .precision_on = PrecisionOn::system_throughput, .threads = 1});
  }
  return simulate(model,
                  {.events = family == "papers" || family == "large" ? 30'000'000 : 4'000'000, .threads = 1});
}

void print_rows(const std::string& family, int first, int models, const std::vector<std::string>& methods) {
  std::vector<Errors> errors(methods.size());
  for (int seed = first; seed < first + models; ++seed) {
    const Model model = test::admission_model(family, seed);
    const Result truth = reference(model, family);
    for (std::size_t m = 0; m < methods.size(); ++m) errors[m].add(model, methods[m], truth);
  }
  for (std::size_t m = 0; m < methods.size(); ++m) {
    Errors& e = errors[m];
    if (methods[m] == "auto") CHECK(e.unanswered == 0);
    if (e.unanswered == models) continue;
    fmt::print("| {} | `{}` | {} | {:.2f}, {:.1f} | {:.2f} | {:.1f}, {:.1f} | {:.1f}, {:.0f} |\n", family,
               methods[m], models - e.unanswered, e.system.mean(), e.system.worst(), e.throughput.mean(),
               e.response.mean(), e.response.worst(), e.milliseconds.median(), e.milliseconds.worst());
    const std::vector<double>& all = e.system.values;
    for (std::size_t i = 0; all.size() > 60 && i + 60 <= all.size(); i += 60) {
      fmt::print("  worst in system throughput of 60 models: {:.1f}\n",
                 *std::max_element(&all[i], &all[i] + 60));
    }
  }
}

}  // namespace

TEST_CASE("The accuracy of methods on families of random models", "[.accuracy]") {
  const std::vector<std::string> chosen = words(setting("MCQN_ACCURACY_FAMILIES", ""));
  const int first = std::stoi(setting("MCQN_ACCURACY_SEED", "20000"));
  for (const std::string& family : chosen.empty() ? test::admission_families() : chosen) {
    const int models = family == "papers" ? 54 : family == "anselmi" ? 300 : family == "large" ? 20 : 60;
    print_rows(family, first, models,
               words(setting("MCQN_ACCURACY_METHODS", "auto admission admission-merged")));
  }
}

TEST_CASE("admission is near the simulator on every kind of model", "[slow]") {
  const auto [family, mean_error] = GENERATE(table<std::string, double>({{"anselmi", 3},
                                                                         {"limits", 4},
                                                                         {"priority", 4},
                                                                         {"sizes", 5},
                                                                         {"open", 4},
                                                                         {"pools", 4},
                                                                         {"fcfs", 8},
                                                                         {"ranked", 5},
                                                                         {"many-limits", 8}}));
  Errors errors;
  for (int seed = 1000; seed < 1006; ++seed) {
    const Model model = test::admission_model(family, seed);
    errors.add(model, "admission", simulate(model, {.events = 2'000'000, .threads = 1}));
  }
  INFO(family);
  CHECK(errors.unanswered == 0);
  CHECK(errors.system.mean() < mean_error / 2);
  CHECK(errors.response.mean() < mean_error);
}
