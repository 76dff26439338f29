#include "tests/crosscheck/admission_families.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>

#include "experiments/study/family_anselmi.hpp"
#include "mcqn/solve.hpp"
#include "model/sauer_case.hpp"

namespace mcqn::test {
namespace {

class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_(seed) {}

  /// Two to four queues in one region, and closed classes that offer 60% to 150% of what it can serve.
  Model one_region(const std::string& family) {
    const int classes = between(family == "open" || family == "sizes" ? 1 : 2, 3);
    add_stations(between(2, 4), family == "fcfs" ? Discipline::fcfs : Discipline::ps);
    add_classes(classes, 2, 25);
    Region& region = add_region(0, spec_.stations.size(), between(2, 10));
    if (family == "limits") {
      for (RegionClass& member : region.classes) member.limit = between(1, 5);
      if (between(0, 1) == 0) region.capacity.reset();
    } else if (family == "priority") {
      region.admission = Admission::priority;
    } else if (family == "sizes") {
      region.capacity = between(8, 24);
      for (JobClass& jobs : spec_.classes) {
        jobs.size = between(0, 1) == 0 ? Size::fixed(between(1, 6)) : Size::uniform(1, between(2, 8));
      }
    }
    return family == "open" ? loaded(between(1, classes), real(0.4, 0.85)) : loaded(0, real(0.6, 1.5));
  }

  /// A thread pool around web and database servers, with a connection pool around the latter.
  Model pools() {
    add_stations(4, Discipline::ps);
    spec_.stations[0].servers = between(1, 8);
    spec_.stations[1].discipline = Discipline::delay;
    spec_.stations[2].servers = between(1, 4);
    add_classes(between(1, 3), 5, 60);
    for (JobClass& jobs : spec_.classes) {
      const double again = real(0, 0.8);
      jobs.nodes[3].next = {{{0, again}, {done, 1 - again}}};
    }
    const int threads = between(4, 24);
    add_region(0, 4, threads);
    add_region(2, 4, between(1, threads / 2));
    return between(0, 1) == 0 ? loaded(between(1, 3), real(0.4, 0.85)) : loaded(0, real(0.6, 1.5));
  }

  /// Too many classes to count one by one, each with a limit of its own.
  Model many_limits() {
    add_stations(between(3, 8), Discipline::ps);
    add_classes(between(8, 16), 4, 25);
    Region& region = add_region(0, spec_.stations.size(), 1);
    region.capacity.reset();
    for (RegionClass& member : region.classes) member.limit = between(1, 4);
    return loaded(0, real(0.6, 1.5));
  }

  /// One class of random size at one station whose speed rises with the jobs loaded.
  Model storage() {
    add_stations(1, Discipline::ps);
    spec_.stations[0].servers = between(2, 8);
    add_classes(1, 10, 40);
    const int largest = between(10, 100);
    spec_.classes[0].size = Size::uniform(1, largest);
    add_region(0, 1, between(largest, 4 * largest));
    return loaded(0, real(0.6, 1.5));
  }

  /// No region, and too many classes for exact mean value analysis.
  Model separable() {
    add_stations(between(3, 8), Discipline::ps);
    spec_.stations[0].servers = between(1, 4);
    add_classes(between(8, 16), 4, 25);
    return loaded(0, real(0.6, 1.5));
  }

  /// No region, and one station that serves by priority.
  Model ranked() {
    add_stations(between(1, 4), Discipline::ps);
    spec_.stations[0].discipline = between(0, 1) == 0 ? Discipline::priority : Discipline::priority_pr;
    add_classes(between(2, 3), 2, 25);
    return between(0, 1) == 0 ? loaded(3, real(0.4, 0.85)) : loaded(0, real(0.6, 1.2));
  }

  /// Eight regions of seven queues and eight more queues, with 1,000 users in 32 classes.
  Model large() {
    add_stations(64, Discipline::ps);
    add_classes(32, 1, 1);
    for (int user = 32; user < 1000; ++user) ++spec_.classes[between(0, between(0, 31))].population;
    for (std::size_t r = 0; r < 8; ++r) add_region(8 * r, 8 * r + 7, between(4, 40));
    return loaded(0, real(0.6, 1.5));
  }

