
#include "model/support/files.hpp"
#include "mcqn/read.hpp"
#include "tests/experiments/command_line.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/models.hpp"
#include "tests/support/scratch.hpp"

using namespace mcqn;
using Catch::Contains;
using test::run_mcqn;

TEST_CASE("new writes a starter that runs, and replaces no file unasked") {
  const test::Scratch scratch;
  const std::string path = scratch.path("model.yaml");
  REQUIRE(run_mcqn({"new", path}).status == 0);
  CHECK(run_mcqn({"solve", path}).status == 0);

  scratch.write("model.yaml", "mine");
  CHECK(run_mcqn({"new", path}).status == 2);
  CHECK(read_file(path) == "mine");
}

TEST_CASE("the dialogue explains a question, and asks again after a wrong answer") {
  const std::string typed =
      "Shop\ntill\nhow\nqueue\nfcfs\n0\n2\nbuyers\nopen\n30/min\n-1\n250ms\n0\n3\ndesk\n\n";
  const auto outcome = run_mcqn({"new"}, typed);
  REQUIRE(outcome.status == 0);
  CHECK_THAT(outcome.err, Contains("in order of arrival") && Contains("That will not do"));
  const Model model = parse_model(outcome.out);
  CHECK(model.stations()[0].servers == 2);
  CHECK(model.classes()[0].arrival_rate() == 0.5);
  CHECK(model.demands(0)[0].demand == 0.25);
  CHECK(model.regions()[0].capacity == 3);

  const auto cut_short = run_mcqn({"new"}, "Shop\ntill\n");
  CHECK(cut_short.status == 2);
  CHECK(cut_short.out.empty());
}

TEST_CASE("the dialogue says how it understood each time and rate") {
  const auto closed = run_mcqn({"new"}, "\n\n\n\n\n\n\n\n\n2 min\n15\n0.02\n\n");
  CHECK_THAT(closed.err, Contains("Understood as 120 seconds.") &&
                             Contains("Understood as 15 seconds, since") && Contains("Understood as 20 ms."));
  CHECK(parse_model(closed.out).demands(0)[0].demand == 15);
  CHECK_THAT(run_mcqn({"new"}, "\ncpu\n\n\n\nopen\n30/min\n\n\n").err,
             Contains("Understood as 0.5 a second."));
}

TEST_CASE("what a reader left out is said once, however many models a command builds") {
  const test::Scratch scratch;
  scratch.write("times.csv", "1\nNaN\n3\n");
  const std::string path = scratch.write("m.yaml", R"(
stations: {cpu: {discipline: ps}, disk: {}}
classes: {web: {population: 1, demands: [{cpu: {dist: empirical, file: times.csv}}, {disk: 1}]}})");
  const auto outcome = run_mcqn(
      {"sweep", path, "--vary", "classes.web.demands.disk=2,6", "--method", "mva", "--format", "csv"});
  CHECK_THAT(outcome.out, Contains(",0.125"));
  CHECK(outcome.err ==
        "warning: " + scratch.path("times.csv") + ":2: left out 1 missing value; 2 measurements kept\n");
}

TEST_CASE("convert keeps a model whole through JSON and YAML") {
  const test::Scratch scratch;
  const std::string original = test::source_path("tests/data/every-key.yaml");
  REQUIRE(run_mcqn({"convert", original, scratch.path("a.json")}).status == 0);
  REQUIRE(run_mcqn({"convert", scratch.path("a.json"), scratch.path("b.yaml")}).status == 0);
  CHECK(to_yaml(read_model(scratch.path("b.yaml"))) == to_yaml(read_model(original)));
}

TEST_CASE("stored results that are far from ours are said to be old") {
  const auto warnings_with = [](const std::string& throughput) {
    const test::Scratch scratch;
    const std::string path = scratch.write(
        "m.jmva", R"(<model><parameters>
      <classes><closedclass name="c" population="1"/></classes><stations><listation name="s">
      <servicetimes><servicetime customerclass="c">2</servicetime></servicetimes>
      <visits><visit customerclass="c">1</visit></visits></listation></stations></parameters>
      <solutions><stationresults station="s"><classresults customerclass="c">
      <measure measureType="Throughput" meanValue=")" +
                      throughput + R"("/></classresults></stationresults></solutions></model>)");
    return run_mcqn({"compare", path, "--method", "mva"}).err;
  };
  CHECK_THAT(warnings_with("0.55"), Contains("JMT keeps old results after a model is edited"));
  CHECK(warnings_with("0.5").empty());
}

TEST_CASE("convert names what JMT cannot express, and writes nothing") {
  const auto outcome =
      run_mcqn({"convert", test::source_path("experiments/models/web-tier.yaml"), "--format", "jsimg"});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains("nested"));
  CHECK(outcome.out.empty());
}
