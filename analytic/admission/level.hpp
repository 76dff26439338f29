#pragma once

#include <cstddef>
#include <vector>

#include "analytic/admission/zone.hpp"

namespace mcqn::analytic::admission {

/// The stations that are in a zone but in none of its inner zones, as a separable network. Those of the
/// outermost zone include thinking and the sources of open classes.
class Level {
 public:
  Level(const Layout& layout, const Axes& axes, const std::vector<Zone>& zones, std::size_t zone);

  /// The steps that `weights` or `measure` take.
  double cost() const;
  Table weights() const;

  /// Sets the jobs and utilizations at the stations, given the weights of all that is elsewhere.
  void measure(const Table& elsewhere, Flows& flows) const;

 private:
  struct Queue {
    const Station* station = nullptr;
    long knee = 1;              ///< From this many jobs on, nothing changes.
    std::vector<double> loads;  ///< By axis.
    std::vector<std::size_t> stops;
  };

  /// A convolution with one queue: plain, differentiated by its load, and weighted by its busy servers.
  struct Joined {
    Table weights, derivative, busy;
  };

  void add_stop(std::size_t axis, std::size_t stop);
  std::vector<double> delay_weights(std::size_t axis) const;
  Table delay_weights() const;
  Joined join(const Table& table, const Queue& queue, bool with_measures) const;

  const Layout& layout_;
  const Axes& axes_;
  const Zone& zone_;
  bool outermost_;
  std::vector<Queue> queues_;
  std::vector<std::vector<std::size_t>> delays_;  ///< Stops, by axis.
};

}  // namespace mcqn::analytic::admission
