
#include "mcqn/error.hpp"
#include "model/core/limits.hpp"
#include "model/formats/tree/value_count.hpp"
#include "model/support/files.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/models.hpp"
#include "tests/support/scratch.hpp"

using namespace mcqn;
using Catch::Contains;

namespace {

constexpr const char* clean = R"(name: Café
stations:
  cpu: {discipline: ps}
  disk: {discipline: fcfs}
classes:
  web:
    population: 3
    think: 2
    service: {cpu: 0.25, disk: 0.035}
    routing:
      start: cpu
      cpu: {disk: 0.25, done: 0.75}
      disk: cpu
regions:
  pool: {stations: [cpu, disk], capacity: 2}
)";

std::string edited(const std::string& from, const std::string& to, std::string text = clean) {
  REQUIRE(text.find(from) != std::string::npos);
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

std::string repeated(const std::string& piece, std::size_t count) {
  std::string text;
  while (count-- > 0) text += piece;
  return text;
}

/// From Latin-1.
std::string widened(const std::string& bytes, bool big_endian) {
  std::string wide;
  for (const char c : bytes) wide += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return wide;
}

std::string refusal(const std::string& text, const ReadOptions& options = {},
                    const std::string& name = "m.yaml") {
  try {
    parse_model(text, options, name);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace

TEST_CASE("files as people save and type them read as the clean one") {
  const std::string latin = edited("é", "\xe9");
  const std::vector<std::string> variants = {
      "\xef\xbb\xbf" + std::string(clean),
      edited("\n", "\r\n"),
      edited("\n", "\r"),
      latin,
      "\xff\xfe" + widened(latin, false),
      "\xfe\xff" + widened(latin, true),
      widened(latin, false),
      edited("fcfs", "FCFS"),
      edited("population", "Population"),
      edited("done", "DONE"),
      edited("cpu: 0.25, disk: 0.035", "cpu: 250ms, disk: 35 MS"),
      edited("disk: 0.25, done: 0.75", "disk: 1/4, done: 75%"),
      edited("think: 2", "think: {dist: Exponential, mean: 1/30 min}"),
      edited("  cpu: {disc", "\xc2\xa0 cpu: {disc"),
      "---\n" + std::string(clean) + "---\n",
      edited("disk: {discipline: fcfs}", "disk:"),
      edited("    think: 2\n", "    <<: *user\n",
             "defaults: &user {think: 2, population: 9}\n" + std::string(clean))};
  for (const std::string& variant : variants)
    CHECK(to_yaml(parse_model(variant)) == to_yaml(parse_model(clean)));
}

TEST_CASE("JSON reads as YAML does, and its errors have lines") {
  const std::string json = R"({"name": "Caf\u00e9",
	"stations": {"cpu": {"discipline": "ps"}, "disk": {}},
	"classes": {"web": {"population": 3, "think": 2.0, "service": {"cpu": 0.25, "disk": "35 ms"},
		"routing": {"start": "cpu", "cpu": {"disk": 0.25, "done": 0.75}, "disk": "cpu"}}},
	"regions": {"pool": {"stations": ["cpu", "disk"], "capacity": 2}}})";
  CHECK(to_yaml(parse_model(json, {}, "m.json")) == to_yaml(parse_model(clean)));
  CHECK(parse_model(edited("\\u00e9", "\\ud83d\\ude00", json)).name() == "Caf😀");
  CHECK_THAT(refusal(edited("\"capacity\": 2", "\"capacity\": 0", json), {}, "m.json"),
             Contains("m.json:5:"));
  CHECK_THAT(refusal(edited("2.0,", "2.0", json), {}, "m.json"), Contains("m.json:3: not valid JSON"));
}

TEST_CASE("a slip is refused with its file, line, cause and likely fix") {
  const auto [from, to, line, words] = GENERATE(table<const char*, const char*, int, const char*>(
      {{"0.035", "0,035", 9, "write 0.035"},
       {"think: 2", "think: 2,5", 8, "write 2.5"},
       {"population", "populaton", 7, "did you mean 'population'"},
       {"    think: 2", "    think: 2\n    think: 3", 9, "twice, first on line 8"},
       {"    think: 2", "    think: 2\n    Think: 3", 9, "twice"},
       {"think: 2", "think: .nan", 8, "not a finite number"},
       {"think: 2", "think: 1/0", 8, "not a finite number"},
       {"think: 2", "think: -2", 8, "negative"},
       {"think: 2", "think: 2 m", 8, "unknown unit 'm'"},
       {"think: 2", "think:", 8, "missing"},
       {"    think", "\tthink", 8, "tab"},
       {"population: 3", "population: 2.5", 7, "whole number"},
       {"population: 3", "population: -3", 7, "negative"},
       {"population: 3", "population: 3e9", 7, "limit"},
       {"population: 3", "arrival_rate: 3", 8, "does not think"},
       {"{discipline: ps}", "{discipline:ps}", 3, "space after the colon"},
       {"discipline: ps", "discipline: fifo", 3, "unknown value 'fifo'"},
       {"disk: cpu", "disk: cpus", 13, "did you mean 'cpu'"},
       {"disk: cpu", "disk: disk", 13, "a job at 'disk' can never finish"},
       {"      disk: cpu\n", "", 10, "after 'disk'"},
       {"disk: 0.25, done: 0.75", "disk: 0.333, cpu: 0.333, done: 0.333", 12,
        "add up to 0.999, not 1; a fraction such as 1/3"},
       {"disk: 0.25, done: 0.75", "disk: -0.25, done: 1.25", 12, "between 0 and 1"},
       {"think: 2", "size: {uniform: [1, 3]}", 8,
        "class 'web' and size 3 would wait for ever at region 'pool'"},
       {"capacity: 2", "limits: {web: 0}", 15, "class 'web' would wait for ever at region 'pool'"},
       {", capacity: 2", "", 15, "needs a 'capacity'"},
       {"[cpu, disk]", "[cpu, disc]", 15, "did you mean 'disk'"},
       {"think: 2", "think: {dist: hyperexponential, mean: 1, scv: 0.5}", 8, "at least 1"},
       {"think: 2", "think: {dist: pareto, minimum: 1, shape: 1}", 8, "infinite"},
       {"think: 2", "think: {dist: erlang, mean: 1}", 8, "'k' is missing"},
       {"name: Café", "format: 2", 1, "format 1 only"}}));
  CHECK_THAT(refusal(edited(from, to)), Contains("m.yaml:" + std::to_string(line) + ":") && Contains(words));
}

TEST_CASE("probabilities that add up to 1 but for rounding are read") {
  CHECK(parse_model(edited("disk: 0.25, done: 0.75", "disk: 0.33, cpu: 0.56, done: 0.11")).visits(0)[0] ==
        Approx(1 / 0.11));
}

TEST_CASE("a batch class that can be lost is refused, and one that cannot is not") {
  const std::string batch = edited("    think: 2\n", "");
  CHECK_THAT(refusal(edited("capacity: 2", "capacity: 2, waiting_room: 0", batch)),
             Contains("m.yaml:14:") && Contains("think time"));
  CHECK(refusal(edited("capacity: 2", "capacity: 2, waiting_room: 1", batch)) == "accepted");
}

TEST_CASE("settings change, add and remove values, and catch misspelt paths") {
  const Model model =
      parse_model(clean, {{"regions.pool.capacity=6", "regions.pool.limits.web=2",
                           "classes.web.think=", "classes.web.service.disk={dist: erlang, mean: 1, k: 2}"}});
  CHECK(model.regions()[0].capacity == 6);
  CHECK(model.regions()[0].classes[0].limit == 2);
  CHECK(model.classes()[0].is_batch());
  CHECK(scv(model.classes()[0].nodes[1].service) == 0.5);
  CHECK(parse_model(edited("pool", "v1.2"), {{"regions.v1.2.capacity=5"}}).regions()[0].capacity == 5);
  CHECK_THAT(refusal(clean, {{"regions.pol.capacity=6"}}), Contains("did you mean 'pool'"));
  CHECK_THAT(refusal(clean, {{"regions.pool.capacty=6"}}),
             Contains("--set regions.pool.capacty=6") && Contains("'capacity'"));
  CHECK_THAT(refusal(clean, {{"regions.pool.capacity"}}), Contains("PATH=VALUE"));
}

TEST_CASE("input past a limit is refused") {
  CHECK_THAT(refusal("a: " + repeated("[", 100'000)), Contains("nested deeper"));
  CHECK_THAT(refusal(repeated("{\"a\":", 100'000), {}, "m.json"), Contains("nested deeper"));
  std::string bomb = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n";
  for (int i = 1; i < 12; ++i) {
    bomb += "a" + std::to_string(i) + ": &a" + std::to_string(i) + " [" +
            repeated("*a" + std::to_string(i - 1) + ", ", 9) + "]\n";
  }
  CHECK_THAT(refusal(bomb), Contains("aliases repeat"));
  std::string stations = "classes: {}\nstations:\n";
  for (int i = 0; i <= 10'000; ++i) stations += "  s" + std::to_string(i) + ":\n";
  CHECK_THAT(refusal(stations), Contains("the limit is 10000"));
  CHECK_THAT(refusal(edited("think: 2", "size: {uniform: [1, 2e9]}")), Contains("limit"));
  CHECK_THROWS_WITH(read_model("/dev/zero"), Contains("over the limit of 64 MB"));
}

TEST_CASE("too many values are refused before parsing, and the most allowed are not") {
  const auto [head, piece, values] =
      GENERATE(table<std::string, std::string, std::size_t>({{"a: [", "1,", 1},
                                                             {"a:\n", "- 1\n", 1},
                                                             {"a:\n", "- {b: -1, c: [2, 3]}  # x, y: z\n", 5},
                                                             {"{\"a\":[", R"({"b":1e-3,"c":"x:y"},)", 3}}));
  CHECK_NOTHROW(refuse_too_many_values(head + repeated(piece, limits::values / values - 1), "m"));
  CHECK_THROWS_WITH(refuse_too_many_values(head + repeated(piece, 2 * limits::values / values), "m"),
                    Contains("over the limit of 1500000 values"));
}

TEST_CASE("what is no model is refused") {
  CHECK_THAT(refusal(""), Contains("empty"));
  CHECK_THAT(refusal("just words"), Contains("not a model"));
  CHECK_THAT(refusal("\x89PNG\r\n\x1a\n"), Contains("text"));
  CHECK_THAT(refusal(std::string(clean) + "---\n" + clean), Contains("second document"));
  CHECK_THAT(refusal("a: &a [*a]"), Contains("alias"));
  CHECK_THROWS_WITH(read_model("/no/such/file.yaml"), Contains("/no/such/file.yaml: cannot read"));
}

TEST_CASE("a model written as YAML reads back the same") {
  const Model model = parse_model(R"(name: "a: #b"
stations: {"1": {servers: 2, rates: [1, 1.5], capacity: 4}, "x/y": {discipline: lcfs-pr}, "no": {}}
classes:
  "<b>a&b</b>":
    interarrival: {dist: normal, mean: 3, sd: 1, high: 9}
    max_population: 7
    size: {values: [3, 1], probabilities: [1/3, 2/3]}
    service: {1: {dist: coxian, mean: 1, scv: 2}, x/y: 0, x/y/again: {dist: weibull, shape: 2, mean: 1}}
    routing: {start: {shortest_queue: [1, x/y]}, 1: {round_robin: [x/y/again, done, done]}, x/y: done, x/y/again: done}
  '"q\': {arrival_rate: 18/min, priority: -2, demands: {"no": 1, 1: 0}}
regions: {r: {stations: [1], classes: ["<b>a&b</b>"], capacity: 5, admission: first-fit, waiting_room: 2, drop: "<b>a&b</b>"}})");
  const Model again = parse_model(to_yaml(model));
  CHECK(to_yaml(again) == to_yaml(model));
  CHECK(again.classes()[1].name == "\"q\\");
  CHECK(again.classes()[1].arrival_rate() == Approx(0.3));
  CHECK(again.classes()[0].nodes[2].label == "again");
  CHECK(again.visits(0)[2] == Approx(1.0 / 6));
  CHECK(again.regions()[0].classes[0].drop);
}

TEST_CASE("a file that cannot be written leaves the old one") {
  const test::Scratch scratch;
  const std::string path = scratch.write("kept", "old");
  CHECK_THROWS_AS(write_file(path + "/below", "new"), InputError);
  CHECK_THROWS_WITH(write_file("/dev/full", "new"), Contains("cannot write"));
  CHECK(read_file(path) == "old");
}
