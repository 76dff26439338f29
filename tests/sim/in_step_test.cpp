// Fixed and nearly fixed times, which keep jobs in step.

#include <fmt/format.h>

#include "mcqn/simulate.hpp"
#include "model/core/diagnostics.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/models.hpp"
#include "tests/support/statistics.hpp"

using namespace mcqn;
using test::fixed_time;

namespace {

void check_throughput(const std::string& text, double truth) {
  const Result result = simulate(parse_model(text), {.seed = GENERATE(1U, 2U, 3U)});
  CAPTURE(text);
  CHECK(result.warnings.empty());
  CHECK_ESTIMATES(result.classes[0].throughput, truth);
  CHECK(result.classes[0].throughput->value == Approx(truth).epsilon(0.005));
}

std::string fixed_arrivals(double gap, double service) {
  return fmt::format(
      "stations: {{s: {{capacity: 1}}}}\nclasses: {{c: {{interarrival: {}, demands: {{s: {}}}}}}}",
      fixed_time(gap), fixed_time(service));
}

}  // namespace

TEST_CASE("a batch at a fixed delay has the throughput of its size") {
  const int jobs = GENERATE(7, 1000, 3333);
  check_throughput(
      fmt::format(
          "stations: {{d: {{discipline: delay}}}}\nclasses: {{c: {{population: {}, demands: {{d: {}}}}}}}",
          jobs, fixed_time(1)),
      jobs);
}

TEST_CASE("a full pool with a fixed time has the throughput of its places") {
  check_throughput("stations: {d: {discipline: delay}}\nclasses: {c: {population: 100, demands: {d: " +
                       fixed_time(0.2) + "}}}\nregions: {p: {stations: [d], capacity: 10}}",
                   50);
}

TEST_CASE("a wave does not swamp a processor, whichever comes first on the route") {
  const std::string delay = "d: " + fixed_time(10);
  const std::string route = GENERATE_COPY(delay + ", p: 0.5 ms", "p: 0.5 ms, " + delay);
  const Result result = simulate(parse_model(
      "stations: {d: {discipline: delay}, p: {discipline: ps}}\nclasses: {c: {population: 5000, demands: {" +
      route + "}}}"));
  // The network is separable, and with so many jobs the processor is an M/M/1 queue at a load of 1/4.
  CHECK_ESTIMATES(result.classes[0].throughput, 5000 / (10 + 0.0005 / 0.75));
  CHECK_ESTIMATES(result.stations[1].total.queue_length, 1.0 / 3);
}

TEST_CASE("fixed arrivals at one place are served at every so many") {
  const auto [gap, service, truth] = GENERATE(table<double, double, double>(
      {{1, 1.5, 0.5}, {1, 6.5, 1.0 / 7}, {0.1, 0.3, 1 / 0.3}, {0.07, 0.49, 1 / 0.49}, {0.1, 0.1, 10}}));
  check_throughput(fixed_arrivals(gap, service), truth);
}

TEST_CASE("a rare fixed stream beside a frequent one is counted fairly") {
  check_throughput(
      fmt::format(
          "stations: {{d: {{discipline: delay}}}}\nclasses: {{cron: {{interarrival: {}, demands: {{d: 1}}}}, "
          "ticks: {{interarrival: {}, demands: {{d: 1}}}}}}",
          fixed_time(100), fixed_time(1)),
      0.01);
}

TEST_CASE("a lone job that the markov engine walks round has an interval that holds") {
  const Result result =
      simulate(parse_model("stations: {a: {}, b: {}, c: {}}\nclasses: {one: {population: 1, "
                           "demands: {a: 1, b: 10, c: 100}}}"),
               {.engine = Engine::markov});
  CHECK(result.classes[0].response_time->interval->contains(111));
}

TEST_CASE("a full load of fixed times is carried, whatever happens to the jobs afterwards") {
  const Result result =
      simulate(parse_model(fmt::format("stations: {{s: {{}}, d: {{discipline: delay}}}}\nclasses: {{c: "
                                       "{{interarrival: {0}, demands: {{s: {0}, d: 2}}}}}}",
                                       fixed_time(0.3))));
  CHECK_FALSE(result.classes[0].saturated);
  CHECK_ESTIMATES(result.classes[0].response_time, 2.3);
}

TEST_CASE("figures that depend on the start for ever get no intervals") {
  // One stream shuts the other out if they begin close together, and they hardly drift apart.
  const Result result = simulate(
      parse_model(fmt::format(
          "stations: {{q: {{capacity: 1}}}}\nclasses: {{x: {{arrival_rate: 1, demands: {{q: 0.01}}}}, "
          "a: {{interarrival: {0}, demands: {{q: {1}}}}}, "
          "b: {{interarrival: {{dist: uniform, low: 0.9999999, high: 1.0000001}}, demands: {{q: {1}}}}}}}",
          fixed_time(1), fixed_time(0.3))),
      {.events = 2'000'000});
  CHECK(has_diagnostic(result, Code::replications_differ));
  CHECK_FALSE(result.classes[0].throughput->interval);
  CHECK_FALSE(result.simulation->precision_reached);
}

TEST_CASE("regular streams that drift slowly past each other are watched until they have") {
  const auto beside_a_backup = [](const std::string& gap) {
    return parse_model(
        fmt::format("stations: {{s: {{}}}}\nclasses: {{poll: {{interarrival: {}, demands: {{s: {}}}}}, "
                    "backup: {{interarrival: {}, demands: {{s: {}}}}}}}",
                    gap, fixed_time(0.01), fixed_time(60), fixed_time(1)));
  };
  // A poll meets the backup once in 60 times, and then waits for 0, 0.01, ... or 0.99 s of it.
  const double truth = 0.01 + 0.495 / 60;
  const Result drifting =
      simulate(beside_a_backup(fixed_time(59.99)), {.seed = GENERATE(1U, 2U), .precision = 0.05});
  CHECK(drifting.warnings.empty());
  CHECK_ESTIMATES(drifting.classes[0].response_time, truth);
  for (const std::string& gap : {fixed_time(60.0001), std::string("{dist: normal, mean: 60, sd: 0.001}")}) {
    const Result unseen = simulate(beside_a_backup(gap), {.events = 200'000});
    CHECK(has_diagnostic(unseen, Code::unsettled));
    CHECK_FALSE(unseen.classes[0].response_time->interval);
  }
  const Result locked = simulate(beside_a_backup(fixed_time(60)));
  CHECK(has_diagnostic(locked, Code::lockstep));
  CHECK_ESTIMATES(locked.classes[0].response_time, 0.01);
}
