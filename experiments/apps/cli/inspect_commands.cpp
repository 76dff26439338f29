#include <memory>
#include <optional>
#include <ostream>

#include "experiments/apps/cli/options.hpp"
#include "experiments/compare/feature_table.hpp"
#include "experiments/output/views/bounds.hpp"
#include "experiments/output/views/model_summary.hpp"
#include "experiments/output/writers/json.hpp"
#include "experiments/output/writers/numbers.hpp"
#include "model/features/hazards.hpp"

namespace mcqn::cli {
namespace {

ExitStatus run_check(const Settings& settings, Console& console) {
  const Model model = open_model(settings, console).build(settings.reading);
  console.out << write_summary(model, settings.format) << std::flush;
  print_warnings(model_warnings(model).warnings, console);
  return answered;
}

Json methods_json(const std::optional<Model>& model, const SolveOptions& options) {
  Json list = Json::array();
  for (const Method& method : methods()) {
    Json json = Json::object();
    json.set("name", method.name).set("summary", method.summary);
    if (model) {
      const Assessment verdict = assess(*model, method, options);
      json.set("applies", verdict.applies());
      if (verdict.applies()) {
        json.set("kind", verdict.exact ? "exact" : "approximate")
            .set("estimated_seconds", verdict.cost * 1e-9);
      } else {
        json.set("reason", verdict.refusal).set("code", name_of(verdict.code));
      }
    }
    list.push(std::move(json));
  }
  return std::move(Json::object().set("format", 1).set("methods", std::move(list)));
}

Report methods_report(const std::optional<Model>& model, const SolveOptions& options) {
  Table table{"", {{"Method"}, {"What it is"}}};
  if (model) table.columns = {{"Method"}, {"Applies"}, {"Estimated time"}, {"What it is, or why not"}};
  for (const Method& method : methods()) {
    if (!model) {
      table.rows.push_back({method.name, method.summary});
    } else if (const Assessment verdict = assess(*model, method, options); verdict.applies()) {
      table.rows.push_back({method.name, verdict.exact ? "exact" : "approximate",
                            Cell::figure(duration_text(verdict.cost * 1e-9)), method.summary});
    } else {
      table.rows.push_back({method.name, "no", "", verdict.refusal});
    }
  }
  return {model ? "Methods for " + model->name() : "Methods", {std::move(table)}};
}

ExitStatus run_methods(const Settings& settings, Console& console) {
  std::optional<Model> model;
  if (!settings.model_path.empty()) model = open_model(settings, console).build(settings.reading);
  if (model) print_warnings(hazards_of(*model).warnings, console);
  const SolveOptions& options = settings.running.solving;
  console.out << (settings.format == Format::json
                      ? methods_json(model, options).text()
                      : write_report(methods_report(model, options), settings.format));
  return answered;
}

}  // namespace

Command check_command() {
  const auto settings = std::make_shared<Settings>();
  return {"check",
          "Validate a model, and show its demands, bottlenecks and bounds",
          {"mcqn check model.yaml"},
          concatenate({{model_argument(*settings)}, shared_options(*settings)}),
          [settings](Console& console) { return run_check(*settings, console); }};
}

Command methods_command() {
  const auto settings = std::make_shared<Settings>();
  const auto lists_features = std::make_shared<bool>();
  Option model = model_argument(*settings);
  model.required = false;
  return {"methods",
          "List the methods, and why each does or does not apply to a model",
          {"mcqn methods", "mcqn methods model.yaml", "mcqn methods --features"},
          concatenate({{model,
                        {"--features", "", "Instead, show which features of a model each takes",
                         [lists_features](const std::string&) { *lists_features = true; }}},
                       shared_options(*settings),
                       solver_options(*settings)}),
          [settings, lists_features](Console& console) {
            if (!*lists_features) return run_methods(*settings, console);
            console.out << write_report(feature_table(), settings->format);
            return answered;
          }};
}

}  // namespace mcqn::cli
