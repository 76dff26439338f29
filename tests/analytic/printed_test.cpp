// The published tables.
#include <fmt/core.h>

#include <cmath>
#include <fstream>
#include <map>

#include "tests/analytic/checks.hpp"

namespace mcqn::test {
namespace {

struct Cell {
  std::string paper, table, setting, method, measure, value;

  /// Half a unit of the last printed digit.
  double rounding() const {
    const std::size_t point = value.find('.');
    return 0.5 * std::pow(10.0, point == std::string::npos ? 0 : 1.0 + point - value.size());
  }
};

/// The cells of one method in a paper, as corrected, without those marked suspect.
std::vector<Cell> printed(const std::string& paper, const std::string& method) {
  std::ifstream file(source_path("experiments/papers/printed.csv"));
  std::vector<Cell> cells;
  for (std::string line; std::getline(file, line);) {
    std::vector<std::string> fields(1);
    bool quoted = false;
    for (const char letter : line) {
      if (letter == '"')
        quoted = !quoted;
      else if (letter == ',' && !quoted)
        fields.emplace_back();
      else
        fields.back() += letter;
    }
    if (fields.at(0) != paper || fields.at(3) != method || fields.at(11).starts_with("suspect")) continue;
    cells.push_back(
        {fields[0], fields[1], fields[2], fields[3], fields[4], fields[8].empty() ? fields[5] : fields[8]});
  }
  return cells;
}

void check_cell(const Cell& cell, double found, double relative = 0, double absolute = 0) {
  CAPTURE(cell.table, cell.setting, cell.method, cell.measure, cell.value, found);
  const double value = std::stod(cell.value);
  CHECK(std::abs(found - value) <= cell.rounding() + relative * value + absolute);
}

/// Checks the cells about Sauer's model, and returns how many there were.
int check_sauer_cells(const std::string& paper, const std::string& method, double relative) {
  int count = 0;
  std::map<std::string, Result> results;
  for (const Cell& cell : printed(paper, method)) {
    if (!cell.setting.starts_with("N=")) continue;
    if (!results.contains(cell.setting)) results[cell.setting] = solve(sauer_case(cell.setting), method);
    const Result& result = results[cell.setting];
    const double found = cell.measure == "Ucpu" ? result.stations[0].total.utilization->value
                                                : response(result, cell.measure == "R1" ? 0 : 1);
    check_cell(cell, found, relative);
    ++count;
  }
  return count;
}

TEST_CASE("Thomasian and Bay's Tables 5-2 to 5-4") {
  CHECK(check_sauer_cells("thomasian", "sauer", 0) == 27);
  CHECK(check_sauer_cells("thomasian", "brandwajn", 0.001) == 26);
  CHECK(check_sauer_cells("thomasian", "lazowska", 0.005) == 27);
  CHECK(check_sauer_cells("thomasian", "lazowska-schweitzer", 0.005) == 26);
  CHECK(check_sauer_cells("thomasian", "thomasian-2", 0.003) == 27);
  CHECK(check_sauer_cells("thomasian", "thomasian-3", 0.02) == 26);
}

TEST_CASE("Lazowska and Zahorjan's Tables 3.2 to 3.4") {
  CHECK(check_sauer_cells("lazowska", "lazowska-shared", 0.06) == 81);
}

TEST_CASE("Anselmi's Table 1") { CHECK(check_sauer_cells("anselmi", "anselmi", 0.003) == 35); }

TEST_CASE("Lazowska and Zahorjan's Table 3.1") {
  const std::vector<Cell> cells = printed("lazowska", "mva");
  REQUIRE(cells.size() == 26);
  for (const Cell& cell : cells) {
    ModelSpec spec = sauer_case("N=1/1").spec();
    spec.classes[0].population = std::stod(cell.setting.substr(cell.setting.find('=') + 1));
    spec.classes[1].population = std::stod(cell.setting.substr(cell.setting.find('/') + 1));
    for (JobClass& jobs : spec.classes) jobs.think = Deterministic{0};
    // Two cells, 0.4007 and 0.1285, are cut off rather than rounded.
    check_cell(cell, throughput(solve(Model(spec), "mva"), 1), 0, cell.rounding());
  }
}

TEST_CASE("Thomasian and Bay's Table 3-1") {
  const Model model = parse_model(R"(
stations: {a: {}, b: {}, c: {}, d: {}, e: {}}
classes:
  one: {arrival_rate: 0.40, demands: &route {a: 0.5, b: 0.5, c: 0.5, d: 0.5, e: 0.5}}
  two: {arrival_rate: 0.55, demands: *route}
  three: {arrival_rate: 0.30, demands: *route}
  four: {arrival_rate: 0.45, demands: *route}
regions: {window: {stations: [a, b, c, d, e], limits: {one: 4, two: 4, three: 4, four: 4}}})");
  const auto letters = [](std::string text) {
    std::erase_if(text, [](char letter) { return letter != 'S' && letter != 'N'; });
    return text;
  };
  for (const char* method : {"thomasian-1", "thomasian-1a"}) {
    const Result result = solve(model, method);
    std::size_t steps = 0;
    for (const Cell& cell : printed("thomasian", method)) {
      if (cell.table == "3-1") CHECK(letters(result.notes.at(steps++)) == letters(cell.value));
    }
    CHECK(steps >= 3);
    CHECK(result.classes[1].saturated);
    CHECK_FALSE(result.classes[2].saturated);
    // The paper puts its greatest throughputs within 3% of the elimination's.
    CHECK(throughput(result, 1) == near(throughput(solve(model, "brandwajn"), 1), 0.03));
  }
}

TEST_CASE("Reiser's Figures 15 and 23") {
  const Result terminals = solve(
      parse_model(
          "stations: {cpu: {discipline: ps}}\nclasses: {c: {population: 20, think: 3, demands: {cpu: 0.2}}}"),
      "convolution");
  const std::map<std::string, double> found = {{"QL_terminals", 20 - queue(terminals)},
                                               {"QL_cpu", queue(terminals)},
                                               {"UT_terminals", 1 - queue(terminals) / 20},
                                               {"UT_cpu", terminals.stations[0].total.utilization->value},
                                               {"TP_cpu", throughput(terminals)},
                                               {"RT_class1", response(terminals)},
                                               {"throughput", throughput(solve(parse_model(R"(
stations: {cpu: {}, drum: {}, disk: {}}
classes: {c: {population: 10, demands: {cpu: 0.133333333333, drum: 0.6, disk: 1}}})"),
                                                                               "mva"))}};
  std::size_t checked = 0;
  for (const Cell& cell : printed("reiser", "mva")) {
    if (!found.contains(cell.measure)) continue;
    check_cell(cell, found.at(cell.measure));
    ++checked;
  }
  CHECK(checked == found.size());
}

TEST_CASE("Reiser's Table 1") {
  const auto solved = [](double speed) {
    return solve(parse_model(fmt::format(R"(
stations: {{cpu: {{discipline: priority-pr}}}}
classes:
  apl: {{population: 15, think: 1, priority: 1, demands: {{cpu: {}}}}}
  ims: {{population: 5, think: 15, demands: {{cpu: {}}}}})",
                                         0.01 / speed, 0.2 / speed)),
                 "reduced-rate");
  };
  REQUIRE(printed("reiser", "reduced-rate").size() == 3);
  for (const Cell& cell : printed("reiser", "reduced-rate")) {
    check_cell(cell, solved(std::stod(cell.setting.substr(2)))
                         .classes[cell.measure == "QL_APL" ? 0 : 1]
                         .population->value);
  }
  check_cell(printed("reiser", "equation5").at(0), 100 * solved(0.4).details.at("error_estimate.ims"), 0.005);
}

TEST_CASE("Bryant's and Brown's solutions agree with independent computations to six digits") {
  const auto check = [](const std::string& source, int largest, int blocks, const char* method, double loaded,
                        double present) {
    const Result result = solve(parse_model(fmt::format(R"(
stations: {{cpu: {{discipline: delay}}}}
classes: {{c: {{{}, size: {{uniform: [1, {}]}}, demands: {{cpu: 1}}}}}}
regions: {{memory: {{stations: [cpu], capacity: {}}}}})",
                                                        source, largest, blocks)),
                                method);
    CHECK(result.kind == ResultKind::approximate);
    CHECK(result.regions[0].total.active->value == Approx(loaded).epsilon(0).margin(5e-7));
    CHECK(result.classes[0].population->value == Approx(present).epsilon(0).margin(5e-7));
  };
  check("arrival_rate: 1, max_population: 3", 2, 2, "bryant", 0.785425, 343.0 / 247);
  check("arrival_rate: 1, max_population: 3", 2, 2, "brown", 0.789700, 1.386266);
  const std::string sources = fmt::format("population: 20, think: {}", 1 / 0.17);
  check(sources, 150, 300, "bryant", 2.637913, 4.482866);
  check(sources, 150, 300, "brown", 2.670966, 4.288435);
}

}  // namespace
}  // namespace mcqn::test
