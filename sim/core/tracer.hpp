#pragma once

#include <vector>

#include "sim/core/network.hpp"
#include "sim/core/trace.hpp"

namespace mcqn::sim {

struct World;

/// Turns what the engine does into trace events.
class Tracer {
 public:
  explicit Tracer(std::function<void(const TraceEvent&)> see) : see_(std::move(see)) {}

  /// `region` is for the kinds that concern one.
  void note(const World& world, Index job, TraceEvent::Kind kind, Index region);
  /// An arrival that finds `max_population` jobs, and so never gets a record.
  void note_turned_away(const World& world, Index job_class);

 private:
  std::function<void(const TraceEvent&)> see_;
  std::vector<std::uint64_t> numbers_;  // of the job that now has each record
  std::uint64_t count_ = 0;
};

}  // namespace mcqn::sim
