// Separable networks, against closed forms and the whole chain.
#include <fmt/format.h>

#include <cmath>

#include "tests/analytic/checks.hpp"

namespace mcqn::test {
namespace {

using Catch::Contains;

TEST_CASE("Mean value analysis equals convolution at each size that has its own code") {
  const int classes = GENERATE(1, 2, 3, 4, 5);
  const int queues = GENERATE(3, 8, 9, 13);
  CAPTURE(classes, queues);
  ModelSpec spec;
  for (int k = 0; k < queues; ++k) spec.stations.push_back({fmt::format("s{}", k), Discipline::ps});
  for (int r = 0; r < classes; ++r) {
    JobClass& jobs = spec.classes.emplace_back(
        JobClass{fmt::format("c{}", r), 1.0 + (3 * r + 2) % 4, Exponential{1.0 + r}});
    for (int k = 0; k < queues; ++k) jobs.append_visit(k, Exponential{0.1 * (1 + (r + 1) * k % 7)});
  }
  check_same(solve(Model(spec), "mva"), solve(Model(spec), "convolution"));
}

TEST_CASE("Exact methods keep their digits where the textbook recursions do not") {
  const std::string method = GENERATE("mva", "convolution", "flow-equivalent", "sauer");
  CAPTURE(method);
  const Result servers = solve(
      parse_model("stations: {s: {servers: 16}}\nclasses: {c: {population: 100, think: 1, demands: {s: 1}}}"),
      method);
  CHECK(servers.kind == ResultKind::exact);
  CHECK(throughput(servers) == near(16));
  CHECK(queue(servers) == near(84));
  CHECK(response(servers) == near(5.25));
  for (const double demand : {100.0, 0.01}) {
    for (const int jobs : {200, 5000}) {
      const Result pair = solve(parse_model(fmt::format("stations: {{a: {{}}, b: {{}}}}\nclasses: {{c: "
                                                        "{{population: {0}, demands: {{a: {1}, b: {1}}}}}}}",
                                                        jobs, demand)),
                                method);
      CHECK(throughput(pair) == near(jobs / (jobs + 1.0) / demand));
      CHECK(queue(pair) == near(jobs / 2.0));
    }
  }
}

TEST_CASE("Hundreds of servers and thousands of users match the machine repair formula") {
  const int users = 4000;
  const int servers = 370;
  std::vector<long double> terms = {1};
  long double total = 1;
  long double jobs = 0;
  for (int n = 1; n <= users; ++n) {
    terms.push_back(terms.back() * (users - n + 1) / 10 / std::min(n, servers));
    total += terms.back();
    jobs += n * terms.back();
  }
  const Model model = parse_model(
      "stations: {s: {servers: 370}}\nclasses: {c: {population: 4000, think: 10, demands: {s: 1}}}");
  const Result result = solve(model, "mva", {.distributions = true});
  CHECK(queue(result) == near(static_cast<double>(jobs / total)));
  REQUIRE(result.stations[0].distribution.size() == terms.size());
  for (const int n : {300, 370, 500})
    CHECK(result.stations[0].distribution[n].value == near(static_cast<double>(terms[n] / total)));
  CHECK(response(solve(model, "linearizer")) == near(response(result), 0.1));
}

TEST_CASE("Finite room does not overflow, however it is written") {
  const std::string text =
      GENERATE("stations: {s: {}}\nclasses: {c: {arrival_rate: 2, max_population: 2000, demands: {s: 1}}}",
               "stations: {s: {capacity: 2000}}\nclasses: {c: {arrival_rate: 2, demands: {s: 1}}}",
               "stations: {s: {}}\nclasses: {c: {arrival_rate: 2, demands: {s: 1}}}\n"
               "regions: {r: {stations: [s], capacity: 10, waiting_room: 1990}}");
  const Model model = parse_model(text);
  int exact = 0;
  for (const Method* method : approximations_for(model)) {
    CAPTURE(text, method->name);
    const Result result = solve(model, *method);
    if (warns(result, "ignores regions")) continue;
    const double relative = result.kind == ResultKind::exact ? 1e-9 : 1e-3;
    exact += result.kind == ResultKind::exact ? 1 : 0;
    CHECK(result.classes[0].loss_rate->value == near(1, relative));
    CHECK(result.classes[0].population->value == near(1999, relative));
  }
  CHECK(exact >= 4);
}

TEST_CASE("An empty class is as good as absent") {
  const std::string region = GENERATE("", "\nregions: {r: {stations: [a, b], capacity: 1}}");
  const std::string empty = GENERATE("population: 0", "arrival_rate: 0");
  const std::string one =
      "stations: {a: {discipline: ps}, b: {discipline: ps}}\nclasses:\n  c: {population: 2, demands: {a: 1, "
      "b: 2}}";
  const Model both = parse_model(one + "\n  d: {" + empty + ", demands: {a: 1, b: 1}}" + region);
  const Model alone = parse_model(one + region);
  CHECK(throughput(solve(both, "mva")) == near(3.0 / 7));
  for (const Method* method : approximations_for(alone)) {
    CAPTURE(method->name);
    const Result result = solve(both, *method);
    CHECK(throughput(result) == near(throughput(solve(alone, *method))));
    CHECK(throughput(result, 1) == 0);
    CHECK_FALSE(result.classes[1].response_time);
  }
}

TEST_CASE("Classes may skip stations") {
  const Model model = parse_model(R"(
stations: {shared: {}, a: {}, b: {}, c: {}}
classes:
  x: {population: 1, demands: {shared: 0.2, a: 0.02}}
  y: {population: 1, demands: {shared: 0.2, b: 0.02}}
  z: {population: 1, demands: {shared: 0.2, c: 0.02}})");
  for (const char* method : {"mva", "convolution", "sauer", "brandwajn", "anselmi"}) {
    for (std::size_t r = 0; r < 3; ++r) CHECK(throughput(solve(model, method), r) == near(11050.0 / 6631));
  }
  CHECK(throughput(solve(model, "linearizer")) == near(11050.0 / 6631, 0.01));
}

TEST_CASE("Overload is an answer") {
  const double rate = GENERATE(0.6, 0.5);
  const std::string method = GENERATE("mva", "convolution", "schweitzer", "linearizer", "auto");
  const Result result = solve(parse_model(fmt::format(R"(
stations: {{s: {{}}, own: {{}}}}
classes:
  a: {{arrival_rate: {0}, demands: {{s: 1}}}}
  b: {{arrival_rate: {0}, demands: {{s: 1}}}}
  aside: {{arrival_rate: 0.5, demands: {{own: 1}}}}
  closed: {{population: 2, think: 1, demands: {{s: 1}}}})",
                                                      rate)),
                              method);
  for (std::size_t r = 0; r < 2; ++r) {
    CHECK(result.classes[r].saturated);
    CHECK(throughput(result, r) == near(0.5));
    CHECK_FALSE(result.classes[r].response_time);
  }
  CHECK(response(result, 2) == near(2));
  CHECK(throughput(result, 3) == 0);
  CHECK(warns(result, "starves"));
  CHECK_FALSE(result.stations[0].total.queue_length);
  CHECK(result.stations[0].total.utilization->value == near(1));
}

TEST_CASE("An overloaded station thins the flow to the next") {
  const Result result =
      solve(parse_model("stations: {a: {}, b: {}}\nclasses: {c: {arrival_rate: 3, demands: {a: 1, b: 0.5}}}"),
            "mva");
  CHECK(throughput(result) == near(1));
  CHECK(queue(result, 1) == near(1));
}

TEST_CASE("Mixed networks with load dependence and labelled visits match the whole chain") {
  const Model model = parse_model(R"(
stations: {cpu: {discipline: ps, servers: 2}, disk: {rates: [1, 1.4, 1.5]}, net: {discipline: delay}}
classes:
  batch: {population: 2, demands: {cpu: 0.7, disk: 0.3}}
  users:
    population: 1
    think: 2
    service: {cpu: 0.2, cpu/again: 0.5, disk: 0.3, net: 0.4}
    routing: {start: cpu, cpu: {disk: 0.5, net: 0.5}, disk: cpu/again, net: done, cpu/again: done}
  web: {arrival_rate: 0.3, demands: {cpu: 0.4}})");
  const Result result = solve(model, "mva", {.distributions = true});
  CHECK(result.kind == ResultKind::exact);
  check_same(result, solve_whole_chain(model, 20), 1e-8);
  for (std::size_t k = 0; k < 3; ++k) {
    double mass = 0;
    double mean = 0;
    for (std::size_t n = 0; n < result.stations[k].distribution.size(); ++n) {
      mass += result.stations[k].distribution[n].value;
      mean += static_cast<double>(n) * result.stations[k].distribution[n].value;
    }
    CHECK(mass == near(1));
    CHECK(mean == near(queue(result, k)));
  }
  for (std::size_t r = 0; r < 3; ++r)
    CHECK(response(solve(model, "linearizer"), r) == near(response(result, r), 0.04));
}

TEST_CASE("Open queues follow Erlang's formula, by the approximate methods too") {
  // M/M/2 at a load of 1.5: the mean number present is 2u / (1 - u^2) with u = 0.75.
  for (const char* method : {"mva", "schweitzer", "linearizer"}) {
    const Result result = solve(single_queue(1.5, "1", "{servers: 2}"), method);
    CHECK(result.kind == ResultKind::exact);
    CHECK(queue(result) == near(1.5 / (1 - 0.75 * 0.75)));
  }
  const Result delay = solve(single_queue(900, "1", "{discipline: delay}"), "mva", {.distributions = true});
  CHECK(delay.stations[0].distribution.at(900).value ==
        near(std::exp(900 * std::log(900) - 900 - std::lgamma(901))));
}

TEST_CASE("Approximate mean value analysis takes fractions, and nearly equal bottlenecks") {
  const auto pair = [](double jobs, double second) {
    return parse_model(
        fmt::format(
            "stations: {{a: {{}}, b: {{}}}}\nclasses: {{c: {{population: {}, demands: {{a: 1, b: {}}}}}}}",
            jobs, second),
        {.fractional_populations = true});
  };
  for (const char* method : {"schweitzer", "linearizer"}) {
    CHECK(throughput(solve(pair(2.5, 1), method)) == near(2.5 / 3.5, 1e-7));
    CHECK(throughput(solve(pair(0.4, 1), method)) == near(0.2, 1e-7));
    const Result crowded = solve(pair(100000, 0.99999), method);
    CHECK(queue(crowded) == near(queue(solve(pair(100000, 0.99999), "mva")), 0.08));
    CHECK(crowded.iterations < 1000);
  }
  CHECK_THROWS_WITH(solve(pair(2.5, 1), "mva"), Contains("whole number") && Contains("'linearizer' applies"));
  CHECK_THROWS_WITH(solve(pair(50, 0.9), "schweitzer", {.max_iterations = 2}),
                    Contains("did not converge in 2"));
}

TEST_CASE("A method is exact only for the very model") {
  const auto kind = [](const std::string& service, const std::string& station) {
    return solve(single_queue(0.5, service, station), "mva").kind;
  };
  const std::string fixed = "{dist: deterministic, mean: 1}";
  CHECK(kind("1", "{discipline: lcfs}") == ResultKind::exact);
  CHECK(kind(fixed, "{discipline: ps, servers: 2}") == ResultKind::exact);
  CHECK(kind(fixed, "{discipline: lcfs-pr}") == ResultKind::exact);
  CHECK(kind(fixed, "{discipline: lcfs-pr, servers: 2}") == ResultKind::approximate);
  CHECK(warns(solve(single_queue(0.5, fixed), "mva"), "not exponential"));

  const Result limited = solve(sauer_case("N=20/2 limits=4/2"), "mva");
  CHECK(limited.kind == ResultKind::approximate);
  CHECK(warns(limited, "ignores regions"));
  CHECK_FALSE(limited.regions[0].total.waiting);
  CHECK(solve(sauer_case("N=20/2 limits=20/2"), "mva").kind == ResultKind::exact);

  ModelSpec spec = sauer_case("N=20/2").spec();
  const auto changed = [&](const auto& change) {
    ModelSpec copy = spec;
    change(copy);
    return Model(copy);
  };
  CHECK(warns(solve(changed([](ModelSpec& s) { s.stations[0].discipline = Discipline::fcfs; }), "mva"),
              "different mean"));
  CHECK(warns(
      solve(changed([](ModelSpec& s) { s.classes[0].nodes[0].next.policy = Routing::round_robin; }), "mva"),
      "round robin"));
  CHECK_THROWS_WITH(
      solve(changed([](ModelSpec& s) { s.classes[0].nodes[0].next.policy = Routing::shortest_queue; }),
            "mva"),
      Contains("shortest queue"));
  CHECK_THROWS_WITH(solve(changed([](ModelSpec& s) { s.stations[1].capacity = 5; }), "mva"),
                    Contains("turns jobs away"));
  spec = single_queue(0.5).spec();
  CHECK(warns(solve(changed([](ModelSpec& s) { s.classes[0].interarrival = Erlang{2, 2}; }), "mva"),
              "Poisson"));
}

TEST_CASE("Product form is not claimed where a batch class buries other jobs") {
  const Model model = parse_model(R"(
stations: {s: {discipline: lcfs-pr}}
classes: {batch: {population: 2, demands: {s: 1}}, users: {population: 1, think: 4, demands: {s: 1}}})");
  CHECK_THROWS_WITH(solve(model, "mva"), Contains("bury other jobs"));
}

TEST_CASE("Equation 5 is the true error of the reduced rate at one open queue") {
  const auto model = [](const char* discipline, double high) {
    return parse_model(fmt::format(R"(
stations: {{s: {{discipline: {}}}}}
classes:
  high: {{arrival_rate: {}, priority: 1, demands: {{s: 1}}}}
  low: {{arrival_rate: 0.6, demands: {{s: 1}}}})",
                                   discipline, high));
  };
  const Result result = solve(model("priority-pr", 0.2), "reduced-rate");
  CHECK(response(result, 0) == near(1.25));
  CHECK(response(result, 1) / (1 - result.details.at("error_estimate.low")) == near(6.25));
  const Result overloaded = solve(model("priority-pr", 0.7), "reduced-rate");
  CHECK_FALSE(overloaded.classes[0].saturated);
  CHECK(throughput(overloaded, 1) == near(0.3));
  CHECK(throughput(solve(model("priority-pr", 1.5), "reduced-rate"), 1) == 0);
  CHECK_THROWS_WITH(solve(model("priority-pr", 0.2), "mva"), Contains("by priority"));
  CHECK_THROWS_WITH(solve(model("priority", 0.2), "reduced-rate"), Contains("without preemption"));
}

