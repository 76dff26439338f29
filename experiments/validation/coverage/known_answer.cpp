#include "experiments/validation/coverage/known_answer.hpp"

#include "mcqn/error.hpp"
#include "mcqn/solve.hpp"
#include "model/core/measures.hpp"

namespace mcqn::coverage {

Truth truth_at(const Model& model, const std::string& path, double value) {
  return {path, find_measure(blank_result(model), path).get, value};
}

KnownAnswer solved_exactly(Model model) {
  SolveOptions options;
  options.max_cost = 3e8;
  for (const char* name : {"mva", "ctmc"}) {
    const Assessment assessment = assess(model, find_method(name), options);
    if (!assessment.applies() || !assessment.exact) continue;
    const Result exact = solve(model, name, options);
    KnownAnswer known{std::move(model), {}};
    for (const MeasureAddress& address : measure_addresses(exact)) {
      const Measure measure = address.get(exact);
      const bool repeats =
          exact.classes.size() == 1 && (address.scope == "system" || !address.job_class.empty());
      if (measure && measure->value > 0 && !repeats)
        known.truths.push_back({address.path(), address.get, measure->value});
    }
    return known;
  }
  throw NoAnswer("no exact method is quick");
}

KnownAnswer single_server(Model model) {
  const JobClass& jobs = model.classes()[0];
  double service = 0;
  double square = 0;
  for (std::size_t n = 0; n < jobs.nodes.size(); ++n) {
    const Distribution& time = jobs.nodes[n].service;
    service += model.visits(0)[n] * mean(time);
    square += model.visits(0)[n] * mean(time) * mean(time) * (1 + scv(time));
  }
  const double rate = jobs.arrival_rate();
  const double response = service + rate * square / (2 * (1 - rate * service));
  std::vector<Truth> truths = {truth_at(model, "classes.c.response_time", response),
                               truth_at(model, "classes.c.throughput", rate),
                               truth_at(model, "stations.s.queue_length", rate * response),
                               truth_at(model, "stations.s.utilization", rate * service)};
  return {std::move(model), std::move(truths)};
}

KnownAnswer erlang_pool(Model model) {
  const double rate = model.classes()[0].arrival_rate();
  const double hold = model.demands(0)[0].demand;
  const int places = model.regions()[0].capacity.value_or(1);
  const double load = rate * hold;
  double blocked = 1;
  for (int k = 1; k <= places; ++k) blocked = load * blocked / (k + load * blocked);
  const bool loses = model.may_lose(0);
  const double wait = loses ? 0 : blocked / (1 - load / places * (1 - blocked)) * hold / (places - load);
  const double throughput = loses ? rate * (1 - blocked) : rate;
  std::vector<Truth> truths = {loses ? truth_at(model, "classes.c.loss_rate", rate * blocked)
                                     : truth_at(model, "classes.c.wait_time", wait),
                               truth_at(model, "classes.c.response_time", hold + wait),
                               truth_at(model, "classes.c.throughput", throughput),
                               truth_at(model, "regions.p.active", throughput * hold)};
  return {std::move(model), std::move(truths)};
}

Result simulate_within(const Model& model, SimulationOptions options, double most_events) {
  std::atomic<bool> stop = false;
  options.threads = 1;
  options.stop = &stop;
  options.progress = [&](const SimulationProgress& progress) {
    stop = static_cast<double>(progress.events) > most_events;
  };
  return simulate(model, options);
}

}  // namespace mcqn::coverage
