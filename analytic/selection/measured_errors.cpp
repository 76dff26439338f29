#include "analytic/selection/measured_errors.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "analytic/core/departures.hpp"

namespace mcqn::analytic {
namespace {

// clang-format off
constexpr std::array<Measurement, 27> measurements = {{
    {"admission", "anselmi", 1.0, 26},
    {"admission-merged", "anselmi", 2.3, 30},
    {"admission", "limits", 1.2, 15},
    {"admission-merged", "limits", 6.5, 59},
    {"admission", "priority", 1.4, 24},
    {"admission-merged", "priority", 3.8, 58},
    {"admission", "sizes", 2.0, 13},
    {"admission-merged", "sizes", 4.1, 39},
    {"admission", "open", 1.9, 13},
    {"admission-merged", "open", 7.9, 35},
    {"admission", "pools", 1.7, 13},
    {"admission-merged", "pools", 5.3, 61},
    {"admission", "fcfs", 4.6, 33},
    {"admission-merged", "fcfs", 5.9, 37},
    {"admission-merged", "ranked", 2.1, 18},
    {"admission-merged", "separable", 1.3, 5},
    {"linearizer", "separable", 1.0, 7},
    {"schweitzer", "separable", 5.7, 21},
    {"admission", "storage", 4.9, 21},
    {"admission-merged", "storage", 5.9, 36},
    {"bryant", "storage", 0.6, 2},
    {"admission-merged", "many-limits", 3.3, 28},
    {"admission-merged", "large", 3.3, 9},
    {"admission", "windows", 1.9, 15},
    {"admission-merged", "windows", 2.9, 15},
    {"admission", "mixed", 6.8, 365},
    {"admission-merged", "mixed", 7.2, 365},
}};
// clang-format on

struct Family {
  std::string_view name;
  const char* description;
};

bool has_priority_station(const Model& model) {
  return uses(model, Feature::ranked_service) || uses(model, Feature::ranked_preemption);
}

/// The regions that can fill.
struct Traits {
  bool limits = false, random_sizes = false, priority = false, nested = false;

  explicit Traits(const Model& model) {
    const std::vector<Constraint>& constraints = constraints_of(model);
    std::vector<bool> enclosed(model.stations().size());
    for (std::size_t r = 0; r < constraints.size(); ++r) {
      if (!constraints[r].binds()) continue;
      const Region& region = model.regions()[r];
      const auto limited = [](const RegionClass& member) { return member.limit.has_value(); };
      limits = limits || std::any_of(region.classes.begin(), region.classes.end(), limited);
      random_sizes = random_sizes || constraints[r].random_sizes;
      priority = priority || (constraints[r].shared && region.admission == Admission::priority);
      for (const std::size_t k : region.stations) nested = nested || enclosed[k];
      for (const std::size_t k : region.stations) enclosed[k] = true;
    }
  }
};

bool has_partial_overlap(const Model& model) {
  for (const Region& a : model.regions()) {
    for (const Region& b : model.regions()) {
      const auto shared = static_cast<std::size_t>(
          std::count_if(a.stations.begin(), a.stations.end(), [&](std::size_t k) { return b.contains(k); }));
      if (shared > 0 && shared < std::min(a.stations.size(), b.stations.size())) return true;
    }
  }
  return false;
}

Family family_of(const Model& model, bool many_classes) {
  if (has_partial_overlap(model)) return {"unmeasured", ""};
  const Traits traits(model);
  const std::vector<JobClass>& classes = model.classes();
  const int difficulties =
      order_of_service_matters(model) + traits.random_sizes + traits.nested + traits.priority + traits.limits;
  if (difficulties > 1 || (has_priority_station(model) && uses(model, Feature::full_regions)))
    return {"mixed", "several difficulties at once"};
  if (has_priority_station(model)) return {"ranked", "a station that serves by priority"};
  if (order_of_service_matters(model))
    return {"fcfs", "unequal service times at first-come-first-served queues"};
  if (!uses(model, Feature::full_regions)) return {"separable", "no regions"};
  if (traits.random_sizes && classes.size() == 1) return {"storage", "one class of random size"};
  if (traits.random_sizes) return {"sizes", "jobs of several sizes"};
  if (traits.nested) return {"pools", "nested pools"};
  if (traits.priority) return {"priority", "admission by priority"};
  const bool has_open_class =
      std::any_of(classes.begin(), classes.end(), [](const JobClass& jobs) { return jobs.is_open(); });
  if (traits.limits && has_open_class) return {"windows", "open classes with limits"};
  if (traits.limits)
    return many_classes ? Family{"many-limits", "many classes with limits"}
                        : Family{"limits", "class limits"};
  if (has_open_class) return {"open", "open classes"};
  return many_classes ? Family{"large", "32 classes and 8 regions"}
                      : Family{"anselmi", "closed classes and shared capacity"};
}

}  // namespace

bool order_of_service_matters(const Model& model) {
  return has_priority_station(model) || uses(model, Feature::unequal_service) ||
         uses(model, Feature::general_service);
}

std::span<const Measurement> measured_errors() { return measurements; }

std::string measured_error(const Model& model, const Result& result) {
  const auto resolved = result.details.find("resolved");
  const bool merged = resolved != result.details.end() && resolved->second == 0;
  const std::string_view method = merged ? std::string_view("admission-merged") : result.chosen;
  const Family family = family_of(model, merged && populated_classes(model).size() > 4);
  for (const Measurement& measured : measurements) {
    if (measured.method != method || measured.family != family.name) continue;
    return fmt::format(
        "on random models with {}, its response times were off by {}% on average and {}% at worst",
        family.description, measured.mean, measured.worst);
  }
  return "its error on such models has not been measured, so check it with 'compare'";
}

}  // namespace mcqn::analytic
