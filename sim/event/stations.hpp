#pragma once

#include <bit>
#include <vector>

#include "sim/event/timers.hpp"
#include "sim/flow_equivalent.hpp"
#include "sim/jobs.hpp"

// Each kind of station has the same three operations: `arrive` takes a job, `finish` gives up the one whose
// service ends now, and `due` says when the next will.
namespace mcqn::sim {

/// One server of constant speed, first come, first served: the common case, kept short.
class SingleServer {
 public:
  double due() const { return due_; }

  /// True if `due` has changed.
  bool arrive(Index job, World& world) {
    const bool idle = line_.empty();
    line_.push_back(job, world.jobs);
    if (idle) serve(world.jobs[job], world);
    return idle;
  }

  Index finish(World& world) {
    const Index job = line_.pop_front(world.jobs);
    world.nodes[world.jobs[job].stop].serving.lower(world.now);
    due_ = Timers::never;
    if (!line_.empty()) serve(world.jobs[line_.front()], world);
    return job;
  }

 private:
  void serve(const Job& job, World& world) {
    world.nodes[job.stop].serving.raise(world.now);
    due_ = world.now + job.work;
  }

  Line line_;
  double due_ = Timers::never;
};

/// The jobs in service at a station, by the virtual time at which each will end.
class ServiceHeap {
 public:
  /// The end's bits, then the order of starting, then the job: one comparison orders two entries.
  using Entry = __uint128_t;

  static double end_of(Entry entry) { return std::bit_cast<double>(static_cast<std::uint64_t>(entry >> 64)); }
  static Index job_of(Entry entry) { return static_cast<Index>(entry); }

  std::size_t size() const { return entries_.size(); }
  Entry operator[](std::size_t place) const { return entries_[place]; }

  void push(double end, Index job) {
    entries_.emplace_back();
    rise(entries_.size() - 1,
         Entry{std::bit_cast<std::uint64_t>(end)} << 64 | (std::uint64_t{++started_} << 32 | job));
  }

  /// Sinks the hole to a leaf and lets the last entry rise from there, which mispredicts less than stopping
  /// early.
  void erase(std::size_t hole) {
    const std::size_t last = entries_.size() - 1;
    for (std::size_t child = 2 * hole + 1; child < last; child = 2 * hole + 1) {
      child += entries_[child + 1] < entries_[child];
      entries_[hole] = entries_[child];
      hole = child;
    }
    if (hole < last) rise(hole, entries_[last]);
    entries_.pop_back();
  }

 private:
  void rise(std::size_t hole, Entry entry) {
    for (; hole > 0 && entry < entries_[(hole - 1) / 2]; hole = (hole - 1) / 2)
      entries_[hole] = entries_[(hole - 1) / 2];
    entries_[hole] = entry;
  }

  std::vector<Entry> entries_;
  std::uint32_t started_ = 0;
};

/// Any discipline. All jobs in service advance equally fast, so one virtual clock measures the work that each
/// has received, and a change of speed touches no job.
class GeneralStation {
 public:
  GeneralStation(const Network& network, const Station& station);

  double due() const { return due_; }
  /// Runs at the share of one server's time that each job in service takes.
  double busy_clock(double now) const { return busy_clock_ + busy_rate_ * (now - updated_); }

  void arrive(Index job, World& world) {
    catch_up(world.now);
    ++present_;
    if (preemptive_) world.jobs[job].ticket = ++world.tickets;
    if (serving_.size() < places_) {
      serve(job, world);
    } else {
      queue_or_preempt(job, world);
    }
    reschedule();
  }

  Index finish(World& world) {
    catch_up(world.now);
    --present_;
    work_clock_ = ServiceHeap::end_of(serving_[0]);  // so that equal ends stay simultaneous
    const Index job = stop_serving(0, world);
    if (present_ >= places_) serve(take_waiting(world), world);
    reschedule();
    return job;
  }

 private:
  void catch_up(double now) {
    work_clock_ += work_rate_ * (now - updated_);
    busy_clock_ = busy_clock(now);
    updated_ = now;
  }

  void serve(Index job, World& world) {
    world.nodes[world.jobs[job].stop].serving.raise(busy_clock_);
    serving_.push(work_clock_ + world.jobs[job].work, job);
  }

  Index stop_serving(std::size_t place, World& world) {
    const Index job = ServiceHeap::job_of(serving_[place]);
    serving_.erase(place);
    world.nodes[world.jobs[job].stop].serving.lower(busy_clock_);
    return job;
  }

  void reschedule() {
    if (present_ >= paces_.size()) add_pace();
    const Pace& pace = paces_[present_];
    work_rate_ = pace.work_rate;
    busy_rate_ = pace.busy_rate;
    if (present_ == 0) {
      due_ = Timers::never;
      work_clock_ = 0;
      return;
    }
    due_ = updated_ + std::max(0.0, ServiceHeap::end_of(serving_[0]) - work_clock_) * pace.stretch;
  }

  void add_pace();
  void queue_or_preempt(Index job, World& world);
  Index take_waiting(World& world);
  std::size_t level_of(const Job& job, const World& world) const;

  /// With so many jobs present, for each job in service; kept so that no event divides.
  struct Pace {
    double work_rate;
    double stretch;  ///< Its inverse.
    double busy_rate;
  };

  const Station* station_;
  std::size_t places_;  ///< The most jobs in service.
  bool preemptive_;
  std::size_t present_ = 0;
  double updated_ = 0;
  double work_clock_ = 0;
  double busy_clock_ = 0;
  double work_rate_ = 0;
  double busy_rate_ = 0;
  double due_ = Timers::never;
  ServiceHeap serving_;
  std::vector<Pace> paces_ = {{0, 0, 0}};
  std::vector<int> priorities_;  ///< Descending; one level unless the discipline looks at them.
  std::vector<Line> levels_;
  std::vector<Index> lottery_;  ///< The waiting jobs under random order.
};

/// A subnetwork's stand-in: exponential departures at rates that depend on the mix of classes.
class EquivalentStation {
 public:
  explicit EquivalentStation(const FlowEquivalent& table) : table_(&table), present_(table.classes.size()) {}

  double due() const { return due_; }
  void arrive(Index job, World& world);
  Index finish(World& world);

 private:
  void reschedule(World& world);
  double rate(std::size_t k) const {
    return present_[k].empty() ? 0 : table_->rates[mix_ * present_.size() + k];
  }

  const FlowEquivalent* table_;
  std::vector<std::vector<Index>> present_;
  std::size_t mix_ = 0;
  double total_rate_ = 0;
  double due_ = Timers::never;
};

}  // namespace mcqn::sim
