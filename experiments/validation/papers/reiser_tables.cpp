#include <fmt/format.h>

#include "experiments/validation/papers/models.hpp"
#include "experiments/validation/papers/sheet.hpp"
#include "mcqn/solve.hpp"

namespace mcqn::papers {
namespace {

/// offset + factor × the estimate.
Estimate rescaled(const Estimate& estimate, double offset, double factor) {
  const double value = offset + factor * estimate.value;
  if (!estimate.interval) return value;
  const double one = offset + factor * estimate.interval->low;
  const double other = offset + factor * estimate.interval->high;
  return {value, {std::min(one, other), std::max(one, other)}};
}

struct Line {
  const char* title;
  const char* measure;
  Measure value;
};

/// The lines of Figure 15.
std::vector<Line> listing(const Result& result, int users) {
  const StationMeasures& cpu = result.stations[0].total;
  return {{"Mean jobs at the terminals", "QL_terminals", rescaled(*cpu.queue_length, users, -1)},
          {"Mean jobs at the CPU", "QL_cpu", cpu.queue_length},
          {"Utilization of the terminals", "UT_terminals", rescaled(*cpu.queue_length, 1, -1.0 / users)},
          {"Utilization of the CPU", "UT_cpu", cpu.utilization},
          {"Throughput of the terminals", "TP_terminals", result.classes[0].throughput},
          {"Throughput of the CPU", "TP_cpu", cpu.throughput},
          {"Response time, class 1", "RT_class1", result.classes[0].response_time}};
}

/// A measure against the population, with the printed point and the simulated one.
Plot curve(Plot plot, Model (*model_with)(int), int population, Measure ClassResult::* measure,
           const Result& simulated, const PrintedCell* printed) {
  Series& line = plot.series.emplace_back(Series{"mva"});
  for (int jobs = 1; jobs <= 2 * population; ++jobs)
    line.points.push_back({1.0 * jobs, (solve(model_with(jobs), "mva").classes[0].*measure)->value});
  const Estimate estimate = *(simulated.classes[0].*measure);
  plot.series.push_back(
      {"simulation", {{1.0 * population, estimate.value, estimate.interval}}, Series::Style::markers});
  if (printed != nullptr && !printed->value.empty())
    plot.series.push_back(
        {"printed", {{1.0 * population, std::stod(printed->value)}}, Series::Style::markers});
  return plot;
}

Table listing_table() { return {"", {{"Measure"}, {"printed"}, {"ours"}, {"our simul."}}}; }

void add_line(Sheet& sheet, Table& table, const std::string& setting, const Line& line,
              const Measure& simulated) {
  Row& row = table.rows.emplace_back(Row{line.title});
  append(row, sheet.check({setting, "mva", line.measure}, line.value));
  if (simulated) row.push_back(sheet.own({setting, "simulation", line.measure}, simulated));
}

}  // namespace

void reiser_terminals(Sheet& sheet) {
  constexpr int users = 20;
  const Model model = terminal_system(users);
  const Result solved = solve(model, "mva");
  const Result simulated = sheet.simulate({model})[0];
  const std::vector<Line> ours = listing(solved, users);
  const std::vector<Line> estimates = listing(simulated, users);
  Table table = listing_table();
  const double think_time = ours[0].value->value / solved.throughput->value;
  add_line(sheet, table, "N=20", {"Population", "population", ours[0].value->value + ours[1].value->value},
           {});
  for (std::size_t i = 0; i < ours.size(); ++i) add_line(sheet, table, "N=20", ours[i], estimates[i].value);
  add_line(sheet, table, "N=20", {"Response time, class 2 (thinking)", "RT_class2", think_time}, {});
  sheet.say(
      "Twenty users think for 3 s and then need 0.2 s of a shared CPU. Ours is mva, to the last digit.");
  sheet.blocks.emplace_back(table);
  sheet.draw("", curve({"The model of Figure 15", {"users", false, true}, {"Response time, s", false, true}},
                       terminal_system, users, &ClassResult::response_time, simulated,
                       sheet.find({"N=20", "mva", "RT_class1"})));
}

void reiser_central_server(Sheet& sheet) {
  constexpr int jobs = 10;
  const Model model = central_server(jobs);
  const Result simulated = sheet.simulate({model})[0];
  Table table = listing_table();
  add_line(sheet, table, "K=10", {"Jobs a second", "throughput", solve(model, "mva").throughput},
           simulated.throughput);
  sheet.say(
      "Ten jobs share a CPU, a drum and a disk. The disk's access time is lost from the scan. We take 0.1 s, "
      "the round value that gives the printed throughput, so this cell is no independent check.");
  sheet.blocks.emplace_back(table);
  sheet.draw("", curve({"The model of Figure 23", {"multiprogramming level", false, true}, {"Jobs a second"}},
                       central_server, jobs, &ClassResult::throughput, simulated,
                       sheet.find({"K=10", "mva", "throughput"})));
}

void reiser_priorities(Sheet& sheet) {
  const std::vector<Model> models = {apl_and_ims(0.4), apl_and_ims(0.2)};
  const std::vector<Result> simulated = sheet.simulate(models);
  Table table{"",
              {{"Measure"}, {"Method"}},
              {{"Mean APL jobs", "QNET4"},
               {"", "simulation"},
               {"Mean IMS jobs", "QNET4"},
               {"", "simulation"},
               {"Error, %", "equation 5"}}};
  for (std::size_t i = 0; i < models.size(); ++i) {
    const std::string setting = i == 0 ? "C=0.4" : "C=0.2";
    for (const char* title : {"printed", "ours"}) table.columns.push_back({title, setting});
    const Result solved = solve(models[i], "reduced-rate");
    for (std::size_t r = 0; r < 2; ++r) {
      const char* measure = r == 0 ? "QL_APL" : "QL_IMS";
      append(table.rows[2 * r],
             sheet.check({setting, "reduced-rate", measure}, solved.classes[r].population));
      append(table.rows[2 * r + 1],
             sheet.check_interval({setting, "simulation", measure}, simulated[i].classes[r].population));
    }
    append(table.rows[4], sheet.check({setting, "equation5", "error_pct"},
                                      100 * solved.details.at("error_estimate.ims"), {0.005}));
  }
  sheet.say(
      "APL preempts IMS at a CPU of C million instructions a second. Our QNET4 is reduced-rate, to the last "
      "digit; equation 5 has a tolerance of 0.5%. The printed intervals are at 95%.");
  sheet.blocks.emplace_back(table);
}

}  // namespace mcqn::papers
