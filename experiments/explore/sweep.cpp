#include "experiments/explore/sweep.hpp"

#include <fmt/format.h>

#include <atomic>

#include "experiments/compare/disagreement.hpp"
#include "experiments/compare/stored_results.hpp"
#include "mcqn/error.hpp"
#include "sim/core/parallel.hpp"

namespace mcqn {
namespace {

constexpr std::size_t most_points = 10'000;

std::optional<double> as_number(const Variation& variation, const std::string& value) {
  try {
    return variation.number(value);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void run_point(SweepPoint& point, const CompareOptions& options, bool simulates) {
  const auto attempt = [&](const std::string& name, auto compute) {
    try {
      if (options.simulation.stop != nullptr && *options.simulation.stop)
        throw NoAnswer("the run was interrupted");
      point.outcome.results.push_back(compute());
    } catch (const NoAnswer& failure) {
      point.outcome.skipped.push_back({name, failure.what()});
    }
  };
  if (simulates)
    attempt("simulation",
            [&] { return (options.hybrid ? simulate_hybrid : simulate)(point.model, options.simulation); });
  for (const Method& method : options.methods)
    attempt(method.name, [&] { return solve(point.model, method, options.solving); });
  warn_of_disagreement(point.outcome);
  if (point.stored) point.outcome.results.push_back(checked_against(*point.stored, point.outcome.results));
}

}  // namespace

Sweep plan_sweep(const ModelFile& file, const std::vector<Variation>& variations, const ReadOptions& reading,
                 const std::string& source) {
  Sweep sweep;
  if (variations.empty()) {
    if (!file.import() || file.import()->steps.empty())
      throw InputError(
          "say what to vary with --vary PATH=VALUES; the file stores no what-if that can be run");
    sweep.parameters = {file.import()->varied};
    for (const jmt::Case& step : file.import()->steps) {
      sweep.points.push_back({{fmt::format("{:.12g}", step.value)},
                              step.value,
                              with_settings(step.model, reading, source),
                              reading.settings.empty() ? step.stored : std::nullopt});
    }
    return sweep;
  }
  if (variations.size() > 2 || (variations.size() == 2 && variations[0].path == variations[1].path))
    throw InputError("--vary takes one or two different paths");
  const std::vector<std::string> outer = expand_values(variations[0]);
  const std::vector<std::string> inner =
      variations.size() > 1 ? expand_values(variations[1]) : std::vector<std::string>(1);
  if (outer.size() * inner.size() > most_points)
    throw InputError(fmt::format("over the limit of {} points", most_points));
  for (const Variation& variation : variations) sweep.parameters.push_back(variation.path);
  for (const std::string& first : outer) {
    for (const std::string& second : inner) {
      std::vector<std::string> values = {first, second};
      values.resize(variations.size());
      ReadOptions options = reading;
      for (std::size_t i = 0; i < values.size(); ++i)
        options.settings.push_back(variations[i].setting(values[i]));
      sweep.points.push_back({values, as_number(variations[0], first), file.build(options)});
    }
  }
  const Model& model = sweep.points[0].model;
  for (const SweepPoint& point : sweep.points) {
    if (point.model.classes().size() != model.classes().size() ||
        point.model.stations().size() != model.stations().size() ||
        point.model.regions().size() != model.regions().size()) {
      throw InputError("--vary may not add or remove stations, classes or regions");
    }
  }
  return sweep;
}

void run_sweep(Sweep& sweep, const CompareOptions& options, bool simulates,
               const std::function<void(std::size_t)>& progress) {
  CompareOptions each = options;
  each.simulation.progress = nullptr;
  if (sweep.points.size() > 1) each.simulation.threads = 1;
  std::atomic<std::size_t> finished = 0;
  sim::for_each_index(sweep.points.size(), options.simulation.threads, [&](std::size_t i) {
    run_point(sweep.points[i], each, simulates);
    progress(++finished);
  });
}

}  // namespace mcqn
