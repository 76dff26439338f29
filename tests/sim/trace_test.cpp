// Jobs with fixed service times, placed by hand, against ends worked out by hand.

#include "sim/event/event_engine.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/models.hpp"

using namespace mcqn;
using namespace mcqn::sim;

namespace {

struct Arrival {
  double time;
  double size;
  std::string keys = {};
};

class Trace {
 public:
  explicit Trace(const std::string& yaml)
      : model_(parse_model(yaml)),
        network_(model_),
        layout_(network_, false),
        engine_({network_, layout_}, 0) {}

  void arrive(double time, Index job_class) {
    engine_.advance_to(time, 1'000'000);
    engine_.inject(job_class);
  }

  template <class What>
  double total(What what, std::size_t item, double until = 1e6) {
    engine_.advance_to(until, 1'000'000);
    engine_.read({&tally_, 1});
    return tally_.values[layout_.at(what, item)];
  }

 private:
  Model model_;
  Network network_;
  TallyLayout layout_;
  EventEngine engine_;
  Tally tally_;
};

std::string fixed(double seconds) { return "{dist: deterministic, mean: " + std::to_string(seconds) + "}"; }

/// When each job ends at station `s`; -1 if it is lost. Job i is the only one of class ci.
std::vector<double> ends(const std::string& station, const std::vector<Arrival>& arrivals,
                         const std::string& region = "") {
  std::string yaml = "stations: {s: " + station + "}\nclasses:\n";
  for (std::size_t i = 0; i < arrivals.size(); ++i) {
    yaml += "  c" + std::to_string(i) + ": {arrival_rate: 0, demands: {s: " + fixed(arrivals[i].size) +
            "}, " + arrivals[i].keys + "}\n";
  }
  Trace trace(yaml + (region.empty() ? "" : "regions: {r: {stations: [s], " + region + "}}"));
  for (Index i = 0; i < arrivals.size(); ++i) trace.arrive(arrivals[i].time, i);
  std::vector<double> times;
  times.reserve(arrivals.size());
  for (Index i = 0; i < arrivals.size(); ++i) {
    times.push_back(trace.total(OfClass::finished, i) == 1
                        ? arrivals[i].time + trace.total(OfClass::response_seconds, i)
                        : -1);
  }
  return times;
}

auto are(const std::vector<double>& times) { return Catch::Matchers::Approx(times).epsilon(1e-12); }

}  // namespace

TEST_CASE("each discipline serves in its own order") {
  const std::vector<Arrival> jobs = {{0, 4}, {1, 2, "priority: 1"}, {2, 1, "priority: 2"}};
  CHECK_THAT(ends("{}", jobs), are({4, 6, 7}));
  CHECK_THAT(ends("{servers: 2}", jobs), are({4, 3, 4}));
  CHECK_THAT(ends("{discipline: delay}", jobs), are({4, 3, 3}));
  CHECK_THAT(ends("{discipline: lcfs}", jobs), are({4, 7, 5}));
  CHECK_THAT(ends("{discipline: lcfs-pr}", jobs), are({7, 4, 3}));
  CHECK_THAT(ends("{discipline: priority}", jobs), are({4, 7, 5}));
  CHECK_THAT(ends("{discipline: priority-pr}", jobs), are({7, 4, 3}));
  CHECK_THAT(ends("{discipline: priority-pr, servers: 2}", jobs), are({5, 3, 3}));
  CHECK_THAT(ends("{discipline: ps}", jobs), are({7, 6, 5}));
}

TEST_CASE("a preempted job resumes before later jobs of its priority") {
  CHECK_THAT(ends("{discipline: priority-pr}", {{0, 3}, {1, 1}, {2, 1, "priority: 1"}}), are({4, 5, 3}));
}

TEST_CASE("a change of rate applies to work under way") {
  CHECK_THAT(ends("{rates: [1, 4]}", {{0, 3}, {1, 2}}), are({1.5, 3.5}));
  CHECK_THAT(ends("{discipline: ps, rates: [1, 4]}", {{0, 3}, {1, 1}}), are({2.5, 1.5}));
}

TEST_CASE("processor sharing neither drifts nor exceeds full utilization") {
  CHECK_THAT(ends("{discipline: ps}", {{0, 3}, {1, 1}}), are({4, 3}));
  const auto crowd = [](int servers, double size) {
    return "stations: {s: {discipline: ps, servers: " + std::to_string(servers) +
           "}}\nclasses: {c: {arrival_rate: 0, demands: {s: " + fixed(size) + "}}}";
  };
  Trace thousand(crowd(1, 1));
  for (int job = 0; job < 1000; ++job) thousand.arrive(0, 0);
  CHECK(thousand.total(OfClass::finished, 0, 999.999999) == 0);
  CHECK(thousand.total(OfClass::response_seconds, 0) == Approx(1000 * 1000).epsilon(1e-12));

  Trace four(crowd(2, 10));
  for (int job = 0; job < 4; ++job) four.arrive(0, 0);
  CHECK(four.total(OfNode::busy_seconds, 0, 7) == Approx(2 * 7));
  CHECK(four.total(OfClass::response_seconds, 0) == Approx(4 * 20));
}

