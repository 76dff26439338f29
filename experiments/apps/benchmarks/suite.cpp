#include "experiments/apps/benchmarks/suite.hpp"

#include <benchmark/benchmark.h>

#include <algorithm>

#include "mcqn/error.hpp"

namespace mcqn::benchmarks {

Sample sample_of(const Result& result) {
  return {result.run.seconds, static_cast<double>(result.run.events.value_or(0)),
          result.iterations.value_or(1), result.classes[0].throughput.value_or(0).value};
}

Trial solving(const Model& model, const std::string& method, const SolveOptions& options) {
  return [=] { return sample_of(solve(model, method, options)); };
}

Trial simulating(const Model& model, const SimulationOptions& options) {
  return [=] { return sample_of(simulate(model, options)); };
}

const Timing& Suite::add(const std::string& name, int repetitions, const Trial& trial) {
  Timing& timing = timings_.emplace_back();
  const auto measure = [this, &timing, name, trial](benchmark::State& state) {
    try {
      while (state.KeepRunning()) {
        const Sample& sample = timing.samples.emplace_back(trial());
        state.SetIterationTime(sample.seconds);
        if (sample.events > 0) state.counters["events/s"] = sample.rate();
      }
    } catch (const std::exception& error) {
      failures_ += "\n  " + name + ": " + error.what();
      state.SkipWithError(error.what());
    }
  };
  benchmark::RegisterBenchmark(name.c_str(), measure)
      ->UseManualTime()
      ->MinTime(0.002)
      ->Repetitions(repetitions)
      ->DisplayAggregatesOnly()
      ->Unit(benchmark::kMillisecond);
  return timing;
}

bool Suite::run() {
  benchmark::RunSpecifiedBenchmarks();
  if (!failures_.empty()) throw NoAnswer("some benchmarks failed:" + failures_);
  for (Timing& timing : timings_) {
    std::sort(timing.samples.begin(), timing.samples.end(),
              [](const Sample& a, const Sample& b) { return a.seconds < b.seconds; });
  }
  return std::none_of(timings_.begin(), timings_.end(),
                      [](const Timing& timing) { return timing.samples.empty(); });
}

}  // namespace mcqn::benchmarks
