#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "mcqn/compare.hpp"
#include "mcqn/read.hpp"

// `mcqn sweep` and `mcqn size` as functions. Both take a model, or the path of a model file.
namespace mcqn {

struct SweepOptions {
  /// One or two, each PATH=VALUES as in "regions.memory.capacity=2..12". With none, a JMT file's stored
  /// what-if is run.
  std::vector<std::string> vary;
  ReadOptions reading;
  /// Its `methods` run at every point. The simulation's `stop` ends the sweep, and the points left are
  /// skipped.
  CompareOptions running;
  bool simulates = true;
  /// Called from any thread, first with 0 and then after each point.
  std::function<void(std::size_t done, std::size_t total)> progress;
};

struct SweepPoint {
  std::vector<std::string> values;  ///< One for each parameter.
  std::optional<double> x;          ///< The first, if it is a number.
  Model model;
  Comparison outcome;
};

struct Sweep {
  std::vector<std::string> parameters;
  std::vector<SweepPoint> points;
};

/// Runs the points in parallel. Throws InputError, before any is run, if one makes no sound model.
Sweep run_sweep(const Model& model, const SweepOptions& options);
Sweep run_sweep(const std::string& path, const SweepOptions& options);

struct SizingOptions {
  std::string vary;                   ///< PATH=LOW..HIGH, to which :STEP may be added.
  std::vector<std::string> goals;     ///< Each as in "classes.web.response_time_p95<=250ms".
  std::optional<bool> seeks_largest;  ///< By default, only for users and arrival rates.
  ReadOptions reading;
  /// With one method, that alone decides. Otherwise an exact method does, or else simulation. The
  /// simulation's `stop` ends the search with what is known so far.
  CompareOptions running;
  std::function<void(const std::string&)> progress;
};

enum class SizingVerdict {
  met,
  missed,
  too_close,
  doubtful,  ///< The simulation cannot stand behind its figures.
};

/// What was found out about one value.
struct SizingTrial {
  std::string value;
  SizingVerdict verdict = SizingVerdict::missed;
  double shortfall = 0;  ///< Of the goal that is furthest from being met, as a share of its bound.
  std::string failure;   ///< Why the model has no result at this value.
  bool can_deadlock = false;
  std::optional<Model> model;
  std::optional<Result> simulated;
  std::optional<Result> solved;
};

struct Sizing {
  Model model;  ///< At one end of the range.
  std::string path;
  std::vector<std::string> goals;
  bool seeks_largest = false;
  bool tried_every_value = false;  ///< Before the answer.
  bool was_interrupted = false;
  std::vector<SizingTrial> trials;    ///< In the order of preference.
  std::optional<std::size_t> answer;  ///< The first trial that is shown to meet every goal.
};

/// Throws InputError if an option is at fault, and NoAnswer if no value has a result.
Sizing find_size(const Model& model, const SizingOptions& options);
Sizing find_size(const std::string& path, const SizingOptions& options);

/// The JSON documents that the command line prints.
std::string to_json(const Sweep& sweep);
std::string to_json(const Sizing& sizing);

}  // namespace mcqn
