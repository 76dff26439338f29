#include <memory>
#include <ostream>

#include "experiments/cli/options.hpp"
#include "experiments/coverage.hpp"
#include "mcqn/error.hpp"
#include "model/text/files.hpp"

namespace mcqn::cli {
namespace {

struct CoverageSettings {
  Settings common;
  CoverageOptions coverage;
  std::string directory = "results";
};

ExitStatus run_coverage(CoverageSettings& settings, Console& console) {
  if (settings.coverage.coarse_seeds == 0) throw InputError("--seeds: must be at least 1");
  ProgressLine line(console);
  settings.coverage.threads = settings.common.running.simulation.threads;
  settings.coverage.progress = [&](const std::string& text) { line.show(text); };
  const Coverage coverage = measure_coverage(settings.coverage);
  line.wipe();
  console.out << write_report(coverage.report, settings.common.format);
  write_file(settings.directory + "/coverage.md", to_markdown(coverage.report));
  write_file(settings.directory + "/coverage.csv", to_csv(coverage.report));
  return coverage.is_honest() ? answered : check_failed;
}

}  // namespace

Command coverage_command() {
  const auto settings = std::make_shared<CoverageSettings>();
  CoverageOptions& coverage = settings->coverage;
  return {"coverage",
          "Measure how often the simulator's intervals hold the true value",
          {"mcqn coverage", "mcqn coverage --seeds 200 --fine-seeds 0 --out quick"},
          concatenate({{{"--out", "DIR", "Where to write the table (default results)",
                         [settings](const std::string& path) { settings->directory = path; }},
                        {"--seeds", "N", "Runs to 5% for each row (default 1000)",
                         [&coverage](const std::string& text) { coverage.coarse_seeds = parse_count(text); }},
                        {"--fine-seeds", "N", "Runs to 1% for each row (default 300)",
                         [&coverage](const std::string& text) { coverage.fine_seeds = parse_count(text); }},
                        seed_option(coverage.first_seed)},
                       output_options(settings->common)}),
          [settings](Console& console) { return run_coverage(*settings, console); }};
}

}  // namespace mcqn::cli
