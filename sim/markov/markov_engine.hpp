#pragma once

#include <memory>
#include <vector>

#include "sim/markov/lanes.hpp"
#include "sim/regions/gates.hpp"
#include "sim/replications.hpp"

namespace mcqn::sim {

/// Sixteen replications of an all-exponential model, one in each vector lane. It needs no event list: it
/// steps the jump chain and credits each state with its expected holding time. Jobs at stations are mere
/// counts, and places in a line; only those at a region's gate have records, which the event engine's gates
/// handle.
class MarkovEngine final : public Replications {
 public:
  MarkovEngine(const JumpChain& chain, const TallyLayout& layout, std::uint64_t seed,
               std::uint64_t first_replication);

  std::size_t count() const override { return lane_count; }
  void advance(std::uint64_t events) override;
  bool advance_to(double time, std::uint64_t events) override;
  void read(std::span<Tally> tallies) override;

 private:
  /// What one lane keeps for itself.
  struct Lane {
    std::size_t number;
    World world;
    Gates gates;
    double clock = 0;  ///< At the start of the stretch.
    std::vector<double> batch_jobs_begun;
    std::vector<double> lost;
  };

  /// A slot's sums over all finished stretches.
  struct Totals {
    std::array<double, lane_count> serving{}, waiting{}, work{}, busy{};
  };

  void lay_out_stations();
  void lay_out_slots();
  void start(Lane& lane);
  void finish_by_hand(Lane& lane);
  void cross_boundary(Lane& lane, Index from, Index to);
  void begin_batch_job(Lane& lane, Index job_class);
  void ask_for_regions(Lane& lane, Index job);
  void reach_station(std::size_t lane, Index stop);
  void end_stretch();
  void widen_rings(std::int32_t spare);
  double jobs_present(const Lane& lane, Index job_class) const;
  void read_lane(const Lane& lane, Tally& tally) const;

  const JumpChain& chain_;
  const Network& network_;
  const TallyLayout& layout_;
  Jump jump_ = best_jump();
  Lanes lanes_;
  std::vector<Lane> own_;
  std::vector<Totals> totals_;
  std::vector<Index> admitted_;
  double time_unit_;
  std::uint64_t events_ = 0;
};

}  // namespace mcqn::sim
