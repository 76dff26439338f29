#include <memory>
#include <ostream>

#include "experiments/apps/cli/options.hpp"
#include "experiments/validation/papers/reproduce.hpp"
#include "mcqn/error.hpp"
#include "model/support/files.hpp"

namespace mcqn::cli {
namespace {

struct ReproduceSettings {
  Settings common;
  papers::ReproduceOptions options;
  std::string selection = "all";
  std::string directory = "results/papers";
  std::string printed_path;
};

ExitStatus run_reproduce(ReproduceSettings& settings, Console& console) {
  if (settings.directory.empty()) throw InputError("--out: needs the name of a directory");
  const std::string& path = settings.printed_path;
  settings.options.printed = path.empty() ? papers::parse_printed(papers::printed_csv(), "printed.csv")
                                          : papers::parse_printed(read_file(path), path);
  ProgressLine line(console);
  settings.options.threads = settings.common.running.simulation.threads;
  settings.options.progress = [&](const std::string& text) { line.show(text); };
  const papers::Reproduction made = papers::reproduce(settings.selection, settings.options);
  line.wipe();
  for (const papers::OutputFile& file : made.files)
    write_file(settings.directory + "/" + file.name, file.content);
  console.out << write_report(made.summary, settings.common.format);
  console.err << "wrote " << made.files.size() << " files; open " << settings.directory << '/'
              << made.files.back().name << '\n';
  return made.tally.failed == 0 ? answered : check_failed;
}

}  // namespace

Command reproduce_command() {
  const auto settings = std::make_shared<ReproduceSettings>();
  papers::ReproduceOptions& options = settings->options;
  return {"reproduce",
          "Remake the published tables, with the printed values beside ours",
          {"mcqn reproduce all", "mcqn reproduce thomasian --out tables", "mcqn reproduce lazowska-2.2"},
          concatenate(
              {{{"WHAT", "NAME", "A paper, a table or its bare number (default all)",
                 [settings](const std::string& name) { settings->selection = name; }, papers::selections()},
                {"--out", "DIR", "Where to write the files (default results/papers)",
                 [settings](const std::string& path) { settings->directory = path; }},
                {"--precision", "P", "The simulations' relative half-width (default 0.004)",
                 [&options](const std::string& text) { options.precision = parse_share(text); }},
                {"--printed", "FILE", "Check against this transcription instead of the built-in one",
                 [settings](const std::string& path) { settings->printed_path = path; }},
                seed_option(options.seed)},
               output_options(settings->common)}),
          [settings](Console& console) { return run_reproduce(*settings, console); }};
}

}  // namespace mcqn::cli