TEST_CASE("a large job holds up small ones, except under first fit") {
  const std::vector<Arrival> jobs = {{0, 10, "size: 7"}, {1, 10, "size: 7"}, {2, 10, "size: 1"}};
  CHECK_THAT(ends("{discipline: delay}", jobs, "capacity: 10"), are({10, 20, 20}));
  CHECK_THAT(ends("{discipline: delay}", jobs, "capacity: 10, admission: first-fit"), are({10, 20, 12}));
}

TEST_CASE("priority admission goes first but puts nobody out") {
  const std::vector<Arrival> jobs = {{0, 10}, {1, 10}, {2, 10, "priority: 5"}};
  CHECK_THAT(ends("{discipline: delay}", jobs, "capacity: 1, admission: priority"), are({10, 30, 20}));
  CHECK_THAT(ends("{discipline: delay}", jobs, "capacity: 1"), are({10, 20, 30}));
}

TEST_CASE("a job whose class is at its limit is passed over, whatever its size") {
  Trace trace(
      "stations: {s: {discipline: delay}}\nclasses:\n  big: {arrival_rate: 0, size: 3, demands: {s: " +
      fixed(10) + "}}\n  small: {arrival_rate: 0, demands: {s: " + fixed(10) +
      "}}\nregions: {r: {stations: [s], capacity: 4, limits: {big: 1}}}");
  trace.arrive(0, 0);
  trace.arrive(1, 0);
  trace.arrive(2, 1);
  CHECK(trace.total(OfClass::wait_seconds, 1) == 0);
  CHECK(trace.total(OfClass::wait_seconds, 0) == Approx(9));
}

TEST_CASE("only a newcomer that would have to wait is lost") {
  const std::vector<Arrival> jobs = {{0, 10}, {1, 10}, {2, 10}, {11, 1}};
  CHECK_THAT(ends("{}", jobs, "capacity: 1, waiting_room: 1"), are({10, 20, -1, 21}));
  CHECK_THAT(ends("{}", jobs, "capacity: 1, waiting_room: 0"), are({10, -1, -1, 12}));
  CHECK_THAT(ends("{}", jobs, "capacity: 1, drop: [c1]"), are({10, -1, 20, 21}));
  CHECK_THAT(ends("{capacity: 2}", jobs), are({10, 20, -1, 21}));
}

TEST_CASE("jobs that end together move in the order of their stations, then of starting") {
  const auto route = [](const char* name, const char* first, double seconds) {
    return std::string("  ") + name + ": {arrival_rate: 0, demands: {" + first + ": " + fixed(seconds) +
           ", last: " + fixed(1) + "}}\n";
  };
  Trace trace("stations: {a: {}, pool: {servers: 4}, last: {}}\nclasses:\n" + route("passing", "pool", 1) +
              route("early", "pool", 5) + route("late", "pool", 2) + route("single", "a", 1));
  trace.arrive(0, 0);  // frees the first seat, which `late` then takes
  trace.arrive(0, 1);
  trace.arrive(3, 2);
  trace.arrive(4, 3);
  CHECK(4 + trace.total(OfClass::response_seconds, 3) == 6);
  CHECK(0 + trace.total(OfClass::response_seconds, 1) == 7);
  CHECK(3 + trace.total(OfClass::response_seconds, 2) == 8);
}

TEST_CASE("a job admitted by a release moves before the job that released") {
  // At time 2 both want the one place in `b`: `second` on being admitted to `a`, and `first` on leaving it.
  Trace trace(
      "stations: {x: {}, y: {}, both: {}, z: {}}\nclasses:\n  first: {arrival_rate: 0, demands: {x: " +
      fixed(2) + ", z: " + fixed(1) + "}}\n  second: {arrival_rate: 0, demands: {both: " + fixed(5) +
      "}}\nregions: {a: {stations: [x, y, both], capacity: 1}, b: {stations: [both, z], capacity: 1}}");
  trace.arrive(0, 0);
  trace.arrive(1, 1);
  CHECK(trace.total(OfClass::wait_seconds, 1) == Approx(1));
  CHECK(trace.total(OfClass::wait_seconds, 0) == Approx(5));
}

TEST_CASE("an outer region is held while waiting for an inner one") {
  Trace trace(
      "stations: {app: {discipline: delay}, db: {discipline: delay}}\nclasses:\n  query: {arrival_rate: 0, "
      "demands: {db: " +
      fixed(10) + "}}\n  page: {arrival_rate: 0, demands: {app: " + fixed(1) +
      "}}\nregions: {connections: {stations: [db], capacity: 1}, threads: {stations: [app, db], capacity: "
      "2}}");
  trace.arrive(0, 0);
  trace.arrive(0, 0);
  trace.arrive(1, 1);
  CHECK(trace.total(OfClass::wait_seconds, 1) == Approx(9));
}
