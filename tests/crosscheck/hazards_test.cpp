// What the model alone is said to show, against the exact chain and the simulator.

#include <fmt/format.h>

#include "experiments/compare/disagreement.hpp"
#include "mcqn/error.hpp"
#include "model/core/diagnostics.hpp"
#include "model/features/deadlock.hpp"
#include "sim/core/random.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/models.hpp"
#include "tests/support/statistics.hpp"

using namespace mcqn;
using Catch::Contains;
using test::fixed_time;

namespace {

/// A few users who walk three stations in some order, through two or three regions that overlap.
std::string tangled_model(std::uint64_t seed) {
  sim::Random random(seed, 0);
  const std::vector<std::string> routes = {"a: 1, b: 1", "b: 1, a: 1", "c: 1, b: 1",      "b: 1, c: 1",
                                           "a: 1, c: 1", "c: 1, a: 1", "a: 1, b: 1, c: 1"};
  const std::vector<std::string> insides = {"a, b", "b, c", "a, c"};
  std::string text =
      "stations: {a: {discipline: delay}, b: {discipline: delay}, c: {discipline: delay}}\nclasses:\n";
  for (const char* name : {"x", "y"}) {
    const std::size_t users = 1 + random.below(3);
    const std::size_t size = 1 + random.below(2);
    text += fmt::format("  {}: {{population: {}, think: 1, size: {}, demands: {{{}}}}}\n", name, users, size,
                        routes[random.below(routes.size())]);
  }
  text += "regions:\n";
  for (std::size_t r = 0, count = 2 + random.below(2); r < count; ++r) {
    const std::size_t capacity = 2 + random.below(3);
    text += fmt::format("  r{}: {{stations: [{}], capacity: {}, admission: {}}}\n", r, insides[r], capacity,
                        random.below(2) == 0 ? "fcfs" : "first-fit");
  }
  return text;
}

bool simulation_deadlocks(const Model& model) {
  try {
    simulate(model, {.events = 100'000, .engine = Engine::event, .threads = 1});
    return false;
  } catch (const NoAnswer&) {
    return true;
  }
}

Model regular_arrivals(double gap, const std::string& stations, const std::string& demands,
                       const std::string& rest = "") {
  return parse_model(
      fmt::format("stations: {{{}}}\nclasses: {{c: {{interarrival: {}, demands: {{{}}}}}}}\n{}", stations,
                  fixed_time(gap), demands, rest));
}

}  // namespace

TEST_CASE("every deadlock that a simulation meets was foretold, and few are foretold in vain", "[slow]") {
  int met = 0;
  int in_vain = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const std::string text = tangled_model(seed);
    const Model model = parse_model(text);
    const bool is_foretold = !possible_deadlock(model).empty();
    const bool deadlocks = simulation_deadlocks(model);
    CAPTURE(text);
    CHECK((is_foretold || !deadlocks));
    met += deadlocks ? 1 : 0;
    in_vain += is_foretold && !deadlocks ? 1 : 0;
  }
  CHECK(met > 20);
  CHECK(in_vain <= met / 10);
}

TEST_CASE("a full load of fixed times has the response time of one job alone") {
  const auto [model, response] = GENERATE(table<Model, double>(
      {{regular_arrivals(1, "s: {}", "s: " + fixed_time(1)), 1},
       {regular_arrivals(0.1, "s: {servers: 3}", "s: " + fixed_time(0.3)), 0.3},
       {regular_arrivals(1, "s: {}, t: {}", "s: " + fixed_time(1) + ", t: " + fixed_time(0.25)), 1.25},
       {regular_arrivals(0.1, "s: {discipline: delay}", "s: " + fixed_time(1),
                         "regions: {p: {stations: [s], capacity: 10}}"),
        1}}));
  const Result solved = solve(model, "auto");
  CHECK(solved.kind == ResultKind::exact);
  CHECK(solved.warnings.empty());
  CHECK(solved.classes[0].response_time->value == Approx(response));
  CHECK_ESTIMATES(simulate(model).classes[0].response_time, response);
}

TEST_CASE("a method that cannot see a full load being carried refuses it") {
  CHECK_THROWS_WITH(solve(regular_arrivals(1, "s: {}", "s: " + fixed_time(1)), "mva"),
                    Contains("exactly 100%"));
  CHECK(solve(regular_arrivals(1, "s: {}", "s: " + fixed_time(1.001)), "auto").classes[0].saturated);
  CHECK(solve(regular_arrivals(1, "s: {}", "s: 1"), "auto").classes[0].saturated);
}

TEST_CASE("an approximation gives no number for an infinite mean") {
  const Result result = solve(test::single_queue(0.5, "{dist: pareto, mean: 1, shape: 1.8}"), "auto");
  CHECK(result.classes[0].unbounded);
  CHECK_FALSE(result.classes[0].response_time);
}

TEST_CASE("an exact method and a simulation that disagree are both put in doubt") {
  const Model model = test::single_queue(0.5);
  Method faulty = find_method("mva");
  faulty.name = "faulty";
  faulty.compute = [](const Model&, const SolveOptions&) { return solve(test::single_queue(0.6), "mva"); };
  const mcqn::Comparison comparison = compare(model, {.methods = {find_method("mva"), faulty}});
  CHECK(has_diagnostic(comparison.results[0], Code::exact_disagrees));
  CHECK_FALSE(comparison.results[0].simulation->precision_reached);
  CHECK(comparison.results[1].warnings.empty());
  CHECK_THAT(comparison.results[2].warnings.at(0), Contains("one of them is at fault"));
}

TEST_CASE("a full load that round robin spreads evenly is not called saturated") {
  const Model model = parse_model(fmt::format(
      "stations: {{s: {{}}, t: {{}}}}\nclasses: {{c: {{interarrival: {0}, service: {{s: {1}, t: {1}}}, "
      "routing: {{start: {{round_robin: [s, t]}}, s: done, t: done}}}}}}",
      fixed_time(1), fixed_time(2)));
  CHECK_THROWS_WITH(solve(model), Contains("exactly 100%"));
  CHECK_ESTIMATES(simulate(model).classes[0].response_time, 2);
}

TEST_CASE("a stiff chain that iteration leaves unbalanced is solved directly", "[slow]") {
  const Model model = parse_model(R"(
stations: {a: {discipline: delay}, b: {discipline: delay}, ab: {discipline: delay}}
classes:
  x: {population: 6, think: 100, demands: {a: 1, ab: 1}}
  y: {population: 6, think: 100, demands: {b: 1, ab: 1}}
regions: {A: {stations: [a, ab], capacity: 5, drop: [y]}, B: {stations: [b, ab], capacity: 5}})");
  // Hardly any job waits.
  CHECK(solve(model, "ctmc").classes[0].response_time->value == Approx(2).epsilon(1e-4));
}
