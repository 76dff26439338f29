// The parts of `admission`, each against a closed form or a count by hand.

#include <cmath>

#include "analytic/admission/birth_death.hpp"
#include "analytic/admission/root.hpp"
#include "analytic/admission/size_sum.hpp"
#include "analytic/admission/variability.hpp"
#include "analytic/admission/waits.hpp"
#include "analytic/admission/zone.hpp"
#include "tests/analytic/checks.hpp"

namespace mcqn::analytic::admission {
namespace {

using test::near;

/// The mean number at the servers of the machine repair model, whose service takes 1 s.
double under_repair(int users, double think, int servers) {
  long double weight = 1, total = 1, jobs = 0;
  for (int n = 1; n <= users; ++n) {
    weight *= (users - n + 1) / think / std::min(n, servers);
    total += weight;
    jobs += n * weight;
  }
  return static_cast<double>(jobs / total);
}

Occupancy repair_shop(double users, double think, int servers) {
  Sink sink;
  for (int n = 1; n <= servers; ++n) sink.rate.push_back(n);
  sink.served = sink.rate;
  double scale = 0;
  return occupancy({.tokens = users, .time = think, .away = users}, sink, scale);
}

TEST_CASE("find_root finds a root, or the nearer end, and is last called there") {
  double last = 0;
  const auto cube_less = [&](double amount) {
    return [&last, amount](double x) { return (last = x) * x * x - amount; };
  };
  CHECK(find_root(cube_less(2), 30, -40, 40, 1, 1e-12) == near(std::cbrt(2)));
  CHECK(last == near(std::cbrt(2)));
  CHECK(find_root(cube_less(2), 0, -1, 1, 1, 1e-12) == 1);
  CHECK(find_root(cube_less(-2), 0, -1, 1, 1, 1e-12) == -1);
}

TEST_CASE("the birth-death process is the machine repair model when nothing else queues") {
  CHECK(repair_shop(12, 5, 2).jobs == near(under_repair(12, 5, 2), 1e-8));
  // A line of hundreds is summed in stretches, and one of many thousands is found by Little's law.
  CHECK(repair_shop(20'000, 19'500, 1).jobs == near(under_repair(20'000, 19'500, 1), 1e-3));
  CHECK(repair_shop(20'000, 12'000, 1).jobs == near(8000, 1e-6));
  CHECK(repair_shop(2.25, 3, 1).jobs ==
        near(0.75 * under_repair(2, 3, 1) + 0.25 * under_repair(3, 3, 1), 1e-8));
}

TEST_CASE("a crowd of tokens gives the open queue, its losses, and Pollaczek and Khinchine's line") {
  const Source crowd{.tokens = 1e10, .time = 1e10 / 0.8, .away = 1e10};
  double scale = 0;
  CHECK(occupancy(crowd, {{0, 1}, {0, 1}}, scale).jobs == near(4, 1e-5));
  CHECK(occupancy(crowd, {.rate = {0, 1}, .served = {0, 1}, .variability = 2.5}, scale).jobs ==
        near(0.8 + 0.64 * 2.5 / 0.2, 1e-5));
  const Occupancy full = occupancy(crowd, {.rate = {0, 1}, .served = {0, 1}, .most = 2}, scale);
  CHECK(full.throughput / full.offered == near(1.8 / 2.44, 1e-5));
}

TEST_CASE("sizes fit together with the chance that counting gives") {
  const Size die = Size::uniform(1, 6);
  SizeSum sum(7, common_unit(0, die), true);
  for (const double ways : {6.0 / 6, 21.0 / 36, 35.0 / 216, 35.0 / 1296}) {
    sum.add(die);
    CHECK(sum.chance_of_fitting() == near(ways));
  }
  // Forty dice have a mean of 140, so by symmetry they total 139 or less as often as 141 or more.
  SizeSum under(139, 1, true), up_to(140, 1, true);
  for (int job = 0; job < 40; ++job) {
    under.add(die);
    up_to.add(die);
  }
  CHECK(under.chance_of_fitting() + up_to.chance_of_fitting() == near(1, 1e-6));
  CHECK(common_unit(12, Size{{8, 20}, {0.5, 0.5}}) == 4);
}

TEST_CASE("open waits are those of M/G/1 under each order") {
  // Loads of 0.3 and 0.4, with exponential times of 1 s and 2 s: the mean residual work is 1.1 s.
  std::vector<Claim> claims = {{.throughput = 0.3, .visits = 1, .work = 1, .squares = 2},
                               {.throughput = 0.2, .visits = 1, .work = 2, .squares = 8}};
  CHECK(open_waits(claims, Order::shared, 0.7)[1] == near(2 * 0.7 / 0.3));
  CHECK(open_waits(claims, Order::in_turn, 0.7)[0] == near(1.1 / 0.3));
  CHECK(line_of_random_arrivals(claims, 1) == near(0.5 * 1.1 / 0.3));
  CHECK(std::isinf(line_of_random_arrivals(claims, 0.6)));
  for (Claim& claim : claims) claim.waiting = claim.throughput * 1.1 / 0.3;
  CHECK(found_waits(claims, Order::in_turn, 0.7)[1] == near(1.1 / 0.3));
  claims[0].priority = 1;
  CHECK(open_waits(claims, Order::in_turn, 0.7)[0] == near(1.1 / 0.7));
  CHECK(open_waits(claims, Order::in_turn, 0.7)[1] == near(1.1 / (0.7 * 0.3)));
  CHECK(open_waits(claims, Order::preemptive, 0.7)[0] == near(0.3 / 0.7));
  CHECK(open_waits(claims, Order::preemptive, 0.7)[1] == near(1.1 / (0.7 * 0.3) + 2 * 0.3 / 0.7));
}

TEST_CASE("tables combine as the weights of a separable network do") {
  const Lattice lattice({5, 2});
  Table nothing(lattice.size());
  nothing[0] = 1;
  const Table first = with_queue(lattice, nothing, {0.5, 0.25}, 1);
  CHECK(first[lattice.index({3, 2})] == near(10 * 0.125 * 0.0625));
  CHECK(with_one_more(lattice, nothing, {0.5, 0.25})[lattice.index({0, 1})] == 0.25);
  // With two like queues, n jobs in a given order can be split in n + 1 ways.
  const Table both = convolve(lattice, first, first);
  CHECK(both[lattice.index({3, 2})] / both[0] == near(6 * 10 * 0.125 * 0.0625));
  // Seven jobs then keep each queue busy 7/8 of the time, and five of them are of the first class.
  CHECK(total_weights_without_one(lattice, first, first)[0] / total_weight(first, first) ==
        near(5.0 / 8 / 0.5));
}

constexpr const char* nested_pools = R"(
stations: {app: {discipline: delay}, db: {discipline: delay}}
classes: {c: {population: 8, think: 1, demands: {app: {dist: erlang, mean: 1, k: 2}, db: 3}}}
regions: {threads: {stations: [app, db], capacity: 4}, connections: {stations: [db], capacity: 2},
          unreachable: {stations: [app], capacity: 8}})";

TEST_CASE("the layout has the pools that can fill, and what is held where") {
  const Model model = parse_model(nested_pools);
  const Layout layout(model);
  REQUIRE(layout.resources.size() == 4);
  CHECK(layout.name_of(layout.resources[2]) == "threads");
  CHECK(layout.stops[1].held.size() == 2);
  CHECK(layout.stops[2].inside.size() == 3);
  CHECK(layout.stops[3].inside.size() == 1);
  const std::vector<Zone> zones = zones_of(layout, {{0}, {1}, Lattice({8})});
  REQUIRE(zones.size() == 3);
  CHECK(fitting_chances(zones[2], Lattice({3})) == Table{1, 1, 1, 0});
}

TEST_CASE("a pool's holding time has the variance of the sum of the services inside") {
  const Model model = parse_model(nested_pools);
  const Layout layout(model);
  Flows flows(layout);
  flows.throughput = {0.5};
  flows.jobs = {0.5, 1.5, 0, 0};
  CHECK(holding_variations(layout, flows)[2] == near((0.5 + 9) / 16));
  CHECK(holding_variations(layout, flows)[3] == near(1));
}

TEST_CASE("flows that overfill a pool are slowed until they just fill it") {
  const Model model = parse_model(nested_pools);
  const Layout layout(model);
  Flows flows(layout);
  flows.throughput = {0.8};
  flows.jobs = {0.8, 2.4, 4, 0};
  make_feasible(layout, flows);
  CHECK(flows.throughput[0] == near(2.0 / 3, 1e-6));
  CHECK(flows.response_time(layout, 0) == near(11, 1e-6));
}

}  // namespace
}  // namespace mcqn::analytic::admission
