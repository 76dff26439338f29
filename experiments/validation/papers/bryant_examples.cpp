#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/validation/papers/models.hpp"
#include "experiments/validation/papers/sheet.hpp"
#include "mcqn/solve.hpp"

namespace mcqn::papers {
namespace {

constexpr std::size_t points = 50;
constexpr std::size_t simulated_every = 5;
constexpr const char* sources[] = {"bryant", "brown", "simulation"};

enum Quantity : std::size_t { loaded, present, loss };
constexpr const char* symbols[] = {"L", "N", "loss"};
constexpr const char* titles[] = {"Mean jobs loaded", "Mean jobs present", "Loss probability"};

/// One example with one distribution of sizes.
struct Curves {
  std::string sizes;
  bool is_open = false;
  std::vector<double> rates;
  std::array<std::array<std::vector<Measure>, 3>, 3> values;  ///< By quantity, source and rate.

  std::size_t quantities() const { return is_open ? 3 : 2; }

  void keep(const Result& result, std::size_t source, std::size_t point) {
    values[loaded][source][point] = result.regions[0].total.active;
    values[present][source][point] = result.classes[0].population;
    Estimate lost = result.classes[0].loss_rate.value_or(0);
    lost.value /= rates[point];
    if (lost.interval)
      lost.interval = {lost.interval->low / rates[point], lost.interval->high / rates[point]};
    values[loss][source][point] = lost;
  }

