#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// All that a study keeps of one model. NaN stands for no value.
namespace mcqn::study {

struct Spec;

/// How a method did in one measure. Errors are shares of the reference, without sign.
struct Score {
  int compared = 0;
  int missing = 0;  ///< Values that the reference has and the method lacks.
  double mean = NAN;
  double worst = NAN;
  double worst_low = NAN;  ///< The worst error, as the truth ranges over the reference's interval.
  double worst_high = NAN;
  double inside = NAN;  ///< The share of the values.
};

enum class Outcome { answered, refused, not_converged, failed };
inline constexpr const char* outcome_names[] = {"answered", "refused", "not converged", "failed"};

struct Attempt {
  Outcome outcome = Outcome::failed;
  std::string remark;  ///< The cause, or an answer's first warning.
  std::string chosen;
  bool misjudges_saturation = false;
  double throughput = NAN;
  double seconds = NAN;
  std::vector<Score> scores;  ///< One for each measure.
};

/// What the reference offers in one measure.
struct Yield {
  int used = 0;
  int too_wide = 0;
  int absent = 0;      ///< No value, or 0, so that there is no relative error.
  double noise = NAN;  ///< The mean relative half-width of those used.
};

enum class Standing { exact, approximate, precise, imprecise, none };
inline constexpr const char* standing_names[] = {"exact", "approximate", "precise", "imprecise", "none"};

struct Trial {
  std::uint64_t index = 0;
  int classes = 0;
  int regions = 0;
  // Of the reference:
  Standing standing = Standing::none;
  std::string remark;  ///< Why there is none.
  bool saturated = false;
  double waiting_share = NAN;  ///< Of all response time, the part spent waiting for admission.
  double throughput = NAN;
  double seconds = NAN;
  std::vector<Yield> yields;      ///< One for each measure.
  std::vector<Attempt> attempts;  ///< One for each method.
};

/// Draws a model, and runs the reference and the methods on the calling thread. Only `seconds` may differ
/// between two calls.
Trial run_trial(const Spec& spec, std::uint64_t index);

/// Whether its number, and its counts of methods and measures, suit the spec.
bool belongs_to(const Trial& trial, const Spec& spec);

/// One line without its end, which `parse_trial` reads back exactly.
std::string to_line(Trial trial);

/// Empty if the line is cut short or damaged.
std::optional<Trial> parse_trial(std::string_view line);

}  // namespace mcqn::study