TEST_CASE("The registry explains itself") {
  CHECK(methods().back().name == "auto");
  CHECK_THROWS_WITH(find_method("linearizr"), Contains("did you mean 'linearizer'"));
  CHECK_THROWS_AS(solve(single_queue(0.5), "mva", {.tolerance = -1}), InputError);
  const Result chosen = solve(sauer_case("N=20/2"));
  CHECK(chosen.method == "auto");
  CHECK(chosen.chosen == "mva");
  CHECK(chosen.kind == ResultKind::exact);

  std::string large = "stations: {a: {discipline: ps}, b: {discipline: ps}}\nclasses:\n";
  for (int r = 1; r <= 40; ++r)
    large += fmt::format("  c{0}: {{population: 50, think: {0}, demands: {{a: 0.01, b: 0.02}}}}\n", r);
  CHECK_THROWS_WITH(solve(parse_model(large), "mva"),
                    Contains("too large") && Contains("'linearizer' applies"));
}

TEST_CASE("Product form is not claimed for users that stay in step") {
  // Five jobs that begin together share each station in turn, so one finishes every 2 s, not every 1.2 s.
  const auto solved = [](const char* station, const char* think) {
    return solve(parse_model(fmt::format(R"(
stations: {{a: {0}, b: {0}}}
classes: {{c: {{population: 5, think: {1}, demands: {{a: &fixed {{dist: deterministic, mean: 1}}, b: *fixed}}}}}})",
                                         station, think)));
  };
  CHECK(solved("{discipline: ps}", "0").kind == ResultKind::approximate);
  CHECK(warns(solved("{discipline: ps}", "0"), "in step"));
  CHECK(solved("{discipline: ps}", "1").kind == ResultKind::exact);
  CHECK(solved("{discipline: delay}", "0").kind == ResultKind::exact);
}

TEST_CASE("Linearizer warns where falling rates mislead it") {
  const Model thrashing = parse_model(
      "stations: {s: {discipline: ps, rates: [1, 1.75, 0.5]}}\nclasses: {c: {population: 4, think: 1.5, "
      "demands: {s: 0.4375}}}");
  CHECK(response(solve(thrashing, "linearizer")) < 0.6 * response(solve(thrashing, "ctmc")));
  CHECK(warns(solve(thrashing, "linearizer"), "slows down"));
  const Result excess = solve(parse_model("stations: {s: {discipline: ps, rates: [1, 0.5, 2.25]}}\nclasses: "
                                          "{c: {arrival_rate: 0.38, max_population: 3, demands: {s: 1.35}}}"),
                              "linearizer");
  CHECK(throughput(excess) > 0.38);
  CHECK(warns(excess, "impossible throughput"));
}

}  // namespace
}  // namespace mcqn::test
