#include <catch2/catch.hpp>

#include "mcqn/read.hpp"
#include "model/text/files.hpp"
#include "tests/experiments/command_line.hpp"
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

TEST_CASE("convert keeps a model whole through JSON and YAML") {
  const test::Scratch scratch;
  const std::string original = test::source_path("tests/data/every-key.yaml");
  REQUIRE(run_mcqn({"convert", original, scratch.path("a.json")}).status == 0);
  REQUIRE(run_mcqn({"convert", scratch.path("a.json"), scratch.path("b.yaml")}).status == 0);
  CHECK(to_yaml(read_model(scratch.path("b.yaml"))) == to_yaml(read_model(original)));
}

TEST_CASE("convert names what JMT cannot express, and writes nothing") {
  const auto outcome =
      run_mcqn({"convert", test::source_path("experiments/models/web-tier.yaml"), "--format", "jsimg"});
  CHECK(outcome.status == 2);
  CHECK_THAT(outcome.err, Contains("nested"));
  CHECK(outcome.out.empty());
}
