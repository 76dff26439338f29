#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analytic/core/departures.hpp"
#include "analytic/core/network.hpp"
#include "analytic/published/common/birth_death.hpp"
#include "mcqn/result.hpp"

// The shape that most methods for regions assume: sources, a gate for each class, and one network behind.
namespace mcqn::analytic {

/// A class whose jobs come from a source, and of which only so many are let into the inner network.
struct Gate {
  std::size_t job_class = 0;
  std::optional<std::size_t> region;  ///< Empty if only the number of its jobs limits it.
  double limit = 0;
  Source source;
  bool shares = false;  ///< It competes with other classes for the region's capacity.
};

/// The shapes that a method can represent beyond one gate for each class.
struct Abilities {
  bool free_closed_classes = false;  ///< Closed classes without a limit need no gate.
  bool shared_losses = false;        ///< Whether a job is lost may depend on more than the jobs of its class.
  bool outer_queues = false;
};

struct Enclosure {
  std::string refusal;  ///< Why the model does not have this shape; the rest is then meaningless.
  std::vector<Constraint> constraints;
  std::vector<Gate> gates;
  /// Gated classes are batch chains at their limits here. Open classes without a gate are open chains.
  Network inner;
  /// What lies between a gated class's leaving the inner network and its next arrival.
  Network outer;
  bool has_outer_queues = false;

  bool binds() const;
};

Enclosure enclose(const Model& model, Abilities abilities = {});

/// Why open classes that no region holds back leave no answer to a method for regions; empty if they do not.
std::string overload_refusal(const Model& model, const Network& network);

/// Completes a gated class's queues in the inner network with what its birth-death model says.
void finish_gate(const Enclosure& enclosure, const Gate& gate, const BirthDeath& state, ChainResult& chain);

/// Gives the gate's region this distribution of jobs, if no other class enters it.
void add_distribution(const Gate& gate, const std::vector<double>& admitted, Result& result);

/// Records the arrival rate that would saturate the gate, if its arrivals are unlimited.
void add_greatest_throughput(const Gate& gate, double rate, Result& result);

/// Whether the inner network forgets all but the number of jobs of each class in it, and the source too.
bool is_memoryless(const Model& model, const Enclosure& enclosure);

/// Whether replacing the inner network by its exact throughputs loses nothing. With `jointly` the
/// classes' populations are solved together, and otherwise one class at a time.
bool flow_equivalence_is_exact(const Model& model, const Enclosure& enclosure, bool jointly);

}  // namespace mcqn::analytic
