#include "model/core/diagnostics.hpp"

#include <algorithm>
#include <array>

namespace mcqn {
namespace {

void add_once(Result& result, std::vector<std::string>& sentences, Diagnostic diagnostic) {
  if (std::find(sentences.begin(), sentences.end(), diagnostic.message) != sentences.end()) return;
  sentences.push_back(diagnostic.message);
  result.diagnostics.push_back(std::move(diagnostic));
}

}  // namespace

const char* name_of(Code code) {
  switch (code) {
    case Code::possible_deadlock:
      return "possible-deadlock";
    case Code::unbounded_mean:
      return "unbounded-mean";
    case Code::saturated:
      return "saturated";
    case Code::starved:
      return "starved";
    case Code::no_jobs:
      return "no-jobs";
    case Code::stopped_early:
      return "stopped-early";
    case Code::long_warmup:
      return "long-warmup";
    case Code::unsettled:
      return "unsettled";
    case Code::few_jobs:
      return "few-jobs";
    case Code::unseen_tail:
      return "unseen-tail";
    case Code::heavy_tail:
      return "heavy-tail";
    case Code::two_regimes:
      return "two-regimes";
    case Code::switches_regime:
      return "switches-regime";
    case Code::replications_differ:
      return "replications-differ";
    case Code::collapse_ahead:
      return "collapse-ahead";
    case Code::clock_rounding:
      return "clock-rounding";
    case Code::no_distribution:
      return "no-distribution";
    case Code::exact_disagrees:
      return "exact-disagrees";
    case Code::other:
      break;
  }
  return "other";
}

void warn(Result& result, Code code, std::string subject, std::string message) {
  add_once(result, result.warnings,
           {name_of(code), Severity::warning, std::move(subject), std::move(message)});
}

void note(Result& result, Code code, std::string subject, std::string message) {
  add_once(result, result.notes, {name_of(code), Severity::note, std::move(subject), std::move(message)});
}

bool has_diagnostic(const Result& result, Code code) {
  return std::any_of(result.diagnostics.begin(), result.diagnostics.end(),
                     [&](const Diagnostic& diagnostic) { return diagnostic.code == name_of(code); });
}

bool is_doubtful(const Result& result) {
  constexpr std::array doubts = {Code::possible_deadlock, Code::unsettled,      Code::unseen_tail,
                                 Code::heavy_tail,        Code::two_regimes,    Code::replications_differ,
                                 Code::collapse_ahead,    Code::clock_rounding, Code::exact_disagrees};
  return std::any_of(doubts.begin(), doubts.end(), [&](Code code) { return has_diagnostic(result, code); });
}

std::vector<Diagnostic> diagnostics_of(const Result& result) {
  std::vector<Diagnostic> all;
  for (const Severity severity : {Severity::warning, Severity::note}) {
    for (const std::string& sentence : severity == Severity::warning ? result.warnings : result.notes) {
      const auto known = std::find_if(
          result.diagnostics.begin(), result.diagnostics.end(),
          [&](const Diagnostic& entry) { return entry.severity == severity && entry.message == sentence; });
      all.push_back(known != result.diagnostics.end()
                        ? *known
                        : Diagnostic{name_of(Code::other), severity, "", sentence});
    }
  }
  return all;
}

}  // namespace mcqn
