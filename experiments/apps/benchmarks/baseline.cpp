#include "experiments/apps/benchmarks/baseline.hpp"

#include <algorithm>
#include <array>
#include <chrono>

#include "sim/core/random.hpp"

namespace mcqn::benchmarks {
namespace {

class Timesharing {
 public:
  /// Draws one of the competing clocks by its rate, and returns the expected time until it rings.
  double step() {
    const double share = 1.0 / std::max(1, users_[0].at_cpu + users_[1].at_cpu);
    const std::array<double, 4> rates = {
        users_[0].thinking * users_[0].wake_rate, users_[1].thinking * users_[1].wake_rate,
        users_[0].at_cpu * users_[0].cpu_rate * share, users_[1].at_cpu * users_[1].cpu_rate * share};
    const double waking = rates[0] + rates[1];
    const double not_disks = waking + rates[2] + rates[3];
    const double total = not_disks + busy_count_ * disk_rate;
    const double mark = random_.fraction() * total;
    if (mark >= not_disks && busy_count_ > 0) {
      leave_disk(std::min(static_cast<int>((mark - not_disks) / disk_rate), busy_count_ - 1));
    } else if (mark >= waking) {
      leave_cpu(mark >= waking + rates[2] ? 1 : 0);
    } else {
      wake(users_[mark >= rates[0] ? 1 : 0]);
    }
    return 1 / total;
  }

  double first_class_finished() const { return static_cast<double>(users_[0].finished); }

 private:
  struct Users {
    int thinking;
    int room;  ///< Negative while jobs wait for memory.
    double wake_rate;
    double cpu_rate;
    double last_cycle;  ///< The chance that a job ends after a disk.
    int at_cpu = 0;
    std::int64_t finished = 0;
  };

  /// A ring of the classes of the jobs present.
  struct Disk {
    std::array<std::uint8_t, 16> line{};
    unsigned arrived = 0;
    unsigned served = 0;
  };

  static constexpr double disk_rate = 1 / 0.035;

  static void wake(Users& users) {
    --users.thinking;
    users.at_cpu += users.room-- > 0 ? 1 : 0;
  }

  void leave_cpu(std::uint8_t job_class) {
    --users_[job_class].at_cpu;
    const std::size_t chosen = random_.below(disks_.size());
    Disk& disk = disks_[chosen];
    busy_[busy_count_] = chosen;
    busy_count_ += disk.arrived == disk.served ? 1 : 0;
    disk.line[disk.arrived++ % disk.line.size()] = job_class;
  }

  void leave_disk(int place) {
    Disk& disk = disks_[busy_[place]];
    Users& users = users_[disk.line[disk.served++ % disk.line.size()]];
    const int emptied = disk.arrived == disk.served ? 1 : 0;
    busy_count_ -= emptied;
    busy_[place] = busy_[place + emptied * (busy_count_ - place)];
    const int ends = random_.fraction() < users.last_cycle ? 1 : 0;
    users.at_cpu += 1 - (users.room >= 0 ? ends : 0);
    users.room += ends;
    users.thinking += ends;
    users.finished += ends;
  }

  sim::Random random_{1, 0};
  std::array<Users, 2> users_ = {{{40, 9, 1 / 5.0, 1 / 0.01, 1 / 10.0}, {4, 3, 1 / 10.0, 1 / 0.1, 1 / 20.0}}};
  std::array<Disk, 4> disks_;
  std::array<std::size_t, 5> busy_{};  ///< The disks that have jobs, and a spare place.
  int busy_count_ = 0;
};

}  // namespace

Sample run_baseline(std::uint64_t events) {
  const auto started = std::chrono::steady_clock::now();
  Timesharing system;
  double clock = 0;
  for (std::uint64_t event = 0; event < events; ++event) clock += system.step();
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - started;
  return {.seconds = taken.count(),
          .events = static_cast<double>(events),
          .throughput = system.first_class_finished() / clock};
}

}  // namespace mcqn::benchmarks