  /// Of Brown's solution against Bryant's, in percent.
  double error(std::size_t quantity, std::size_t point) const {
    return 100 * (values[quantity][1][point]->value / values[quantity][0][point]->value - 1);
  }
};

Curves compute_curves(Sheet& sheet, bool is_open, bool is_uniform) {
  // From no load to a memory that is nearly always full.
  const double highest_rate = is_open ? (is_uniform ? 5 : 15) : (is_uniform ? 0.5 : 2);
  const Size sizes = is_uniform ? Size::uniform(1, 150) : univac_stand_in();
  Curves curves{is_uniform ? "uniform" : "stand-in", is_open};
  for (auto& quantity : curves.values) quantity.fill(std::vector<Measure>(points));
  std::vector<Model> models;
  std::vector<Model> simulated;
  for (std::size_t i = 1; i <= points; ++i) {
    curves.rates.push_back(highest_rate * static_cast<double>(i) / points);
    models.push_back(storage_queue(sizes, 300, is_open ? Arrivals::poisson : Arrivals::finite_sources,
                                   is_open ? 30 : 20, curves.rates.back()));
    if (i % simulated_every == 0) simulated.push_back(models.back());
  }
  sheet.in_parallel(points, [&](std::size_t i) {
    for (const std::size_t source : {0, 1}) curves.keep(solve(models[i], sources[source]), source, i);
  });
  const std::vector<Result> results = sheet.simulate(simulated);
  for (std::size_t i = 0; i < results.size(); ++i) curves.keep(results[i], 2, (i + 1) * simulated_every - 1);
  return curves;
}

void add_table(Sheet& sheet, const Curves& curves) {
  Table table{curves.sizes == "uniform" ? "Uniform sizes" : "The stand-in for the Univac's sizes",
              {{"Rate"}}};
  for (std::size_t quantity = 0; quantity < curves.quantities(); ++quantity) {
    for (const char* source : sources) table.columns.push_back({source, titles[quantity]});
  }
  for (std::size_t i = 0; i < points; ++i) {
    Row row = {fmt::format("{:g}", curves.rates[i])};
    const std::string setting = curves.sizes + " rate=" + row[0].text;
    for (std::size_t quantity = 0; quantity < curves.quantities(); ++quantity) {
      for (std::size_t source = 0; source < 3; ++source) {
        if (const Measure& value = curves.values[quantity][source][i])
          row.push_back(sheet.own({setting, sources[source], symbols[quantity]}, value));
      }
      if (quantity != loss)
        sheet.own({setting, "brown", fmt::format("{}_error_pct", symbols[quantity])},
                  curves.error(quantity, i));
    }
    if ((i + 1) % simulated_every == 0) table.rows.push_back(row);
  }
  sheet.blocks.emplace_back(table);
}

void add_plots(Sheet& sheet, const Curves& curves) {
  const Axis load{curves.is_open ? "arrival rate" : "arrival rate of each source", false, true};
  const std::string suffix = ", " + curves.sizes + " sizes";
  Plot errors{"Error of brown against bryant" + suffix, load, {"Error, %"}};
  for (std::size_t quantity = 0; quantity < curves.quantities(); ++quantity) {
    Plot plot{titles[quantity] + suffix, load, {titles[quantity], false, true}};
    for (std::size_t source = 0; source < 3; ++source) {
      Series& series =
          plot.series.emplace_back(Series{sources[source], {}, static_cast<Series::Style>(source)});
      for (std::size_t i = 0; i < points; ++i) {
        if (const Measure& value = curves.values[quantity][source][i])
          series.points.push_back({curves.rates[i], value->value, value->interval});
      }
    }
    sheet.draw(fmt::format("-{}-{}", curves.sizes, std::array{"loaded", "present", "loss"}[quantity]), plot);
    if (quantity == loss) continue;
    Series& series = errors.series.emplace_back(Series{quantity == loaded ? "jobs loaded" : "jobs present"});
    for (std::size_t i = 0; i < points; ++i)
      series.points.push_back({curves.rates[i], curves.error(quantity, i)});
  }
  sheet.draw("-" + curves.sizes + "-error", errors);
}

Erratum inexactness() {
  const Model model = storage_queue(Size::uniform(1, 2), 2, Arrivals::poisson, 3, 1);
  const auto jobs = [&](const char* method) { return solve(model, method).classes[0].population->value; };
  return {"The exact solution is not exact: the sizes of the jobs in a given state are not independent.",
          fmt::format("With 2 blocks, sizes 1 and 2, room for 3 jobs and unit rates, it gives {:.6f} jobs "
                      "present; the whole Markov chain gives {:.6f}.",
                      jobs("bryant"), jobs("ctmc"))};
}

}  // namespace

void bryant_example(Sheet& sheet) {
  const bool is_open = sheet.name == "bryant-5.2";
  const Curves both[] = {compute_curves(sheet, is_open, true), compute_curves(sheet, is_open, false)};
  sheet.say(fmt::format(
      "{}, 300 blocks, and a server for each loaded job. Sizes are uniform on 1 to 150, or a stand-in for "
      "the Univac's distribution, which is lost but for its moments: geometric on 4 to 150, with the same "
      "mean of 29. The paper's curves are lost too, so only the largest errors in its text can be checked. "
      "They depend on the loads that it chose, hence a tolerance of a tenth. Our brown takes the harmonic "
      "mean of the rates, where the paper prints an arithmetic one.",
      is_open ? "Poisson arrivals, room for 30 jobs" : "Twenty sources"));
  Table largest{"", {{"Largest error of brown against bryant, %"}, {"printed"}, {"ours"}}};
  for (const Quantity quantity : {loaded, present}) {
    double error = 0;
    for (const Curves& curves : both) {
      for (std::size_t i = 0; i < points; ++i) error = std::max(error, std::abs(curves.error(quantity, i)));
    }
    append(largest.rows.emplace_back(Row{titles[quantity]}),
           sheet.check({"both", "brown", fmt::format("{}_max_error_pct", symbols[quantity])}, error, {0.1}));
  }
  sheet.blocks.emplace_back(largest);
  for (const Curves& curves : both) {
    add_table(sheet, curves);
    add_plots(sheet, curves);
  }
  if (is_open) sheet.errata.push_back(inexactness());
}

}  // namespace mcqn::papers
