#include <memory>
#include <ostream>

#include "experiments/apps/cli/options.hpp"
#include "experiments/compare/timing.hpp"
#include "mcqn/error.hpp"
#include "model/features/hazards.hpp"
#include "model/support/quantity.hpp"

namespace mcqn::cli {
namespace {

struct BenchSettings {
  Settings common;
  TimingOptions timing;
};

ExitStatus run_bench(BenchSettings& settings, Console& console) {
  const Model model = open_model(settings.common, console).build(settings.common.reading);
  print_warnings(hazards_of(model).warnings, console);
  ProgressLine line(console);
  TimingOptions& timing = settings.timing;
  timing.running = settings.common.running;
  if (console.catch_interrupt != nullptr) timing.running.simulation.stop = console.catch_interrupt();
  timing.progress = [&](const std::string& name) { line.show("timing " + name); };
  const Report report = time_methods(model, timing);
  line.wipe();
  console.out << write_report(report, settings.common.format);
  return answered;
}

}  // namespace

Command bench_command() {
  const auto settings = std::make_shared<BenchSettings>();
  std::vector<Option> simulation = simulation_options(settings->common);
  std::erase_if(simulation, [](const Option& option) { return option.name == "--engine"; });
  const auto set_repeat = [settings](const std::string& text) {
    settings->timing.repeat_for = parse_time(text);
    if (settings->timing.repeat_for < 0) throw InputError("cannot be negative");
  };
  return {
      "bench",
      "Time each engine, and every method that applies",
      {"mcqn bench model.yaml", "mcqn bench model.yaml --threads 1 --events 1e7 --max-cost 1s --format csv"},
      concatenate({{model_argument(settings->common),
                    method_option(settings->common, "Only these methods, with commas between"),
                    {"--repeat-for", "TIME", "Run each again for this long (default 0.2 s)", set_repeat}},
                   shared_options(settings->common),
                   simulation,
                   solver_options(settings->common)}),
      [settings](Console& console) { return run_bench(*settings, console); }};
}

}  // namespace mcqn::cli
