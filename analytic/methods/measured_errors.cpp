#include "analytic/methods/measured_errors.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <string_view>

#include "analytic/kernels/features.hpp"

namespace mcqn::analytic {
namespace {

/// Percent errors in class response times. docs/admission.md gives the command that measures them.
struct Measurement {
  std::string_view method;
  std::string_view family;
  double mean = 0;
  double worst = 0;
};

// clang-format off
constexpr std::array<Measurement, 22> measurements = {{
    {"admission", "anselmi", 1.0, 128},
    {"admission-merged", "anselmi", 2.3, 31},
    {"admission", "limits", 1.5, 14},
    {"admission-merged", "limits", 9.5, 109},
    {"admission", "priority", 1.6, 18},
    {"admission-merged", "priority", 4.4, 31},
    {"admission", "sizes", 1.6, 12},
    {"admission-merged", "sizes", 4.2, 23},
    {"admission", "open", 1.8, 11},
    {"admission-merged", "open", 5.3, 25},
    {"admission", "pools", 1.6, 18},
    {"admission-merged", "pools", 5.4, 37},
    {"admission", "fcfs", 4.8, 22},
    {"admission-merged", "fcfs", 5.9, 23},
    {"admission-merged", "ranked", 2.4, 14},
    {"admission-merged", "separable", 1.4, 5},
    {"linearizer", "separable", 0.9, 6},
    {"admission", "storage", 4.6, 21},
    {"admission-merged", "storage", 5.7, 22},
    {"bryant", "storage", 0.5, 2},
    {"admission-merged", "many-limits", 2.9, 19},
    {"admission-merged", "large", 3.7, 13},
}};
// clang-format on

struct Family {
  std::string_view name;
  const char* description;
};

bool has_priority_station(const Model& model) {
  for (std::size_t k = 0; k < model.stations().size(); ++k) {
    if (ranks_classes(model, k)) return true;
  }
  return false;
}

/// The regions that can fill.
struct Traits {
  bool limits = false, random_sizes = false, priority = false, nested = false;

  explicit Traits(const Model& model) {
    const std::vector<Constraint> constraints = constraints_of(model);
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

Family family_of(const Model& model, bool many_classes) {
  const Traits traits(model);
  const std::vector<JobClass>& classes = model.classes();
  if (has_priority_station(model)) return {"ranked", "a station that serves by priority"};
  if (order_of_service_matters(model))
    return {"fcfs", "unequal service times at first-come-first-served queues"};
  if (binding_region(model) == nullptr) return {"separable", "no regions"};
  if (traits.random_sizes && classes.size() == 1) return {"storage", "one class of random size"};
  if (traits.random_sizes) return {"sizes", "jobs of several sizes"};
  if (traits.nested) return {"pools", "nested pools"};
  if (traits.priority) return {"priority", "admission by priority"};
  if (traits.limits)
    return many_classes ? Family{"many-limits", "many classes with limits"}
                        : Family{"limits", "class limits"};
  if (std::any_of(classes.begin(), classes.end(), [](const JobClass& jobs) { return jobs.is_open(); })) {
    return {"open", "open classes"};
  }
  return many_classes ? Family{"large", "32 classes and 8 regions"}
                      : Family{"anselmi", "closed classes and shared capacity"};
}

}  // namespace

bool order_of_service_matters(const Model& model) {
  const std::vector<std::string> departures = product_form_departures(model);
  return has_priority_station(model) || std::any_of(departures.begin(), departures.end(), is_about_service);
}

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
