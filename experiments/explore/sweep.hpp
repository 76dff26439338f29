#pragma once

#include "experiments/explore/values.hpp"
#include "experiments/output/writers/report.hpp"
#include "mcqn/compare.hpp"
#include "model/formats/model_file.hpp"

namespace mcqn {

struct SweepPoint {
  std::vector<std::string> values;  ///< One for each parameter.
  std::optional<double> x;          ///< The first, if it is a number.
  Model model;
  std::optional<Result> stored;
  Comparison outcome;
};

struct Sweep {
  std::vector<std::string> parameters;
  std::vector<SweepPoint> points;
};

/// A model for each combination of values; with no variations, for each step of the file's stored what-if.
Sweep plan_sweep(const ModelFile& file, const std::vector<Variation>& variations, const ReadOptions& reading,
                 const std::string& source);

/// Runs `options.methods`, and the simulator if `simulates`, on every point in parallel.
void run_sweep(Sweep& sweep, const CompareOptions& options, bool simulates,
               const std::function<void(std::size_t done)>& progress);

/// With no paths: each class's response time and throughput.
std::vector<Figure> sweep_figures(const Sweep& sweep, const std::vector<std::string>& paths);
std::string write_sweep(const Sweep& sweep, const std::vector<std::string>& paths, Format format);
std::vector<std::string> sweep_warnings(const Sweep& sweep);

}  // namespace mcqn
