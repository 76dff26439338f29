// `simulate --trace`.

#include <map>

#include "model/support/files.hpp"
#include "model/support/words.hpp"
#include "tests/experiments/command_line.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

namespace {

struct TraceRow {
  double time;
  int job;
  std::string job_class, event, place;
  double amount;
};

std::vector<TraceRow> trace_of(const std::string& model) {
  const mcqn::test::Scratch scratch;
  const auto outcome = mcqn::test::run_mcqn({"simulate", scratch.write("m.yaml", model), "--events", "20000",
                                             "--trace-events", "3000", "--trace", scratch.path("t.csv")});
  REQUIRE(outcome.status == 0);
  std::vector<std::string> lines = mcqn::split(mcqn::read_file(scratch.path("t.csv")), '\n');
  CHECK_THAT(lines[0], Catch::StartsWith("time,job,class,event,place,amount"));
  std::vector<TraceRow> rows;
  for (std::size_t i = 1; i + 1 < lines.size(); ++i) {
    const std::vector<std::string> cells = mcqn::split(lines[i], ',');
    rows.push_back({std::stod(cells[0]), std::stoi(cells[1]), cells[2], cells[3], cells[4],
                    std::strtod(cells[5].c_str(), nullptr)});
  }
  REQUIRE(rows.size() > 3000);
  return rows;
}

}  // namespace

TEST_CASE("the trace of a single queue follows Lindley's recursion") {
  double free_at = 0;
  std::map<int, double> due;
  double worst = 0;
  for (const TraceRow& row :
       trace_of("{stations: {s: {}}, classes: {c: {arrival_rate: 0.8, demands: {s: 1}}}}")) {
    if (row.event == "arrive") due[row.job] = free_at = std::max(free_at, row.time) + row.amount;
    if (row.event == "depart" || row.event == "done")
      worst = std::max(worst, std::abs(row.time - due.at(row.job)));
  }
  CHECK(due.size() > 1400);
  CHECK(worst < 1e-8);
}

TEST_CASE("a trace tells each job's whole story, and keeps within the capacity") {
  std::map<int, std::string> stories;
  std::map<int, double> work_left;
  double units = 0, most_units = 0, unserved = 0;
  for (const TraceRow& row : trace_of(R"(
stations: {s: {discipline: priority-pr}}
classes:
  big: {arrival_rate: 0.4, size: 2, max_population: 3, demands: {s: 1}}
  urgent: {arrival_rate: 0.4, priority: 1, demands: {s: 1}}
regions: {r: {stations: [s], capacity: 3, waiting_room: 2}})")) {
    stories[row.job] += row.event + " " + (row.event == "lost" ? row.place : "");
    units += row.event == "enter" ? row.amount : row.event == "leave" ? -row.amount : 0;
    most_units = std::max(most_units, units);
    double& left = work_left[row.job];
    left += row.event == "arrive"                             ? row.amount
            : row.event == "start"                            ? row.time
            : row.event == "preempt" || row.event == "depart" ? -row.time
                                                              : 0;
    if (row.event == "done") unserved = std::max(unserved, std::abs(left));
  }
  std::map<std::string, int> counts;
  for (const auto& [job, story] : stories) ++counts[story];
  CHECK(most_units == 3);
  CHECK(unserved < 1e-8);
  CHECK(counts["begin lost "] > 0);
  CHECK(counts["begin lost r"] > 0);
  CHECK(counts["begin enter arrive start depart leave done "] > 0);
  CHECK(counts["begin wait enter arrive start preempt start depart leave done "] > 0);
}
