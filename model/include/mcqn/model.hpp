#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mcqn/distribution.hpp"
#include "mcqn/error.hpp"

namespace mcqn {

enum class Discipline { fcfs, ps, delay, lcfs_pr, lcfs, random, priority, priority_pr };
enum class Admission { fcfs, priority, first_fit };
enum class Routing { probability, round_robin, shortest_queue };

/// The names that model files use.
const char* name_of(Discipline discipline);
const char* name_of(Admission admission);

struct Station {
  std::string name;
  Discipline discipline = Discipline::fcfs;
  int servers = 1;
  std::vector<double> rates;    ///< The whole station's speed with 1, 2, ... jobs; the last holds on.
  std::optional<int> capacity;  ///< A job that finds this many present is lost.

  /// The seconds of work done each second with `jobs` present, from `rates`, `servers` or being a delay.
  double speed(long jobs) const;
};

/// The target of a branch that ends the job.
inline constexpr std::size_t done = std::numeric_limits<std::size_t>::max();

struct Branch {
  std::size_t target = done;  ///< An index into the class's nodes, or `done`.
  double probability = 1;     ///< Equal shares under round robin and shortest queue.
};

struct Route {
  std::vector<Branch> branches;
  Routing policy = Routing::probability;
};

/// One kind of visit that a class makes to a station.
struct Node {
  std::size_t station = 0;
  Distribution service;
  Route next;
  std::string label;  ///< Tells apart several nodes at one station.
};

/// The units of a region's capacity that a job takes, drawn once a job.
struct Size {
  std::vector<int> values = {1};
  std::vector<double> probabilities = {1.0};

  static Size fixed(int units) { return {{units}, {1.0}}; }
  static Size uniform(int low, int high);
  bool is_fixed() const { return values.size() == 1; }
  double mean() const;
  int largest() const;
};

struct JobClass {
  std::string name;
  double population = 0;                     ///< Closed classes. Few methods take a fraction.
  Distribution think = Deterministic{0};     ///< Closed classes; zero makes a batch class.
  std::optional<Distribution> interarrival;  ///< Makes the class open; an infinite mean is no arrivals.
  std::optional<int> max_population;         ///< Open classes: arrivals that find this many are lost.
  int priority = 0;
  Size size;
  Route start;
  std::vector<Node> nodes;

  bool is_open() const { return interarrival.has_value(); }
  bool is_batch() const { return !is_open() && think_time() == 0; }
  /// No users, or no arrivals.
  bool is_empty() const { return is_open() ? arrival_rate() == 0 : population == 0; }
  int users() const { return static_cast<int>(population); }
  double think_time() const { return mean(think); }
  double arrival_rate() const { return interarrival ? 1 / mean(*interarrival) : 0; }

  /// Adds a visit at the end of a fixed route, as the `demands` of a model file do.
  void append_visit(std::size_t station, Distribution service);
};

/// How a region treats one of the classes that it constrains.
struct RegionClass {
  std::size_t job_class = 0;
  std::optional<int> limit;  ///< The most jobs of the class inside.
  bool drop = false;         ///< A job that would have to wait is lost.
};

struct Region {
  std::string name;
  std::vector<std::size_t> stations;
  std::vector<RegionClass> classes;  ///< Classes that are not listed pass freely and are not counted.
  std::optional<int> capacity;       ///< Units, shared by the classes.
  Admission admission = Admission::fcfs;
  std::optional<int> waiting_room;

  bool contains(std::size_t station) const;
  /// Null if the region does not constrain the class.
  const RegionClass* find(std::size_t job_class) const;
};

/// A model as written: plain data, free to edit, and not yet checked.
struct ModelSpec {
  std::string name;
  std::vector<Station> stations;
  std::vector<JobClass> classes;
  std::vector<Region> regions;
};

/// What one job of a class asks of one station, over all its nodes there, if it is not lost.
struct StationDemand {
  std::size_t station = 0;
  double visits = 0;
  double demand = 0;  ///< Seconds of work.
};

struct FeatureCache;

/// A checked, immutable model with its visit ratios.
class Model {
 public:
  /// Throws InputError, naming the part at fault. Drops branches and sizes of probability zero, and
  /// sorts sizes and each region's stations and classes.
  explicit Model(ModelSpec spec);

  const ModelSpec& spec() const { return spec_; }
  const std::string& name() const { return spec_.name; }
  const std::vector<Station>& stations() const { return spec_.stations; }
  const std::vector<JobClass>& classes() const { return spec_.classes; }
  const std::vector<Region>& regions() const { return spec_.regions; }

  /// Mean visits a job to each node of the class; 0 for a node that no job reaches. Shortest-queue
  /// routing is counted as equal shares.
  const std::vector<double>& visits(std::size_t job_class) const { return visits_[job_class]; }

  /// The stations that the class visits, in the model's order.
  const std::vector<StationDemand>& demands(std::size_t job_class) const { return demands_[job_class]; }

  /// The mean times that a job asks the region for room; 0 if it is not constrained there.
  double entries(std::size_t job_class, std::size_t region) const;

  /// Whether a full station, waiting room or `max_population` may turn away jobs of the class.
  bool may_lose(std::size_t job_class) const;

  bool has_fractional_population() const;

 private:
  friend struct FeatureCache;

  ModelSpec spec_;
  std::vector<std::vector<double>> visits_;
  std::vector<std::vector<StationDemand>> demands_;
  std::shared_ptr<FeatureCache> features_;
};

}  // namespace mcqn
