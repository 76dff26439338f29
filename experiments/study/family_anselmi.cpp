#include "experiments/study/family_anselmi.hpp"

#include <algorithm>
#include <random>
#include <string>

#include "mcqn/error.hpp"

namespace mcqn {
namespace {

/// The standard fixes this engine's output but not that of its distributions.
class Draws {
 public:
  explicit Draws(std::uint64_t seed) : engine_(seed) {}

  int whole(int low, int high) {
    return low + static_cast<int>(engine_() % static_cast<std::uint64_t>(high - low + 1));
  }
  double real(AnselmiFamily::Range range) {
    return range.low + (range.high - range.low) * static_cast<double>(engine_() >> 11) * 0x1p-53;
  }

 private:
  std::mt19937_64 engine_;
};

void check(const AnselmiFamily& family) {
  const auto positive = [](AnselmiFamily::Range range) { return 0 < range.low && range.low <= range.high; };
  if (!positive(family.service_rate) || !positive(family.visits) || !positive(family.think)) {
    throw InputError("rates, visits and think times need ranges of positive numbers, the lower first");
  }
  if (family.fewest_regions < 0 || family.fewest_regions > family.most_regions ||
      family.queues < std::max(family.most_regions, 1)) {
    throw InputError("the range of regions must lie between 0 and the number of queues");
  }
  const auto sound = [](const AnselmiFamily::Scale& scale) {
    return scale.classes >= 1 && scale.most_capacity >= 1 && scale.most_users >= (scale.classes == 1 ? 2 : 1);
  };
  if (family.scales.empty() || !std::all_of(family.scales.begin(), family.scales.end(), sound)) {
    throw InputError("each scale needs a class, a capacity of at least 1 and room for two users");
  }
}

/// The region of each queue, with `regions` for none. It is sorted, so a route passes each region once.
std::vector<int> draw_owners(int queues, int regions, Draws& draws) {
  std::vector<int> owners(queues);
  for (int k = 0; k < queues; ++k) owners[k] = k < regions ? k : draws.whole(0, regions);
  std::sort(owners.begin(), owners.end());
  return owners;
}

}  // namespace

ModelSpec draw_model(const AnselmiFamily& family, std::uint64_t seed) {
  check(family);
  Draws draws(seed);
  const AnselmiFamily::Scale scale =
      family.scales[draws.whole(0, static_cast<int>(family.scales.size()) - 1)];
  const int regions = draws.whole(family.fewest_regions, family.most_regions);
  const std::vector<int> owners = draw_owners(family.queues, regions, draws);

  ModelSpec spec{"Anselmi's family, seed " + std::to_string(seed)};
  for (int k = 1; k <= family.queues; ++k)
    spec.stations.push_back({"queue" + std::to_string(k), Discipline::ps});
  for (int c = 1; c <= scale.classes; ++c) {
    JobClass& jobs = spec.classes.emplace_back(JobClass{"class" + std::to_string(c)});
    jobs.think = Exponential{draws.real(family.think)};
    for (std::size_t k = 0; k < spec.stations.size(); ++k) {
      const double visits = draws.real(family.visits);
      jobs.append_visit(k, Exponential{visits / draws.real(family.service_rate)});
    }
  }
  int users = 0;
  while (users < 2) {
    users = 0;
    for (JobClass& jobs : spec.classes) {
      jobs.population = draws.whole(1, scale.most_users);
      users += jobs.users();
    }
  }
  for (int r = 0; r < regions; ++r) {
    Region& region = spec.regions.emplace_back(Region{"region" + std::to_string(r + 1)});
    for (std::size_t k = 0; k < owners.size(); ++k) {
      if (owners[k] == r) region.stations.push_back(k);
    }
    for (std::size_t c = 0; c < spec.classes.size(); ++c) region.classes.push_back({c});
    region.capacity = draws.whole(1, std::min(scale.most_capacity, users - 1));
  }
  return spec;
}

}  // namespace mcqn
