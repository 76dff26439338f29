#pragma once

#include <vector>

#include "sim/core/jobs.hpp"
#include "sim/core/tally.hpp"

namespace mcqn::sim {

inline bool encloses(const Network& network, Index enclosure, Index member) {
  // A plain loop: these lists are a member or two long, too short for the unrolled std::find.
  for (const Index around : network.enclosures[enclosure]) {
    if (around == member) return true;
  }
  return false;
}

/// Calls `visit` with each member in which a job holds room while it asks for the regions of its next stop.
template <class Visit>
void for_each_held(const Network& network, const Job& job, Visit visit) {
  const auto& wanted = network.enclosures[network.stops[job.stop].enclosure];
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    if (i < job.taken || encloses(network, job.came_from, wanted[i])) visit(wanted[i]);
  }
}

/// The entrances of all regions: who holds room, who waits, and who goes next.
class Gates {
 public:
  enum class Answer { entered, waits, lost };

  Gates(const Network& network, const TallyLayout& layout);

  /// Takes the regions of the job's stop that it does not yet hold, as far as it may.
  Answer ask_all(Index job, World& world);
  /// Gives back the regions that the job has left on the way to its stop, and appends the jobs admitted in
  /// its place, in order.
  void leave(const Job& job, World& world, std::vector<Index>& admitted);
  /// The same for all that a lost job holds.
  void abandon(const Job& job, World& world, std::vector<Index>& admitted);

  /// Throws NoAnswer, naming the cycle, if some waiting jobs can never enter, even while others still run.
  void check_for_deadlock(const World& world) const;
  std::int64_t waiting(Index member) const { return shares_[member].waiting.count(); }
  void read(double now, Tally& tally) const;

  /// The waiting jobs in the order of the region's line.
  std::vector<Index> line_of(Index region, const JobPool& jobs) const;
  bool is_at_limit(Index member) const { return shares_[member].active.count() >= shares_[member].limit; }

 private:
  /// Waiting jobs that can only ever be admitted in their order of arrival: those of one class, or under
  /// first fit those of one class and size. Only the fronts compete, however long the lines.
  struct Lane {
    Line line;
    Index member = 0;
  };

  struct Share {
    Area active;
    Area waiting;
    std::int64_t limit = 0;
    int priority = 0;  ///< 0 unless the region admits by priority.
    std::size_t first_lane = 0;
  };

  struct Gate {
    std::int64_t free = 0;
    std::int64_t room = 0;  ///< Left in the waiting room.
    bool first_fit = false;
    std::vector<std::size_t> occupied_lanes;
    std::size_t inside = 0;
    double changed = 0;
    std::vector<double> occupancy_seconds;
  };

  /// Whether the units that are free and those that the jobs inside can hold make up each capacity.
  bool conserves_units() const;
  Answer ask(Index member, Index job, World& world);
  void release(Index member, const Job& job, const World& world);
  void admit(Index region, World& world, std::vector<Index>& admitted);
  void enter(Gate& gate, Share& share, const Job& job, double now);
  static void count_inside(Gate& gate, int step, double now);
  bool goes_before(Index member, const Job& job, Index other_member, const Job& other) const;
  /// The position in `occupied_lanes` of the first job that is not passed over; past the end if there is
  /// none.
  std::size_t first_in_line(const Gate& gate, const JobPool& jobs) const;

  const Network& network_;
  const TallyLayout& layout_;
  std::vector<Gate> gates_;
  std::vector<Share> shares_;
  std::vector<Lane> lanes_;
  bool can_deadlock_;
};

}  // namespace mcqn::sim
