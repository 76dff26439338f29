#include <fmt/format.h>

#include <cmath>

#include "experiments/apps/benchmarks/pages.hpp"
#include "experiments/apps/benchmarks/programs.hpp"
#include "experiments/apps/benchmarks/workloads.hpp"
#include "mcqn/compare.hpp"

namespace mcqn::benchmarks {
namespace {

struct MethodTiming {
  std::string method;
  std::string model;
  const Timing& ours;
  const Timing* octave = nullptr;
};

MethodTiming against_octave(Suite& suite, const std::string& method, Dimensions size,
                            const std::string& function, const std::string& settings) {
  const Model model = random_network(size);
  return {method + " and " + function, model.name(),
          suite.add(method + ", as Octave", 3, solving(model, method)),
          &suite.add("Octave, " + function, 1, in_octave(model, function, settings))};
}

Block octave_table(const std::vector<MethodTiming>& pairs) {
  if (pairs.empty()) return Paragraph{"Octave's queueing package is not installed, so it was not timed."};
  Table table{
      "Against Octave's queueing package",
      {{"Methods"}, {"Model"}, {"Our ms"}, {"Octave's ms"}, {"Times as fast"}, {"Throughputs differ by"}}};
  for (const MethodTiming& pair : pairs) {
    const Sample& ours = pair.ours.best();
    const Sample& theirs = pair.octave->best();
    table.rows.push_back(
        {pair.method, pair.model, milliseconds_cell(ours.seconds), milliseconds_cell(theirs.seconds),
         figure_cell(theirs.seconds / ours.seconds),
         Cell::figure(fmt::format("{:.0e}", std::abs(ours.throughput / theirs.throughput - 1)))});
  }
  return table;
}

}  // namespace

Page methods_page(Suite& suite) {
  std::vector<MethodTiming> timings;
  const auto add = [&](const std::string& name, const Model& model, const Trial& trial) {
    timings.push_back({name, model.name(), suite.add(name + ", " + model.name(), 3, trial)});
  };
  for (const Method& method : methods()) {
    const Model model = typical_model(method.name);
    add(method.name, model, solving(model, method.name));
  }
  const Model model = typical_model("simulation");
  add("event engine to 1%", model, simulating(model, {.engine = Engine::event, .threads = 1}));
  add("markov engine to 1%", model, simulating(model, {.engine = Engine::markov, .threads = 1}));
  add("hybrid engine to 1%", model, [model] { return sample_of(simulate_hybrid(model, {.threads = 1})); });

  std::vector<MethodTiming> pairs;
  if (has_octave_queueing()) {
    // Octave needs half a minute for the four classes of 20 that the targets name.
    pairs.push_back(against_octave(suite, "mva", {4, 10, 10}, "qncmmva", ""));
    pairs.push_back(against_octave(suite, "schweitzer", {32, 64, 10}, "qncmmvabs", ", 1e-8, 10000"));
  }
  return [timings, pairs]() -> Report {
    Table table{"On a model typical of each", {{"Method"}, {"Model"}, {"ms"}}};
    for (const MethodTiming& timing : timings)
      table.rows.push_back({timing.method, timing.model, milliseconds_cell(timing.ours.best().seconds)});
    return {"Every method and engine", {table, octave_table(pairs)}};
  };
}

}  // namespace mcqn::benchmarks
