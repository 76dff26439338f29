#include <set>

#include "experiments/compare/timing.hpp"
#include "tests/experiments/command_line.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/models.hpp"

namespace {

mcqn::test::Outcome run_on_timesharing(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin() + 1, mcqn::test::source_path("experiments/models/timesharing.yaml"));
  return mcqn::test::run_mcqn(arguments);
}

}  // namespace

TEST_CASE("bench times the methods that apply, and says why not the others") {
  const auto outcome = run_on_timesharing(
      {"bench", "--events", "1e5", "--repeat-for", "0", "--max-cost", "50ms", "--format", "json"});
  REQUIRE(outcome.status == 0);
  std::set<std::string> timed;
  for (const mcqn::Value& row : outcome.json({"tables", "1", "rows"}).items) {
    timed.insert(row.require("method").text);
    CHECK(row.require("runs").as_int() == 1);
    CHECK(row.require("best ms").text == row.require("first ms").text);
  }
  std::set<std::string> skipped;
  for (const mcqn::Value& row : outcome.json({"tables", "2", "rows"}).items)
    skipped.insert(row.require("name").text);
  const mcqn::Value listed = run_on_timesharing({"methods", "--max-cost", "50ms", "--format", "json"}).json();
  for (const mcqn::Value& method : listed.require("methods").items) {
    const std::string& name = method.require("name").text;
    CAPTURE(name);
    CHECK(timed.contains(name) == method.require("applies").as_bool());
    CHECK(skipped.contains(name) != timed.contains(name));
  }
}

TEST_CASE("bench gives each engine the work that simulate does") {
  const auto outcome = run_on_timesharing(
      {"bench", "--precision", "0.05", "--repeat-for", "0", "--method", "mva", "--format", "json"});
  const mcqn::Value engines = outcome.json({"tables", "0", "rows"});
  REQUIRE(engines.items.size() == 3);
  for (const mcqn::Value& row : engines.items) {
    const auto alone = run_on_timesharing(
        {"simulate", "--precision", "0.05", "--engine", row.require("engine").text, "--format", "json"});
    CHECK(row.require("events").as_number() == alone.number({"results", "0", "run", "events"}));
  }
}

TEST_CASE("bench prints in every format, and refuses bad options") {
  const std::string format = GENERATE("text", "csv", "markdown", "latex", "html");
  const auto outcome = run_on_timesharing(
      {"bench", "--events", "1e4", "--repeat-for", "1ms", "--method", "sauer,bryant", "--format", format});
  CHECK(outcome.status == 0);
  CHECK_THAT(outcome.out, Catch::Contains("markov") && Catch::Contains("sauer") && Catch::Contains("Reason"));
  CHECK(run_on_timesharing({"bench", "--repeat-for", "-1"}).status == 2);
}

TEST_CASE("an interrupted bench reports no times") {
  const std::atomic<bool> stop = true;
  mcqn::TimingOptions options;
  options.running.simulation.stop = &stop;
  const mcqn::Report report = time_methods(mcqn::sauer_case("N=20/2 limits=4/2"), options);
  REQUIRE(report.blocks.size() == 1);
  CHECK(std::get<mcqn::Table>(report.blocks[0]).caption == "Not run");
}
