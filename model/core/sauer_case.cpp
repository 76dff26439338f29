#include "model/core/sauer_case.hpp"

#include <cstdio>
#include <string>

#include "mcqn/error.hpp"

namespace mcqn {
namespace {

constexpr std::size_t disks = 4;

JobClass users(const char* name, int population, double think, double cpu_time, double cycles) {
  JobClass jobs{.name = name, .population = static_cast<double>(population), .think = Exponential{think}};
  jobs.start = {{{0, 1}}};
  jobs.nodes.push_back({0, Exponential{cpu_time}});
  for (std::size_t disk = 1; disk <= disks; ++disk) {
    jobs.nodes[0].next.branches.push_back({disk, 1.0 / disks});
    jobs.nodes.push_back({disk, Exponential{0.035}, {{{0, 1 - 1 / cycles}, {done, 1 / cycles}}}});
  }
  return jobs;
}

bool add_regions(ModelSpec& spec, const std::string& constraint) {
  const char* text = constraint.c_str();
  int first = 0;
  int second = 0;
  if (std::sscanf(text, " limits=%9d/%9d", &first, &second) == 2) {
    spec.regions = {{"memory", {0, 1, 2, 3, 4}, {{0, first}, {1, second}}}};
  } else if (const int found = std::sscanf(text, " capacity=%9d priority%1d", &first, &second); found >= 1) {
    if (found == 2) spec.classes[second == 1 ? 0 : 1].priority = 1;
    spec.regions = {
        {"memory", {0, 1, 2, 3, 4}, {{0}, {1}}, first, found == 2 ? Admission::priority : Admission::fcfs}};
  } else if (const int groups = std::sscanf(text, " B=%9d/%9d", &first, &second); groups == 2) {
    spec.regions = {{"disks12", {1, 2}, {{0}, {1}}, first}, {"disks34", {3, 4}, {{0}, {1}}, second}};
  } else if (groups == 1) {
    spec.regions = {{"disks", {1, 2, 3, 4}, {{0}, {1}}, first}};
  }
  return constraint.empty() || !spec.regions.empty();
}

}  // namespace

Model sauer_case(std::string_view name) {
  ModelSpec spec{std::string(name), {{"cpu", Discipline::ps}, {"disk1"}, {"disk2"}, {"disk3"}, {"disk4"}}};
  int editing = 0;
  int computing = 0;
  int length = 0;
  const bool has_users = std::sscanf(spec.name.c_str(), "N=%9d/%9d%n", &editing, &computing, &length) == 2;
  spec.classes = {users("editing", editing, 5, 0.01, 10), users("computing", computing, 10, 0.1, 20)};
  if (!has_users || !add_regions(spec, spec.name.substr(length))) {
    throw InputError("'" + spec.name + "' is not a case of Sauer's model, such as 'N=30/3 limits=5/1'");
  }
  return Model(std::move(spec));
}

}  // namespace mcqn
