#include "sim/event/equivalent_station.hpp"

#include <algorithm>

namespace mcqn::sim {

void EquivalentStation::arrive(Index job, World& world) {
  catch_up(world.now);
  const auto& classes = table_->classes;
  const std::size_t k =
      std::find(classes.begin(), classes.end(), world.network.stops[world.jobs[job].stop].job_class) -
      classes.begin();
  present_[k].push_back(job);
  mix_ += table_->strides[k];
  reschedule(world);
}

Index EquivalentStation::finish(World& world) {
  catch_up(world.now);
  double left = world.random.fraction() * total_rate_;
  std::size_t leaving = 0;
  for (std::size_t k = 0; k < present_.size() && left >= 0; ++k) {
    if (present_[k].empty()) continue;
    leaving = k;
    left -= rate(k);
  }
  const Index job = take_at_random(present_[leaving], world.random);
  mix_ -= table_->strides[leaving];
  reschedule(world);
  return job;
}

void EquivalentStation::catch_up(double now) {
  const auto& means = table_->mixes[mix_].means;
  const double seconds = now - updated_;
  for (std::size_t i = 0; i < means.size(); ++i) {
    inner_[i].served += seconds * means[i].served;
    inner_[i].jobs += seconds * means[i].jobs;
    inner_[i].busy += seconds * means[i].busy;
  }
  updated_ = now;
}

void EquivalentStation::read(const World& world, const TallyLayout& layout, Tally& tally) {
  catch_up(world.now);
  for (std::size_t i = 0; i < inner_.size(); ++i) {
    const std::size_t node =
        world.network.first_node[table_->inner_nodes[i].job_class] + table_->inner_nodes[i].node;
    tally.values[layout.at(OfNode::served, node)] = inner_[i].served;
    tally.values[layout.at(OfNode::job_seconds, node)] = inner_[i].jobs;
    tally.values[layout.at(OfNode::busy_seconds, node)] = inner_[i].busy;
  }
}

void EquivalentStation::reschedule(World& world) {
  total_rate_ = 0;
  for (std::size_t k = 0; k < present_.size(); ++k) total_rate_ += rate(k);
  due_ = total_rate_ > 0 ? world.now + unit_exponential(world.random) / total_rate_ : Timers::never;
}

}  // namespace mcqn::sim
