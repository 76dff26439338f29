// A solver of one's own, run in a study beside the built-in ones.
#include <algorithm>
#include <exception>
#include <iostream>

#include "mcqn/study.hpp"

namespace {

mcqn::Assessment assess_bounds(const mcqn::Model& model, const mcqn::SolveOptions& /*options*/) {
  if (model.classes().size() != 1 || model.classes()[0].is_open()) return {"it takes one closed class"};
  if (model.regions().size() != 1 || !model.regions()[0].capacity)
    return {"it takes one region with a capacity"};
  return {};
}

/// Takes the throughput to be the least of three bounds: those of the users, the region and the bottleneck.
mcqn::Result compute_bounds(const mcqn::Model& model, const mcqn::SolveOptions& /*options*/) {
  const mcqn::JobClass& jobs = model.classes()[0];
  const mcqn::Region& region = model.regions()[0];
  double total = 0;
  double inside = 0;
  double largest = 0;
  for (const mcqn::StationDemand& part : model.demands(0)) {
    total += part.demand;
    inside += region.contains(part.station) ? part.demand : 0;
    largest = std::max(largest, part.demand / model.stations()[part.station].speed(jobs.users()));
  }
  const double throughput =
      std::min({jobs.population / (jobs.think_time() + total), *region.capacity / inside, 1 / largest});

  mcqn::Result result = mcqn::blank_result(model);
  // Its measures begin at 0. Those that the method does not give must be emptied, or they would be believed.
  for (mcqn::StationResult& station : result.stations) station.classes[0] = {};
  result.regions[0].classes[0] = {};
  result.classes[0] = {.name = jobs.name, .throughput = throughput};
  result.classes[0].response_time = jobs.population / throughput - jobs.think_time();
  mcqn::add_up_classes(result);
  return result;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) {
    std::cerr << "usage: own_solver SPEC DIRECTORY\n";
    return 2;
  }
  mcqn::StudyOptions options;
  options.directory = argv[2];
  options.methods = {{"bounds", "The least of three bounds on throughput", assess_bounds, compute_bounds}};
  options.restart = true;  // the solver may have been edited since the last run
  std::cout << mcqn::run_study(argv[1], options).summary;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
