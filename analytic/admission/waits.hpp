#pragma once

#include <vector>

namespace mcqn::analytic::admission {

/// One class at one resource.
struct Claim {
  double throughput = 0;
  double visits = 0;
  double work = 0;     ///< Per job: seconds of service, or of holding a pool.
  double squares = 0;  ///< Per job: the sum of its visits' mean squared work.
  double own = 0;      ///< The share of the class's load that is the arriving job's own.
  int priority = 0;
  double waiting = 0;  ///< Its jobs that wait, as last found.
};

enum class Order { shared, in_turn, preemptive };

/// Each class's wait per job in an M/G/1 queue with these claims scaled to the given load: under processor
/// sharing, by Cobham's formula, or under preemptive priority. No job waits for itself.
std::vector<double> open_waits(const std::vector<Claim>& claims, Order order, double load);

/// Each class's wait per job, up to a factor, from the work that it finds in service and waiting. It equals
/// the open wait in an open queue, and also holds for few users. Not for priorities.
std::vector<double> found_waits(const std::vector<Claim>& claims, Order order, double load);

/// The mean number that would wait, first come first served, if every job found the mean work of all others,
/// at one server of this speed. It is exact for an open queue and too many for a closed one. Infinite under
/// overload.
double line_of_random_arrivals(const std::vector<Claim>& claims, double speed);

}  // namespace mcqn::analytic::admission
