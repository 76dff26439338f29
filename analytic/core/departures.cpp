#include "analytic/core/departures.hpp"

#include "analytic/core/messages.hpp"

namespace mcqn::analytic {

void warn_of_departures(const Model& model, Result& result) {
  const Features& features = features_of(model);
  if (uses(model, Feature::unequal_service))
    say<msg::unequal_service>(result, features.place_of(Feature::unequal_service));
  if (uses(model, Feature::general_service))
    say<msg::general_service>(result, features.place_of(Feature::general_service));
  if (uses(model, Feature::lockstep)) say<msg::lockstep>(result, features.place_of(Feature::lockstep));
  if (uses(model, Feature::round_robin))
    say<msg::round_robin>(result, features.place_of(Feature::round_robin));
  for (const JobClass& jobs : model.classes()) {
    if (jobs.is_open() && !jobs.is_empty() && !is_exponential(*jobs.interarrival))
      say<msg::not_poisson>(result, jobs.name, name_of(*jobs.interarrival));
  }
}

const JobClass* general_thinker(const Model& model) {
  for (const JobClass& jobs : model.classes()) {
    if (!jobs.is_open() && !jobs.is_empty() && !jobs.is_batch() && !is_exponential(jobs.think)) return &jobs;
  }
  return nullptr;
}

const JobClass* general_server(const Model& model) {
  for (const std::size_t c : populated_classes(model)) {
    const JobClass& jobs = model.classes()[c];
    for (std::size_t n = 0; n < jobs.nodes.size(); ++n) {
      const Distribution& service = jobs.nodes[n].service;
      if (model.visits(c)[n] > 0 && mean(service) > 0 && !is_exponential(service)) return &jobs;
    }
  }
  return nullptr;
}

void warn_of_general_times(const Model& model, Result& result) {
  if (const JobClass* served = general_server(model)) {
    say<msg::mean_only>(result, served->name, "service");
  } else if (const JobClass* thinking = general_thinker(model)) {
    say<msg::mean_only>(result, thinking->name, "think");
  }
}

}  // namespace mcqn::analytic
