// Deadlock found from the model alone, against counts made by hand.

#include "model/features/deadlock.hpp"

#include <fmt/format.h>

#include "mcqn/read.hpp"
#include "tests/support/catch.hpp"

using namespace mcqn;
using Catch::Contains;

namespace {

/// East takes left and then right, and west the other way round.
std::string cycle(const std::string& east, const std::string& west, const std::string& left,
                  const std::string& right, const std::string& more = "") {
  return possible_deadlock(parse_model(fmt::format(
      "stations: {{a: {{}}, both: {{}}, b: {{}}}}\n"
      "classes: {{east: {{{}, demands: {{a: 1, both: 1}}}}, west: {{{}, demands: {{b: 1, both: 1}}}}}}\n"
      "regions: {{left: {{stations: [a, both], {}}}, right: {{stations: [b, both], {}}}{}}}",
      east, west, left, right, more)));
}

const std::string open_class = "arrival_rate: 0.1";

}  // namespace

TEST_CASE("open classes can close a cycle at any capacity") {
  const std::string capacity = GENERATE("capacity: 1", "capacity: 13", "capacity: 1000000");
  CHECK_THAT(cycle(open_class, open_class, capacity, capacity),
             Contains("'east' holds 'left' while it waits for 'right'") &&
                 Contains("'west' holds 'right' while it waits for 'left'"));
}

TEST_CASE("closed classes can close it only if each can fill its region") {
  CHECK_FALSE(cycle("population: 3", "population: 4", "capacity: 3", "capacity: 4").empty());
  CHECK(cycle("population: 3", "population: 4", "capacity: 4", "capacity: 4").empty());
  CHECK(cycle("population: 3", "population: 4", "capacity: 3", "capacity: 5").empty());
  // Three jobs of size 2 leave no room for a fourth in 7.
  CHECK_FALSE(
      cycle("population: 3, size: 2", "population: 3, size: 2", "capacity: 7", "capacity: 7").empty());
}

TEST_CASE("a gate around both regions prevents it if it admits too few to fill them") {
  const auto behind_gate = [](int places) {
    return cycle(open_class, open_class, "capacity: 500", "capacity: 700",
                 fmt::format(", gate: {{stations: [a, both, b], capacity: {}}}", places));
  };
  CHECK(behind_gate(1199).empty());
  CHECK_FALSE(behind_gate(1200).empty());
}

TEST_CASE("jobs that are turned away, or held to a limit, cannot fill a region") {
  CHECK(cycle(open_class, open_class, "capacity: 5", "capacity: 5, waiting_room: 0").empty());
  CHECK(cycle(open_class, open_class, "capacity: 5", "capacity: 5, waiting_room: 4").empty());
  CHECK_FALSE(cycle(open_class, open_class, "capacity: 5", "capacity: 5, waiting_room: 5").empty());
  CHECK(cycle(open_class, open_class, "capacity: 5, limits: {east: 4, west: 5}", "capacity: 5").empty());
}

TEST_CASE("a large job at the head of a line can close the cycle for small ones") {
  const auto with_admission = [](const char* admission) {
    return possible_deadlock(parse_model(fmt::format(R"(stations: {{a: {{}}, both: {{}}, b: {{}}}}
classes:
  east: {{population: 1, demands: {{a: 1, both: 1}}}}
  west: {{population: 1, demands: {{b: 1, both: 1}}}}
  large: {{population: 1, size: 4, demands: {{a: 1}}}}
regions:
  left: {{stations: [a, both], capacity: 4, admission: {}}}
  right: {{stations: [b, both], capacity: 1}})",
                                                     admission)));
  };
  CHECK_FALSE(with_admission("fcfs").empty());
  CHECK(with_admission("first-fit").empty());
}

TEST_CASE("nested regions are taken in one order") {
  CHECK(possible_deadlock(parse_model(R"(stations: {a: {}, b: {}}
classes: {c: {arrival_rate: 0.1, demands: {a: 1, b: 1, a/again: 1}}}
regions: {inner: {stations: [b], capacity: 1}, outer: {stations: [a, b], capacity: 2}})"))
            .empty());
}