 private:
  int between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }
  double real(double low, double high) {
    return low + (high - low) * static_cast<double>(random_() >> 11) * 0x1p-53;
  }

  void add_stations(int count, Discipline discipline) {
    for (int k = 0; k < count; ++k) spec_.stations.push_back({"s" + std::to_string(k), discipline});
  }

  void add_classes(int count, int fewest_users, int most_users) {
    for (int c = 0; c < count; ++c) {
      JobClass& jobs = spec_.classes.emplace_back(JobClass{"c" + std::to_string(c)});
      jobs.population = between(fewest_users, most_users);
      jobs.priority = c;
      const double weight = std::pow(5, real(0, 1));
      for (std::size_t k = 0; k < spec_.stations.size(); ++k)
        jobs.append_visit(k, Exponential{weight * real(0.1, 1)});
    }
  }

  Region& add_region(std::size_t first, std::size_t end, int capacity) {
    Region& region = spec_.regions.emplace_back(Region{"r" + std::to_string(spec_.regions.size())});
    region.stations.resize(end - first);
    std::iota(region.stations.begin(), region.stations.end(), first);
    for (std::size_t c = 0; c < spec_.classes.size(); ++c) region.classes.push_back({c});
    region.capacity = capacity;
    return region;
  }

  /// Sets think times and arrival rates to `load` times the throughputs without thinking or
  /// priorities. The first `open` classes become open.
  Model loaded(int open, double load) {
    ModelSpec busy = spec_;
    for (JobClass& jobs : busy.classes) jobs.priority = 0;
    const Result most = solve(Model(busy), "admission-merged");
    for (std::size_t c = 0; c < spec_.classes.size(); ++c) {
      JobClass& jobs = spec_.classes[c];
      const double rate = load * most.classes[c].throughput->value;
      if (static_cast<int>(c) < open) {
        jobs.population = 0;
        jobs.interarrival = Exponential{1 / rate};
      } else {
        jobs.think = Exponential{jobs.population / rate};
      }
    }
    return Model(spec_);
  }

  std::mt19937_64 random_;
  ModelSpec spec_;
};

}  // namespace

const std::vector<std::string>& admission_families() {
  static const std::vector<std::string> names = {"papers",  "anselmi",     "limits", "priority", "sizes",
                                                 "open",    "pools",       "fcfs",   "ranked",   "separable",
                                                 "storage", "many-limits", "large"};
  return names;
}

Model admission_model(const std::string& family, std::uint64_t seed) {
  if (family == "papers") return sauer_case(published_cases().at(seed % 54));
  if (family == "anselmi") return Model(draw_model(AnselmiFamily(), seed));
  Generator generator(seed);
  if (family == "many-limits") return generator.many_limits();
  if (family == "separable") return generator.separable();
  if (family == "ranked") return generator.ranked();
  if (family == "storage") return generator.storage();
  return family == "pools"   ? generator.pools()
         : family == "large" ? generator.large()
                             : generator.one_region(family);
}

std::vector<std::string> published_cases() {
  struct Row {
    const char* users;
    std::vector<std::string> limits, capacities, disks, pairs;
  };
  const std::vector<Row> rows = {
      {"N=20/2", {"1/1", "3/1", "4/2"}, {"2", "4", "6"}, {"2", "4", "6"}, {"1/1", "2/2", "3/3"}},
      {"N=30/3", {"2/1", "5/1", "7/2"}, {"3", "6", "9"}, {"2", "6", "10"}, {"1/1", "3/3", "5/5"}},
      {"N=40/4", {"5/1", "9/3", "14/4"}, {"6", "12", "18"}, {"6", "12", "18"}, {"3/3", "6/6", "9/9"}}};
  std::vector<std::string> names;
  for (const Row& row : rows) {
    for (std::size_t i = 0; i < 3; ++i) {
      const std::string shared = " capacity=" + row.capacities[i];
      for (const std::string& rule : {" limits=" + row.limits[i], shared + " fcfs", shared + " priority1",
                                      shared + " priority2", " B=" + row.disks[i], " B=" + row.pairs[i]}) {
        names.push_back(row.users + rule);
      }
    }
  }
  return names;
}

}  // namespace mcqn::test
