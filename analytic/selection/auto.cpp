#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "analytic/core/departures.hpp"
#include "analytic/core/methods.hpp"
#include "analytic/selection/measured_errors.hpp"
#include "mcqn/error.hpp"

namespace mcqn::analytic {
namespace {

using Names = std::vector<std::string_view>;

/// Steps that `auto` spends without being asked to, if a cheaper method applies.
constexpr double budget = 5e9;
/// Less for the whole chain, which `admission` stands in for well, unless only the chain can give what is
/// asked.
constexpr double chain_budget = 1e9;

/// In order of preference.
enum class Standing { exact, approximate, costly, ignores_regions };

struct Candidate {
  Choice choice;
  Standing standing = Standing::exact;
};

bool ignores_regions(std::string_view name) {
  constexpr std::array names = {"mva", "convolution", "linearizer", "schweitzer", "reduced-rate"};
  return std::find(names.begin(), names.end(), name) != names.end();
}

/// The methods that are most accurate on such a model, best first. Any other follows in the registry's order.
Names favourites(const Model& model) {
  const std::vector<Constraint> constraints = constraints_of(model);
  if (binding_region(model) == nullptr) {
    if (order_of_service_matters(model)) return {"admission", "mva", "linearizer", "schweitzer"};
    return {"mva", "linearizer", "schweitzer", "admission"};
  }
  Names names = {"admission", "flow-equivalent", "sauer",       "bryant",      "brown",           "brandwajn",
                 "lazowska",  "thomasian-1",     "thomasian-2", "thomasian-3", "lazowska-shared", "anselmi"};
  const auto random_sizes = [](const Constraint& constraint) { return constraint.random_sizes; };
  if (std::any_of(constraints.begin(), constraints.end(), random_sizes) && model.stations().size() == 1) {
    names.insert(names.begin(), "bryant");
  }
  return names;
}

Candidate judged(const Method& method, const Assessment& assessment, bool regions_bind,
                 const SolveOptions& options) {
  const auto as = [&](Standing standing, const char* reason) {
    return Candidate{{&method, assessment, reason}, standing};
  };
  if (regions_bind && ignores_regions(method.name)) {
    return as(Standing::ignores_regions, "no method that heeds the regions has an answer");
  }
  if (assessment.cost > (method.name == "ctmc" && !options.distributions ? chain_budget : budget)) {
    return as(Standing::costly, "it is the cheapest method that has an answer");
  }
  return assessment.exact
             ? as(Standing::exact, "it is exact for this model")
             : as(Standing::approximate,
                  "no exact method both applies and is quick, and it is the most accurate of the others");
}

/// Every method that applies, best first.
std::vector<Choice> candidates(const Model& model, const SolveOptions& options) {
  Names names = favourites(model);
  for (const Method& method : methods()) names.emplace_back(method.name);
  const bool regions_bind = binding_region(model) != nullptr;
  std::vector<Candidate> found;
  for (auto name = names.begin(); name != names.end(); ++name) {
    if (*name == "auto" || std::find(names.begin(), name, *name) != name) continue;
    const Method& method = find_method(*name);
    const Assessment assessment = assess(model, method, options);
    if (!assessment.applies()) continue;
    const Candidate candidate = judged(method, assessment, regions_bind, options);
    const auto worse = [&](const Candidate& other) {
      if (other.standing != candidate.standing) return other.standing > candidate.standing;
      return other.standing == Standing::costly && other.choice.assessment.cost > assessment.cost;
    };
    found.insert(std::find_if(found.begin(), found.end(), worse), candidate);
  }
  std::vector<Choice> choices;
  choices.reserve(found.size());
  for (const Candidate& candidate : found) choices.push_back(candidate.choice);
  return choices;
}

Assessment assess_auto(const Model& model, const SolveOptions& options) {
  if (const auto choice = choose_method(model, options)) return choice->assessment;
  return refuse(fmt::format("no analytic method fits this model (for 'admission', {}; for 'ctmc', {})",
                            assess(model, find_method("admission"), options).refusal,
                            assess(model, find_method("ctmc"), options).refusal));
}

/// A deadlock, or a long run that depends on the start, is a fact of the model that no other method may hide.
bool is_final(std::string_view failure) {
  return failure.find("deadlock") != std::string_view::npos ||
         (failure.starts_with("'ctmc'") && failure.find("recurrent classes") != std::string_view::npos);
}

Result compute_auto(const Model& model, const SolveOptions& options) {
  std::vector<std::string> failures;
  bool saturated = false;
  for (const Choice& choice : candidates(model, options)) {
    const bool blind = binding_region(model) != nullptr && ignores_regions(choice.method->name);
    // Without its regions, a model that has been found saturated might seem to keep up.
    if (blind && saturated) break;
    try {
      Result result = solve(model, *choice.method, options);
      result.chosen = choice.method->name;
      std::string note = fmt::format("chose '{}': {}", result.chosen, choice.reason);
      if (blind) {
        const std::string why = assess(model, find_method("admission"), options).refusal;
        result.warnings.push_back(
            "these figures are for the model without its regions, and may be far too good" +
            (why.empty() ? "" : "; 'admission' does not apply, since " + why));
      } else if (result.kind != ResultKind::exact) {
        note += "; " + measured_error(model, result);
      }
      result.notes.insert(result.notes.begin(), note);
      result.notes.insert(result.notes.end(), failures.begin(), failures.end());
      return result;
    } catch (const NoAnswer& failure) {
      if (is_final(failure.what())) throw;
      saturated =
          failures.emplace_back(failure.what()).find("is saturated") != std::string::npos || saturated;
    }
  }
  throw NoAnswer(failures.empty() ? "no analytic method fits this model" : failures.front());
}

}  // namespace

std::optional<Choice> choose_method(const Model& model, const SolveOptions& options) {
  const std::vector<Choice> choices = candidates(model, options);
  return choices.empty() ? std::nullopt : std::optional(choices.front());
}

Method automatic() {
  return {"auto", "The most accurate analytic method that is affordable", assess_auto, compute_auto, true};
}

}  // namespace mcqn::analytic
