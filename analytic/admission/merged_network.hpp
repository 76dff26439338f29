#pragma once

#include <cstddef>
#include <vector>

#include "analytic/admission/birth_death.hpp"
#include "analytic/admission/layout.hpp"

namespace mcqn::analytic::admission {

/// The unknowns of the merged analysis, and the means that follow from them.
struct MeanValues {
  struct Class {
    double users = 0, think = 0;  ///< An open class is a crowd that thinks for very long.
    double response = 0;
    double attempts = 1;  ///< For each job that is not lost.

    double throughput() const { return users / (think * attempts + response); }
  };

  /// What a resource's last analysis found.
  struct Local {
    double attempts = 1;  ///< For each job that is not lost here.
    double slope = 0;     ///< Pools: how the holding time grows with each job inside.
    double slots = 0;     ///< Pools: the jobs that fit.
    double idle = 0;      ///< Pools: the mean number of those places that are free.
    double top_rate = infinity;
    double utilization = 0;
    double load = 0.5;  ///< Of the open queue with as long a line; any first guess will do.
    double scale = 0;
  };

  explicit MeanValues(const Layout& source);

  double throughput(std::size_t stop) const { return classes[layout.stops[stop].job_class].throughput(); }
  double time(std::size_t stop) const { return service[stop] + wait[stop]; }
  /// Per job: the demand at a station, or the time for which a pool is held.
  double work(std::size_t stop) const;
  /// Recomputes a class's response time and attempts from its stops.
  void add_up(std::size_t job_class);

  const Layout& layout;
  std::vector<Class> classes;
  std::vector<Local> locals;          ///< By resource.
  std::vector<double> service, wait;  ///< Per job, by stop.
  std::vector<double> variations;     ///< Of holding times, by stop; empty while variances are ignored.
};

/// The rest of the network as the classes of one resource see it.
class Surroundings {
 public:
  Surroundings(const MeanValues& values, std::size_t resource);

  /// Work arriving in a second: busy servers, or jobs inside.
  double flow() const { return flow_; }
  const std::vector<double>& work() const { return work_; }

  Source source() const;

  /// Pools: the share of the holding time that the holders spend queueing behind each other.
  double queueing_inside() const;
  /// Pools of open classes: the flow at which something inside would be saturated by these classes alone.
  double top_rate_inside() const;

 private:
  struct Away {
    double tokens = 0, time = 0, queueing = 0;
  };

  double own_queueing(std::size_t stop) const;
  double own_queueing(const std::vector<Share>& stops) const;
  double residence(std::size_t member) const;
  Away away(std::size_t member) const;

  const MeanValues& values_;
  const Layout& layout_;
  std::size_t resource_;
  const std::vector<std::size_t>& members_;  ///< The resource's stops.
  std::vector<double> work_;                 ///< By member.
  std::vector<double> their_jobs_, share_;   ///< By resource: the members' jobs, and their share of all.
  double flow_ = 0;
};

/// Analyses one resource in its surroundings, and renews the waits of its classes.
void update(MeanValues& values, std::size_t resource);

}  // namespace mcqn::analytic::admission
