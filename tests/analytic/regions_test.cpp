// The methods for regions, against closed forms and the whole chain.
#include <fmt/format.h>

#include "tests/analytic/checks.hpp"

namespace mcqn::test {
namespace {

using Catch::Contains;

TEST_CASE("The limit can be the bottleneck") {
  const double rate = GENERATE(0.6, 0.5);
  const Model model = parse_model(fmt::format(R"(
stations: {{a: {{}}, b: {{}}}}
classes: {{c: {{arrival_rate: {}, demands: {{a: 1, b: 1}}}}}}
regions: {{r: {{stations: [a, b], capacity: 1}}}})",
                                              rate));
  for (const char* method : {"flow-equivalent", "sauer", "brandwajn", "lazowska", "lazowska-schweitzer",
                             "lazowska-split", "lazowska-shared", "lazowska-subsystem", "thomasian-1",
                             "thomasian-1a", "krzesinski", "bryant", "brown", "auto"}) {
    CAPTURE(method);
    const Result result = solve(model, method);
    CHECK(result.classes[0].saturated);
    CHECK(throughput(result) == near(0.5));
    CHECK_FALSE(result.classes[0].response_time);
    CHECK_FALSE(result.regions[0].total.waiting);
    CHECK(result.regions[0].total.active->value == near(1));
  }
}

TEST_CASE("Two saturated chains divide a station evenly") {
  const std::string region = GENERATE("limits: {a: 2, b: 2}", "capacity: 2");
  const Model model = parse_model(R"(
stations: {s: {}}
classes: {a: {arrival_rate: 0.6, demands: {s: 1}}, b: {arrival_rate: 0.6, demands: {s: 1}}}
regions: {r: {stations: [s], )" + region +
                                  "}}");
  for (const char* method : {"sauer", "brandwajn", "lazowska", "thomasian-1", "thomasian-1a"}) {
    if (region == "capacity: 2" && method != std::string("sauer")) continue;
    CAPTURE(method, region);
    const Result result = solve(model, method);
    for (std::size_t r = 0; r < 2; ++r) {
      CHECK(result.classes[r].saturated);
      CHECK(throughput(result, r) == near(0.5, 1e-6));
    }
  }
}

TEST_CASE("Whatever claims to be exact matches the whole chain") {
  const std::string text = GENERATE(
      // One exponential station forgets everything but its number of jobs.
      "stations: {s: {servers: 3}}\nclasses: {c: {population: 6, think: 2, demands: {s: 1}}}\n"
      "regions: {r: {stations: [s], capacity: 2, waiting_room: 2}}",
      "stations: {s: {discipline: ps}}\nclasses: {c: {population: 5, think: 4, demands: {s: 1}}, "
      "d: {arrival_rate: 0.2, demands: {s: 0.5}}}\nregions: {r: {stations: [s], limits: {c: 2, d: 2}}}",
      // Jobs that are turned away, or replaced at once, keep product form.
      "stations: {a: {discipline: ps}, b: {}}\nclasses: {c: {arrival_rate: 1, demands: {a: 1, b: 0.5}}, "
      "d: {population: 4, demands: {a: 0.3, b: 0.5}}}\n"
      "regions: {r: {stations: [a, b], classes: [c], capacity: 3, waiting_room: 0}, "
      "q: {stations: [a, b], limits: {d: 2}}}",
      // Sizes do not matter to one server of constant speed.
      "stations: {s: {discipline: ps}}\nclasses: {c: {population: 4, think: 3, size: {uniform: [1, 3]}, "
      "demands: {s: 1}}}\nregions: {r: {stations: [s], capacity: 4}}");
  const Model model = parse_model(text);
  const Result truth = solve_whole_chain(model, 25);
  int exact = 0;
  for (const Method* method : approximations_for(model)) {
    CAPTURE(text, method->name);
    const Result result = solve(model, *method);
    check_laws(model, result);
    if (result.kind != ResultKind::exact) continue;
    check_same(result, truth, 1e-6);
    ++exact;
  }
  CHECK(exact > 0);
}

TEST_CASE("Sauer's chain for shared capacity is near the exact values") {
  const Result fcfs = solve(sauer_case("N=20/2 capacity=2 fcfs"), "sauer", {.distributions = true});
  CHECK(fcfs.kind == ResultKind::approximate);
  CHECK(response(fcfs, 0) == near(2.431621, 0.02));
  CHECK(response(fcfs, 1) == near(5.032240, 0.02));
  REQUIRE(fcfs.regions[0].distribution.size() == 3);
  CHECK(fcfs.regions[0].distribution[1].value + 2 * fcfs.regions[0].distribution[2].value ==
        near(fcfs.regions[0].total.active->value));
  const Result priority = solve(sauer_case("N=20/2 capacity=2 priority1"), "sauer");
  CHECK(response(priority, 0) == near(1.898745, 0.01));
  CHECK(response(priority, 1) == near(9.434159, 0.01));
}

TEST_CASE("Sauer's chain follows sizes, limits and waiting rooms") {
  const std::string admission = GENERATE("fcfs", "priority", "first-fit");
  const std::string more = GENERATE("", ", limits: {small: 2}", ", waiting_room: 2");
  const Model model = parse_model(R"(
stations: {s: {discipline: ps, servers: 2}}
classes:
  small: {population: 4, think: 2, demands: {s: 0.5}}
  large: {population: 3, think: 5, size: 3, priority: 1, demands: {s: 1}}
regions: {r: {stations: [s], capacity: 4, admission: )" +
                                  admission + more + "}}");
  CAPTURE(admission, more);
  const Result result = solve(model, "sauer");
  check_laws(model, result);
  // With a priority for each class the order of the line is known, and nothing is approximated.
  check_same(result, solve(model, "ctmc"), admission == "priority" ? 1e-7 : 0.04);
}

TEST_CASE("Regions around parts of a network") {
  const Model nested = parse_model(R"(
stations: {cpu: {discipline: ps}, a: {}, b: {}}
classes:
  c:
    population: 8
    think: 6
    service: {cpu: 0.03, a: 0.06, b: 0.08}
    routing: {start: cpu, cpu: {a: 0.5, b: 0.5}, a: {cpu: 0.9, done: 0.1}, b: {cpu: 0.9, done: 0.1}}
regions:
  channel: {stations: [a, b], capacity: 2}
  memory: {stations: [cpu, a, b], capacity: 4})");
  const Result result = solve(nested, "flow-equivalent");
  check_laws(nested, result);
  check_same(result, solve(nested, "ctmc"), 0.04);
  CHECK_THROWS_WITH(solve(nested, "sauer"), Contains("two regions"));

  ModelSpec spec = sauer_case("N=4/1 B=2").spec();
  const Result shared = solve(Model(spec), "ctmc");
  for (const char* method : {"sauer", "anselmi"})
    CHECK(response(solve(Model(spec), method)) == near(response(shared), 0.03));
  CHECK_THROWS_WITH(solve(Model(spec), "lazowska-subsystem"), Contains("share the capacity"));
  spec.regions[0].capacity.reset();
  spec.regions[0].classes[0].limit = 1;
  CHECK_THROWS_WITH(solve(Model(spec), "lazowska"), Contains("outside its region"));
  const Result limited = solve(Model(spec), "ctmc");
  for (std::size_t r = 0; r < 2; ++r)
    CHECK(response(solve(Model(spec), "lazowska-subsystem"), r) == near(response(limited, r), 0.03));
}

TEST_CASE("A saturated region in the middle of a route thins the flow") {
  const Model model = parse_model(R"(
stations: {front: {}, a: {}, b: {}, back: {}}
classes: {c: {arrival_rate: 0.8, demands: {front: 1, a: 1, b: 1, back: 1}}}
regions: {r: {stations: [a, b], capacity: 1}})");
  for (const char* method : {"flow-equivalent", "lazowska-subsystem"}) {
    const Result result = solve(model, method);
    CHECK(result.classes[0].saturated);
    CHECK(throughput(result) == near(0.5));
    CHECK(queue(result, 0) == near(4));
    CHECK(queue(result, 1) == near(0.5));
    CHECK(result.stations[3].total.utilization->value == near(0.5));
  }
}

TEST_CASE("Anselmi's method does not overflow") {
  const double demand = GENERATE(100.0, 0.001);
  // With one class it is exact flow equivalence, which has other numerics.
  const Model model = parse_model(fmt::format(R"(
stations: {{a: {{}}, b: {{}}, c: {{}}, d: {{}}}}
classes: {{x: {{population: 2000, think: {1}, demands: {{a: {0}, b: {0}, c: {0}, d: {0}}}}}}}
regions: {{r: {{stations: [a, b], capacity: 30}}, q: {{stations: [c, d], capacity: 31}}}})",
                                              demand, demand * GENERATE(1, 2000)));
  check_same(solve(model, "anselmi"), solve(model, "flow-equivalent"), 1e-8);
}

TEST_CASE("Bryant's chain gives Kaufman's loss formula when no job may wait") {
  const Model model = parse_model(R"(
stations: {s: {discipline: delay}}
classes: {c: {arrival_rate: 2, size: {values: [2, 6], probabilities: [0.7, 0.3]}, demands: {s: 1}}}
regions: {r: {stations: [s], capacity: 11, waiting_room: 0}})");
  check_same(solve(model, "bryant"), solve(model, "ctmc"), 1e-8);
  CHECK_THROWS_WITH(solve(model, "brown"), Contains("turns a job away"));
}

TEST_CASE("Storage-limited loading with unlimited arrivals") {
  const auto model = [](const std::string& source) {
    return parse_model(
        "stations: {s: {discipline: delay}}\nclasses: {c: {" + source +
        ", size: {uniform: [1, 2]}, demands: {s: 1}}}\nregions: {r: {stations: [s], capacity: 2}}");
  };
  for (const char* method : {"bryant", "brown"}) {
    // Two jobs fit with probability 1/4, so departures are 3/4 + 1/8 of a second apart.
    CHECK(throughput(solve(model("arrival_rate: 2"), method)) == near(8.0 / 7));
    CHECK(response(solve(model("arrival_rate: 1"), method)) ==
          near(response(solve(model("arrival_rate: 1, max_population: 900"), method))));
  }
}

TEST_CASE("Algorithm 2 keeps its probabilities through many sweeps over three classes") {
  const Model model = parse_model(R"(
stations: {a: {}, b: {discipline: ps}}
classes:
  x: {population: 3, think: 5, demands: {b: 0.25}}
  y: {population: 1, demands: {a: 0.4, b: 0.75}}
  z: {arrival_rate: 2, max_population: 3, demands: {a: 0.4, b: 0.6}}
regions: {r: {stations: [a, b], capacity: 3}})");
  const Result result = solve(model, "lazowska-shared", {.tolerance = 1e-11});
  check_laws(model, result);
  CHECK(warns(result, "often full"));
}

TEST_CASE("Iterations are counted, and their failure is reported") {
  const Model model = sauer_case("N=40/4 limits=9/3");
  for (const char* method :
       {"lazowska", "lazowska-schweitzer", "lazowska-subsystem", "thomasian-2", "thomasian-3"}) {
    CHECK(solve(model, method).iterations > 2);
    CHECK_THROWS_WITH(solve(model, method, {.max_iterations = 2}), Contains("did not converge in 2"));
  }
  CHECK_THROWS_WITH(solve(model, "sauer", {.max_states = 100}), Contains("too large"));
}

/// Every method that heeds the regions and has an answer, `auto` among them, must find this throughput.
void check_overload(const std::string& text, double finishing, std::size_t job_class = 0) {
  const Model model = parse_model(text);
  CAPTURE(text);
  CHECK(throughput(solve(model), job_class) == near(finishing, 1e-5));
  for (const Method* method : approximations_for(model)) {
    CAPTURE(method->name);
    try {
      const Result result = solve(model, *method);
      if (!warns(result, "ignores regions")) CHECK(throughput(result, job_class) == near(finishing, 1e-5));
    } catch (const NoAnswer& failure) {
      CHECK_THAT(failure.what(), Contains("exactly once"));
    }
  }
}

TEST_CASE("Jobs that avoid an overloaded bottleneck still finish") {
  // Three jobs a second avoid the database, and it serves one.
  const std::string route =
      GENERATE("start: {db: 0.5, done: 0.5}, web: done", "start: web, web: {db: 0.5, done: 0.5}");
  const std::string region = GENERATE("", "\nregions: {r: {stations: [db], capacity: 2}}");
  check_overload(
      "stations: {web: {discipline: delay}, db: {}}\nclasses: {c: {arrival_rate: 6, service: {web: 1, db: "
      "1}, "
      "routing: {" +
          route + ", db: done}}}" + region,
      4);
  check_overload(R"(
stations: {web: {}, db: {discipline: priority-pr}}
classes:
  high: {arrival_rate: 2, priority: 1, demands: {db: 1}}
  low: {arrival_rate: 1, service: {web: 0.1, db: 1}, routing: {start: web, web: {db: 0.5, done: 0.5}, db: done}})",
                 0.5, 1);
}

TEST_CASE("One visit to an overloaded bottleneck on average is not one visit each") {
  // Each second six jobs arrive and one returns from the database; half of those seven finish.
  const std::string one = R"(
stations: {web: {discipline: delay}, db: {}}
regions: {r: {stations: [db], capacity: 2}}
classes:
  c: {arrival_rate: 6, service: {web: 1, db: 1}, routing: {start: web, web: {db: 0.5, done: 0.5}, db: web}})";
  check_overload(one, 3.5);
  // Where only a method that ignores the regions is left, there is no answer.
  CHECK_THROWS_WITH(
      solve(parse_model(one + "\n  d: {arrival_rate: 1, size: {uniform: [1, 2]}, demands: {db: 0.1}}")),
      Contains("is saturated at 'r'"));
}

TEST_CASE("Sauer's chain is not exact if a batch job sometimes returns at once") {
  const Model model = parse_model(R"(
stations: {s: {discipline: ps}, away: {discipline: delay}}
classes:
  c: {population: 3, service: {s: 0.1, away: 3}, routing: {start: s, s: {done: 0.95, away: 0.05}, away: done}}
  d: {population: 3, think: 3, demands: {s: 1}}
regions: {r: {stations: [s], limits: {c: 2, d: 2}}})");
  const Result truth = solve(model, "ctmc");
  CHECK(throughput(solve(model, "sauer")) != near(throughput(truth), 1e-3));
  CHECK(solve(model, "sauer").kind == ResultKind::approximate);
  check_same(solve(model), truth);
}

}  // namespace
}  // namespace mcqn::test
