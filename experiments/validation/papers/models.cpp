#include "experiments/validation/papers/models.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mcqn/read.hpp"
#include "model/core/sauer_case.hpp"

namespace mcqn::papers {
namespace {

std::vector<Station> shared_stations(int count) {
  std::vector<Station> stations;
  for (int k = 1; k <= count; ++k) stations.push_back({fmt::format("s{}", k), Discipline::ps});
  return stations;
}

/// Limits the last class on all the stations that it visits.
void add_window(ModelSpec& spec, int window) {
  Region region{"window_" + spec.classes.back().name, {}, {{spec.classes.size() - 1, window}}};
  for (const Node& node : spec.classes.back().nodes) region.stations.push_back(node.station);
  spec.regions.push_back(region);
}

Size geometric_sizes(int low, int high, double ratio) {
  Size sizes = Size::uniform(low, high);
  const double first = (1 - ratio) / (1 - std::pow(ratio, high - low + 1));
  for (int i = 0; i <= high - low; ++i) sizes.probabilities[i] = first * std::pow(ratio, i);
  return sizes;
}

}  // namespace

Model central_subsystem(int editing, int computing) {
  ModelSpec spec = sauer_case(fmt::format("N={}/{}", editing, computing)).spec();
  spec.name += " batch";
  for (JobClass& jobs : spec.classes) jobs.think = Deterministic{0};
  return Model(spec);
}

Model window_network(int chains, int channels, Arrivals arrivals, int window) {
  constexpr std::size_t hops = 3;
  constexpr int users = 10;
  const bool is_open = arrivals == Arrivals::poisson;
  ModelSpec spec{fmt::format("{} {} chains, {} channels, window {}", chains, is_open ? "open" : "closed",
                             channels, window),
                 shared_stations(channels)};
  sim::Random random(1, 0);
  std::vector<double> work(channels);
  for (int r = 1; r <= chains; ++r) {
    JobClass& jobs = spec.classes.emplace_back(JobClass{.name = fmt::format("c{}", r)});
    while (jobs.nodes.size() < std::min(hops, work.size())) {
      const std::size_t k = random.below(work.size());
      if (std::any_of(jobs.nodes.begin(), jobs.nodes.end(), [k](const Node& n) { return n.station == k; }))
        continue;
      const double demand = 0.5 + 0.5 * random.fraction();
      jobs.append_visit(k, Exponential{demand});
      work[k] += demand;
    }
    add_window(spec, window);
  }
  const double gap = *std::max_element(work.begin(), work.end()) / 0.6;
  for (JobClass& jobs : spec.classes) {
    if (is_open) {
      jobs.interarrival = Exponential{gap};
    } else {
      jobs.population = users;
      jobs.think = Exponential{users * gap};
    }
  }
  return Model(spec);
}

Model four_chains(const std::array<double, 4>& arrival_rates, int window) {
  ModelSpec spec{fmt::format("four chains, window {}, equal demands", window), shared_stations(5)};
  for (const double rate : arrival_rates) {
    JobClass jobs{.name = fmt::format("c{}", spec.classes.size() + 1), .interarrival = Exponential{1 / rate}};
    for (std::size_t k = 0; k < spec.stations.size(); ++k) jobs.append_visit(k, Exponential{0.5});
    spec.classes.push_back(jobs);
    add_window(spec, window);
  }
  return Model(spec);
}

study::Family random_chains(bool is_heavy) {
  constexpr const char* specs[] = {
#include "thomasian_specs.inc"
  };
  return {parse_document(specs[is_heavy ? 1 : 0], "thomasian").require("family"), "thomasian"};
}

Model terminal_system(int users) {
  return parse_model(fmt::format(R"(
name: {0} terminals
stations: {{cpu: {{discipline: ps}}}}
classes: {{users: {{population: {0}, think: 3, demands: {{cpu: 0.2}}}}}})",
                                 users));
}

Model apl_and_ims(double speed) {
  return parse_model(fmt::format(R"(
name: APL and IMS at {} MIPS
stations: {{cpu: {{discipline: priority-pr}}}}
classes:
  apl: {{population: 15, think: 1, priority: 1, demands: {{cpu: {}}}}}
  ims: {{population: 5, think: 15, demands: {{cpu: {}}}}})",
                                 speed, 0.01 / speed, 0.2 / speed));
}

Model central_server(int jobs) {
  // A job of 0.1 million instructions reads the drum every 0.005 and the disk every 0.01, at 0.75 MIPS.
  return parse_model(fmt::format(R"(
name: central server with {0} jobs
stations: {{cpu: {{}}, drum: {{}}, disk: {{}}}}
classes:
  jobs:
    population: {0}
    service: {{cpu: {1}, drum: 0.03, disk: 0.1}}
    routing: {{start: cpu, cpu: {{done: 1/31, drum: 20/31, disk: 10/31}}, drum: cpu, disk: cpu}})",
                                 jobs, 0.1 / 31 / 0.75));
}

Model storage_queue(const Size& sizes, int blocks, Arrivals arrivals, int jobs, double rate) {
  JobClass programs{.name = "programs", .size = sizes};
  if (arrivals == Arrivals::poisson) {
    programs.interarrival = Exponential{1 / rate};
    programs.max_population = jobs;
  } else {
    programs.population = jobs;
    programs.think = Exponential{1 / rate};
  }
  programs.append_visit(0, Exponential{1});
  return Model({fmt::format("{} blocks, mean size {:g}, {} {}, rate {:g}", blocks, sizes.mean(), jobs,
                            programs.is_open() ? "places" : "sources", rate),
                {{"cpu", Discipline::delay}},
                {programs},
                {{"memory", {0}, {{0}}, blocks}}});
}

Size univac_stand_in() {
  double low = 0.5;
  double high = 0.999;
  for (int halving = 0; halving < 40; ++halving) {
    const double ratio = (low + high) / 2;
    (geometric_sizes(4, 150, ratio).mean() < 29 ? low : high) = ratio;
  }
  return geometric_sizes(4, 150, low);
}

}  // namespace mcqn::papers
