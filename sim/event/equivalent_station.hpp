#pragma once

#include <vector>

#include "sim/core/flow_equivalent.hpp"
#include "sim/core/jobs.hpp"
#include "sim/core/tally.hpp"
#include "sim/event/timers.hpp"

namespace mcqn::sim {

/// A subnetwork's stand-in: exponential departures at rates that depend on the mix of classes.
class EquivalentStation {
 public:
  explicit EquivalentStation(const FlowEquivalent& table)
      : table_(&table), present_(table.classes.size()), inner_(table.inner_nodes.size()) {}

  double due() const { return due_; }
  void arrive(Index job, World& world);
  Index finish(World& world);
  /// Adds what the nodes that it stands for have done.
  void read(const World& world, const TallyLayout& layout, Tally& tally);

 private:
  void catch_up(double now);
  void reschedule(World& world);
  double rate(std::size_t k) const { return present_[k].empty() ? 0 : table_->mixes[mix_].rates[k]; }

  const FlowEquivalent* table_;
  std::vector<std::vector<Index>> present_;
  std::vector<FlowEquivalent::InnerMeans> inner_;
  double updated_ = 0;
  std::size_t mix_ = 0;
  double total_rate_ = 0;
  double due_ = Timers::never;
};

}  // namespace mcqn::sim
