#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analytic/kernels/features.hpp"
#include "analytic/methods.hpp"
#include "mcqn/error.hpp"

namespace mcqn::analytic {
namespace {

/// Steps that `auto` spends without being asked to, if a cheaper method applies.
constexpr double budget = 5e9;

// The most accurate first. A model whose regions bind is never given to a method that ignores them.
constexpr std::array with_regions = {"flow-equivalent",
                                     "sauer",
                                     "bryant",
                                     "brown",
                                     "brandwajn",
                                     "anselmi",
                                     "thomasian-1",
                                     "lazowska",
                                     "lazowska-shared",
                                     "thomasian-3",
                                     "lazowska-schweitzer",
                                     "lazowska-subsystem",
                                     "krzesinski"};
constexpr std::array without_regions = {"mva", "linearizer", "schweitzer", "reduced-rate"};

double rank(const Assessment& assessment) {
  return assessment.cost > budget ? assessment.cost : assessment.exact ? 0 : 1;
}

/// The methods that apply: exact and affordable ones first, then affordable ones, then by cost.
std::vector<Choice> candidates(const Model& model, const SolveOptions& options) {
  using Names = std::vector<const char*>;
  const Names names = binding_region(model) != nullptr
                          ? Names(with_regions.begin(), with_regions.end())
                          : Names(without_regions.begin(), without_regions.end());
  std::vector<Choice> choices;
  for (const std::string_view name : names) {
    const auto method =
        std::find_if(methods().begin(), methods().end(), [&](const Method& m) { return m.name == name; });
    if (method == methods().end()) continue;
    const Assessment assessment = assess(model, *method, options);
    if (!assessment.applies()) continue;
    const char* reason = assessment.cost > budget ? "it is the cheapest method that applies"
                         : assessment.exact       ? "it is exact for this model"
                                                  : "it is the most accurate affordable method that applies";
    const auto behind = [&](const Choice& choice) { return rank(choice.assessment) > rank(assessment); };
    choices.insert(std::find_if(choices.begin(), choices.end(), behind), {&*method, assessment, reason});
  }
  return choices;
}

Assessment assess_auto(const Model& model, const SolveOptions& options) {
  if (const auto choice = choose_method(model, options)) return choice->assessment;
  const Method& nearest =
      find_method(binding_region(model) != nullptr ? "lazowska-schweitzer" : "schweitzer");
  return refuse(
      fmt::format("no analytic method fits this model ({})", assess(model, nearest, options).refusal));
}

Result compute_auto(const Model& model, const SolveOptions& options) {
  std::vector<std::string> failures;
  for (const Choice& choice : candidates(model, options)) {
    try {
      Result result = solve(model, *choice.method, options);
      result.chosen = choice.method->name;
      result.notes.insert(result.notes.begin(), fmt::format("chose '{}': {}", result.chosen, choice.reason));
      result.notes.insert(result.notes.end(), failures.begin(), failures.end());
      return result;
    } catch (const NoAnswer& failure) {
      failures.emplace_back(failure.what());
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
