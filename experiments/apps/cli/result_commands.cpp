#include <algorithm>
#include <memory>
#include <ostream>

#include "experiments/apps/cli/options.hpp"
#include "experiments/compare/stored_results.hpp"
#include "experiments/output/views/result_report.hpp"
#include "mcqn/error.hpp"

namespace mcqn::cli {
namespace {

ExitStatus print(const Model& model, const Comparison& comparison, Format format, Console& console) {
  console.out << write_results(model, comparison, format) << std::flush;
  print_warnings(gathered_warnings(comparison), console);
  return answered;
}

ExitStatus run_compare(Settings& settings, Console& console) {
  const ModelFile file = open_model(settings, console);
  const Model model = file.build(settings.reading);
  ProgressLine line(console);
  attend(settings.running.simulation, console, line);
  Comparison comparison = compare(model, settings.running);
  line.wipe();
  if (const auto& import = file.import(); import && settings.reading.settings.empty()) {
    if (const auto& stored = import->base.stored)
      comparison.results.insert(comparison.results.begin() + 1, checked_against(*stored, comparison.results));
    if (!import->steps.empty())
      print_warnings({"the file stores a what-if, which 'mcqn sweep' runs"}, console);
  }
  return print(model, comparison, settings.format, console);
}

ExitStatus run_simulate(Settings& settings, Console& console) {
  const Model model = open_model(settings, console).build(settings.reading);
  SimulationOptions& options = settings.running.simulation;
  ProgressLine line(console);
  attend(options, console, line);
  const Result result = settings.running.hybrid ? simulate_hybrid(model, options) : simulate(model, options);
  line.wipe();
  return print(model, {{result}}, settings.format, console);
}

ExitStatus run_solve(Settings& settings, Console& console) {
  const std::vector<Method>& named = settings.running.methods;
  if (named.size() > 1) throw InputError("solve takes one --method; compare takes several");
  const Method& method = named.empty() ? find_method("auto") : named[0];
  settings.reading.fractional_populations =
      !named.empty() && method.name != "auto" && method.takes_fractional_populations;
  const Model model = open_model(settings, console).build(settings.reading);
  return print(model, {{solve(model, method, settings.running.solving)}}, settings.format, console);
}

}  // namespace

Command compare_command() {
  const auto settings = std::make_shared<Settings>();
  return {
      "compare",
      "Simulate, run every method that applies, and show each one's error",
      {"mcqn compare model.yaml", "mcqn compare model.yaml --set regions.memory.capacity=6 --precision 0.002",
       "mcqn compare model.yaml --method sauer,lazowska --format latex > table.tex"},
      concatenate(
          {{model_argument(*settings), method_option(*settings, "Only these methods, with commas between")},
           shared_options(*settings),
           simulation_options(*settings),
           solver_options(*settings),
           {distributions_option(*settings)}}),
      [settings](Console& console) { return run_compare(*settings, console); }};
}

Command simulate_command() {
  const auto settings = std::make_shared<Settings>();
  return {"simulate",
          "Simulate, with confidence intervals",
          {"mcqn simulate model.yaml --percentiles 50,95,99",
           "mcqn simulate model.yaml --events 1e8 --seed 7 --format json"},
          concatenate({{model_argument(*settings)},
                       shared_options(*settings),
                       simulation_options(*settings),
                       {distributions_option(*settings)}}),
          [settings](Console& console) { return run_simulate(*settings, console); }};
}

Command solve_command() {
  const auto settings = std::make_shared<Settings>();
  return {"solve",
          "Solve by one analytic method",
          {"mcqn solve model.yaml", "mcqn solve model.yaml --method mva --distributions"},
          concatenate({{model_argument(*settings),
                        method_option(*settings, "The method (default auto); 'mcqn methods' lists them")},
                       shared_options(*settings),
                       solver_options(*settings),
                       {distributions_option(*settings)}}),
          [settings](Console& console) { return run_solve(*settings, console); }};
}

}  // namespace mcqn::cli
