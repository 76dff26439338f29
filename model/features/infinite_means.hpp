#pragma once

#include <optional>
#include <vector>

#include "mcqn/model.hpp"

namespace mcqn {

/// A line whose mean length is infinite although it keeps up, because it forms behind Pareto services.
struct EndlessWait {
  std::size_t job_class;              ///< The class that waits.
  std::size_t station;                ///< Where the long services are.
  std::optional<std::size_t> region;  ///< The region outside which it waits, if not at the station.
  double shape;
};

/// Those that can be proved. If k long jobs at once overload a set of servers, the mean wait for it is
/// infinite for shapes up to 1 + 1/k (Scheller-Wolf and Vesilo, 2006).
std::vector<EndlessWait> endless_waits(const Model& model);

}  // namespace mcqn
