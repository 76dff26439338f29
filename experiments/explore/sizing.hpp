#pragma once

#include "experiments/explore/goal.hpp"
#include "experiments/explore/values.hpp"
#include "experiments/output/writers/report.hpp"
#include "mcqn/compare.hpp"
#include "model/formats/model_file.hpp"

namespace mcqn {

struct SizingRequest {
  Variation variation;
  std::vector<std::string> goals;
  std::optional<bool> seeks_largest;  ///< By default, only for users and arrival rates.
  ReadOptions reading;
  /// With a method, that alone decides. Otherwise an exact method does, or else simulation. The simulation's
  /// `stop` ends the search.
  CompareOptions running;
  std::function<void(const std::string&)> progress;
};

/// What was found out about one value.
struct Trial {
  std::string value;
  Verdict verdict = Verdict::missed;
  double shortfall = 0;  ///< Of the goal that is furthest from being met.
  std::string failure;   ///< Why the model has no result at this value.
  bool can_deadlock = false;
  std::optional<Model> model;
  std::optional<Result> simulated;
  std::optional<Result> solved;
};

struct Sizing {
  std::string model_name;
  std::string path;
  std::vector<Goal> goals;
  bool seeks_largest = false;
  bool tried_every_value = false;  ///< Before the answer.
  bool was_interrupted = false;
  std::vector<Trial> trials;          ///< In the order of preference.
  std::optional<std::size_t> answer;  ///< The first trial that is shown to meet every goal.

  /// The values before the answer that have this verdict.
  std::vector<std::string> values_judged(Verdict verdict) const;
};

Sizing find_size(const ModelFile& file, const SizingRequest& request);

/// The answer and its doubts, a sentence each.
std::vector<std::string> sizing_verdict(const Sizing& sizing);
std::string write_sizing(const Sizing& sizing, Format format);

}  // namespace mcqn
