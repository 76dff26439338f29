#include <fmt/format.h>

#include "mcqn/read.hpp"
#include "tests/support/catch.hpp"

using namespace mcqn;
using Catch::Contains;

namespace {

Model with_demands(const std::string& demands, const std::vector<std::string>& settings = {}) {
  return parse_model(
      "stations: {cpu: {}, disk: {}, net: {}}\nclasses:\n  web:\n    population: 2\n    demands: " + demands,
      {settings}, "m.yaml");
}

std::string warnings_of(const std::string& text) {
  std::string warnings;
  parse_model(text, {.warn = [&](const std::string& warning) { warnings += warning; }});
  return warnings;
}

std::string json_model(const std::string& station, const std::string& demands,
                       const std::string& more_classes = "", const std::string& regions = "{}") {
  return fmt::format(R"({{"stations": {{"a": {0}, "b": {0}, "c": {{}}}}, "regions": {3},
    "classes": {{"web": {{"arrival_rate": 0.1, "demands": {1}}}{2}}}}})",
                     station, demands, more_classes, regions);
}

}  // namespace

TEST_CASE("a list of demands means what the mapping does, and takes the same settings") {
  const std::string list = "[{disk: 0.7}, {cpu: {dist: erlang, mean: 2, k: 2}}]";
  const std::string mapping = "{disk: 0.7, cpu: {dist: erlang, mean: 2, k: 2}}";
  CHECK(with_demands(list).classes()[0].nodes[0].station == 1);
  for (const std::string setting : {"disk=3", "cpu.mean=5", "disk=", "net=1"}) {
    CHECK(to_yaml(with_demands(list, {"classes.web.demands." + setting})) ==
          to_yaml(with_demands(mapping, {"classes.web.demands." + setting})));
  }
  CHECK(to_yaml(with_demands("{net: 1}", {"classes.web.demands=" + list, "classes.web.demands.disk=0.7"})) ==
        to_yaml(with_demands(mapping)));
  CHECK_THAT(to_yaml(with_demands(mapping)), Contains("- disk: 0.7\n"));
}

TEST_CASE("a faulty list of demands is refused at its line") {
  CHECK_THROWS_WITH(with_demands("[{cpu: 1, disk: 1}]"), Contains("m.yaml:5:") && Contains("one name"));
  CHECK_THROWS_WITH(with_demands("[1, 2]"), Contains("one name"));
  CHECK_THROWS_WITH(with_demands("[]"), Contains("some service"));
  CHECK_THROWS_WITH(with_demands("\n    - cpu: 1\n    - cpu: 2"),
                    Contains("m.yaml:7:") && Contains("cpu/again"));
  CHECK_THROWS_WITH(with_demands("\n    - cpu: 1\n    - disc: 2"),
                    Contains("m.yaml:7:") && Contains("'disk'"));
}

TEST_CASE("a JSON mapping of demands is warned of only where its order changes results") {
  const std::string plain = R"({"a": 1, "b": 2})";
  const std::string fixed = R"({"a": {"dist": "deterministic", "mean": 1}, "b": 2})";
  const std::string delay = R"({"discipline": "delay"})";
  for (const std::string& text :
       {json_model("{}", fixed), json_model(R"({"capacity": 3})", plain),
        json_model("{}", plain, R"(, "other": {"population": 1, "demands": {"a": 3}})"),
        json_model("{}", plain, "", R"({"r": {"stations": ["a"], "capacity": 2}})"),
        json_model(delay, plain, "", R"({"r": {"stations": ["a"], "capacity": 2}})")})
    CHECK_THAT(warnings_of(text), Contains("model:2:") && Contains("order of the 'demands' of 'web'"));
  for (const std::string& text :
       {json_model("{}", plain), json_model(R"({"discipline": "ps"})", fixed),
        json_model(R"({"capacity": 3})", R"({"a": 1, "b": 0})"),
        json_model(R"({"capacity": 3})", R"([{"a": 1}, {"b": 2}])"),
        json_model(
            "{}", plain,
            R"(, "other": {"population": 1, "demands": {"c": {"dist": "erlang", "mean": 1, "k": 2}}})"),
        json_model(delay, plain, "", R"({"r": {"stations": ["a", "b"], "capacity": 2}})"),
        "# YAML\n" + json_model("{}", fixed)})
    CHECK(warnings_of(text).empty());
}

TEST_CASE("regions that are taken in the file's order are warned of in JSON, and written as a list") {
  const auto model = [](const std::string& second) {
    return json_model(
        "{}", R"({"a": 1})", "",
        R"({"z": {"stations": ["a"], "capacity": 2}, "y": {"capacity": 3, "stations": )" + second + "}}");
  };
  CHECK_THAT(warnings_of(model(R"(["a"])")), Contains("'z' before 'y'"));
  CHECK(warnings_of(model(R"(["a", "b"])")).empty());
  CHECK(warnings_of(model(R"(["b"])")).empty());
  const std::string written = to_yaml(parse_model(model(R"(["a"])")));
  CHECK_THAT(written, Contains("- z:"));
  CHECK(parse_model(written, {{"regions.y.capacity=7"}}).regions()[1].capacity == 7);
}
