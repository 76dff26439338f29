#include <algorithm>
#include <map>

#include "experiments/explore/reports.hpp"
#include "experiments/output/views/diagram.hpp"
#include "experiments/output/views/result_json.hpp"
#include "experiments/output/views/result_report.hpp"
#include "experiments/output/writers/plot.hpp"
#include "model/core/measures.hpp"
#include "model/support/quantity.hpp"
#include "model/support/words.hpp"

namespace mcqn {
namespace {

constexpr std::size_t most_classes_shown = 6;

std::vector<MeasureAddress> chosen_measures(const Sweep& sweep, std::vector<std::string> paths) {
  Result shape = blank_result(sweep.points[0].model);
  for (const SweepPoint& point : sweep.points) {
    if (!point.outcome.results.empty() && point.outcome.results[0].simulation)
      shape = point.outcome.results[0];
  }
  for (std::size_t c = 0, listed = paths.size();
       listed == 0 && c < std::min(most_classes_shown, shape.classes.size()); ++c) {
    const std::string prefix = "classes." + shape.classes[c].name + ".";
    paths.insert(paths.end(), {prefix + "response_time", prefix + "throughput"});
    for (const Percentile& percentile : shape.classes[c].percentiles)
      paths.push_back(prefix + percentile_key(percentile.percent));
    if (std::any_of(sweep.points.begin(), sweep.points.end(),
                    [&](const SweepPoint& p) { return p.model.may_lose(c); }))
      paths.push_back(prefix + "loss_rate");
  }
  std::vector<MeasureAddress> measures(paths.size());
  std::transform(paths.begin(), paths.end(), measures.begin(),
                 [&](const std::string& path) { return find_measure(shape, path); });
  return measures;
}

std::string title_of(const MeasureAddress& measure) {
  std::string title = measure.key;
  std::replace(title.begin(), title.end(), '_', ' ');
  return title + (measure.dimension == Dimension::time   ? " (s)"
                  : measure.dimension == Dimension::rate ? " (/s)"
                                                         : "");
}

std::string owner_of(const MeasureAddress& measure) {
  return (measure.name.empty() ? measure.scope : measure.name) +
         (measure.job_class.empty() ? "" : ", " + measure.job_class);
}

std::vector<Cell> value_cells(const SweepPoint& point) {
  std::vector<Cell> cells;
  cells.reserve(point.values.size());
  for (const std::string& value : point.values)
    cells.push_back(plain_number(value) ? Cell::figure(value) : Cell(value));
  return cells;
}

Table wide_table(const Sweep& sweep, const std::vector<MeasureAddress>& measures) {
  Table table;
  for (const std::string& parameter : sweep.parameters) table.columns.push_back({parameter});
  table.columns.push_back({"Method"});
  for (const MeasureAddress& measure : measures)
    table.columns.push_back({title_of(measure), owner_of(measure)});
  for (const SweepPoint& point : sweep.points) {
    for (const Result& result : point.outcome.results) {
      auto& row = table.rows.emplace_back(value_cells(point));
      row.emplace_back(result.chosen.empty() ? result.method : "auto: " + result.chosen);
      for (const MeasureAddress& measure : measures) {
        const bool saturated = !measure.get(result) && measure.is_of_saturated_class(result);
        row.push_back(saturated ? Cell::figure("saturated") : measure_cell(measure.get(result)));
      }
    }
    if (point.outcome.results.empty()) table.rows.emplace_back(value_cells(point)).emplace_back("no answer");
  }
  return table;
}

Table tidy_table(const Sweep& sweep) {
  Table table = long_table({});
  for (std::size_t i = sweep.parameters.size(); i-- > 0;)
    table.columns.insert(table.columns.begin(), {sweep.parameters[i]});
  for (const SweepPoint& point : sweep.points) {
    for (const auto& cells : long_table(point.outcome).rows) {
      auto& row = table.rows.emplace_back(value_cells(point));
      row.insert(row.end(), cells.begin(), cells.end());
    }
  }
  return table;
}

Json sweep_json(const Sweep& sweep) {
  Json results = Json::array();
  Json skipped = Json::array();
  for (const SweepPoint& point : sweep.points) {
    const auto at = [&] {
      Json values = Json::object();
      for (std::size_t i = 0; i < point.values.size(); ++i)
        values.set(sweep.parameters[i], Json::number_or_text(point.values[i]));
      return values;
    };
    const Result* reference = reference_of(point.outcome);
    for (const Result& result : point.outcome.results)
      results.push(
          std::move(result_json(result, &result == reference ? nullptr : reference).set("at", at())));
    for (const Skipped& method : point.outcome.skipped)
      skipped.push(std::move(skipped_json(method).set("at", at())));
  }
  Json json = Json::object();
  json.set("format", 1)
      .set("model", sweep.points[0].model.name())
      .set("parameters", Json::array_of(sweep.parameters));
  json.set("results", std::move(results)).set("skipped", std::move(skipped));
  return json;
}

Figure figure_of(const Sweep& sweep, const MeasureAddress& measure) {
  const bool is_numeric = std::all_of(sweep.points.begin(), sweep.points.end(),
                                      [](const SweepPoint& point) { return point.x.has_value(); });
  Plot plot{owner_of(measure) + ": " + title_of(measure),
            {sweep.parameters[0]},
            {.label = title_of(measure), .from_zero = true}};
  std::vector<std::string> categories;
  std::map<std::string, std::size_t> series_named;
  for (const SweepPoint& point : sweep.points) {
    if (categories.empty() || categories.back() != point.values[0]) categories.push_back(point.values[0]);
    for (const Result& result : point.outcome.results) {
      const Measure value = measure.get(result);
      if (!value) continue;
      const std::string name = result.method + (point.values.size() > 1 ? ", " + point.values[1] : "");
      const auto [entry, fresh] = series_named.emplace(name, plot.series.size());
      const Series::Style line = result.simulation ? Series::Style::line : Series::Style::dashed;
      if (fresh)
        plot.series.push_back(
            {name, {}, is_numeric && result.method != "jmt" ? line : Series::Style::markers});
      plot.series[entry->second].points.push_back(
          {is_numeric ? *point.x : static_cast<double>(categories.size()), value->value, value->interval});
    }
  }
  for (Series& series : plot.series)
    std::sort(series.points.begin(), series.points.end(),
              [](const Point& a, const Point& b) { return a.x < b.x; });
  if (!is_numeric) plot.x.label = "1, 2, ...: " + shorten(join(categories, ", "));
  const std::string second = sweep.parameters.size() > 1 ? " The key gives " + sweep.parameters[1] + "." : "";
  return {"Bands and bars are confidence intervals." + second, to_svg(plot), measure.path()};
}

}  // namespace

std::vector<Figure> sweep_figures(const Sweep& sweep, const std::vector<std::string>& paths) {
  std::vector<Figure> figures;
  for (const MeasureAddress& measure : chosen_measures(sweep, paths))
    figures.push_back(figure_of(sweep, measure));
  return figures;
}

std::vector<std::string> sweep_warnings(const Sweep& sweep) {
  std::vector<std::pair<std::string, std::vector<std::string>>> gathered;
  for (const SweepPoint& point : sweep.points) {
    std::vector<std::string> remarks = gathered_warnings(point.outcome);
    for (const Skipped& method : point.outcome.skipped)
      remarks.push_back(method.method + " gave no answer: " + method.reason);
    for (const std::string& remark : remarks) {
      auto same = std::find_if(gathered.begin(), gathered.end(),
                               [&](const auto& entry) { return entry.first == remark; });
      if (same == gathered.end()) same = gathered.insert(same, {remark, {}});
      same->second.push_back(join(point.values, "/"));
    }
  }
  std::vector<std::string> warnings(gathered.size());
  std::transform(gathered.begin(), gathered.end(), warnings.begin(), [&](const auto& entry) {
    return (entry.second.size() == sweep.points.size() ? ""
                                                       : "at " + shorten(join(entry.second, ", ")) + ": ") +
           entry.first;
  });
  return warnings;
}

std::string to_json(const Sweep& sweep) { return sweep_json(sweep).text(); }

std::string write_sweep(const Sweep& sweep, const std::vector<std::string>& paths, Format format) {
  if (format == Format::json) return to_json(sweep);
  if (format == Format::csv) return to_csv({"", {tidy_table(sweep)}});
  Report report{sweep.points[0].model.name()};
  if (format == Format::html) {
    report.blocks.emplace_back(network_figure(sweep.points[0].model));
    report.blocks.emplace_back(Section{"Varying " + join(sweep.parameters, " and ")});
    for (Figure& figure : sweep_figures(sweep, paths)) report.blocks.emplace_back(std::move(figure));
  }
  report.blocks.emplace_back(wide_table(sweep, chosen_measures(sweep, paths)));
  if (format != Format::text) report.blocks.emplace_back(List{sweep_warnings(sweep)});
  return write_report(report, format);
}

}  // namespace mcqn
