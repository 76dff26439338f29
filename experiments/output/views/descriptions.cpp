#include "experiments/output/views/descriptions.hpp"

#include <fmt/format.h>

#include "model/support/words.hpp"

namespace mcqn {

std::string describe_rules(const Model& model, const Region& region) {
  std::vector<std::string> rules;
  if (region.capacity)
    rules.push_back(fmt::format("capacity {}, {}", *region.capacity, name_of(region.admission)));
  std::vector<std::string> members;
  for (const RegionClass& member : region.classes) {
    const std::string& name = members.emplace_back(model.classes()[member.job_class].name);
    if (member.limit) rules.push_back(fmt::format("{} ≤ {}", name, *member.limit));
    if (member.drop) rules.push_back("drops " + name);
  }
  if (region.waiting_room) rules.push_back(fmt::format("waiting room {}", *region.waiting_room));
  if (members.size() < model.classes().size()) rules.push_back("only for " + join(members, " and "));
  return rules.empty() ? "no limit" : join(rules, ", ");
}

std::string describe_station(const Station& station) {
  std::string text = name_of(station.discipline);
  if (station.servers > 1) text += fmt::format(", {} servers", station.servers);
  if (!station.rates.empty()) text += ", rates";
  if (station.capacity) text += fmt::format(", holds {}", *station.capacity);
  return text;
}

std::string describe_source(const JobClass& jobs) {
  if (jobs.is_batch())
    return fmt::format("{} batch {}", jobs.population, jobs.population == 1 ? "job" : "jobs");
  if (!jobs.is_open())
    return fmt::format("{} {}, think {:.4g} s", jobs.population, jobs.population == 1 ? "user" : "users",
                       jobs.think_time());
  return fmt::format("{:.4g} arrivals/s", jobs.arrival_rate()) +
         (jobs.max_population ? fmt::format(", at most {}", *jobs.max_population) : "");
}

}  // namespace mcqn
