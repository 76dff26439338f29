#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/formats/jmt/jsim_network.hpp"

namespace mcqn::jmt {
namespace {

/// A region's terms for one JMT class. It has two budgets, of weight and of memory; a negative limit is none.
struct Terms {
  double weight = 1;
  double memory = 1;
  double most_weight = -1;
  double most_memory = -1;
  bool drops = false;
  int priority = 0;

  bool operator==(const Terms&) const = default;
};

class RegionReader {
 public:
  RegionReader(const JsimNetwork& network, Element element, Translation& translation)
      : network_(network),
        file_(network.file),
        element_(element),
        translation_(translation),
        region_{element.attribute("name").value()} {}

  /// Empty if no job comes.
  std::optional<Region> read(const std::map<std::size_t, std::size_t>& station_of) {
    file_.allow(element_, {"regionNode", "globalConstraint", "globalMemoryConstraint", "classConstraint",
                           "classMemoryConstraint", "dropRules", "classWeight", "classSize",
                           "classSoftDeadline", "classSoftDeadlines", "classDueDate"});
    for (const Element part : element_.children()) {
      if (!part.attribute("jobClass").empty()) network_.class_named(part, part.attribute("jobClass").value());
    }
    for (const Element part : element_.children("regionNode")) {
      const std::size_t node = network_.node_named(part, part.attribute("nodeName").value());
      if (station_of.contains(node)) region_.stations.push_back(station_of.at(node));
    }
    for (std::size_t c = 0; c < translation_.origins.size(); ++c) add_member(c);
    if (region_.classes.empty()) return std::nullopt;
    set_capacity();
    const auto has_limit = [](const RegionClass& member) { return member.limit.has_value(); };
    if (region_.capacity || std::any_of(region_.classes.begin(), region_.classes.end(), has_limit))
      check_rounds();
    return region_;
  }

 private:
  Terms terms_of(std::size_t c) const {
    const UserClass& user = network_.classes[c];
    const auto entry = [&](const char* tag) {
      return element_.find_child_by_attribute(tag, "jobClass", user.name.c_str());
    };
    return {file_.number_in(entry("classWeight"), "weight", 1),
            file_.number_in(entry("classSize"), "size", 1),
            file_.number_in(entry("classConstraint"), "maxJobsPerClass", -1),
            file_.number_in(entry("classMemoryConstraint"), "maxMemoryPerClass", -1),
            element_.child("dropRules").empty() ? user.is_open
                                                : entry("dropRules").attribute("dropThisClass").as_bool(),
            user.priority};
  }

  int how_many(double budget, double each) const {
    return file_.whole(element_, std::min(2e9, std::floor(budget / each + 1e-9)));
  }

  void add_member(std::size_t c) {
    const JobClass& jobs = translation_.spec.classes[c];
    std::optional<Terms> terms;
    for (std::size_t n = 0; n < jobs.nodes.size(); ++n) {
      if (!region_.contains(jobs.nodes[n].station)) continue;
      const Terms own = terms_of(translation_.places[c][n].user_class);
      const bool limited = own.most_weight >= 0 || own.most_memory >= 0;
      if ((terms && own != *terms) || own.priority != jobs.priority ||
          (limited && translation_.switches_class)) {
        file_.refuse(element_, "class switching with a region that treats classes differently");
      }
      terms = own;
    }
    if (!terms) return;
    if (terms->weight <= 0 || terms->memory <= 0)
      file_.refuse(element_, "a weight or size that is not positive");
    RegionClass member{c, {}, terms->drops};
    if (terms->most_weight >= 0) member.limit = how_many(terms->most_weight, terms->weight);
    if (terms->most_memory >= 0)
      member.limit =
          std::min(member.limit.value_or(2'000'000'000), how_many(terms->most_memory, terms->memory));
    region_.classes.push_back(member);
    terms_.push_back(*terms);
  }

  template <class Part>
  bool differ_in(Part Terms::* part) const {
    return std::any_of(terms_.begin(), terms_.end(),
                       [&](const Terms& terms) { return terms.*part != terms_[0].*part; });
  }

  void set_capacity() {
    const double weight = file_.number_in(element_.child("globalConstraint"), "maxJobs", -1);
    const double memory = file_.number_in(element_.child("globalMemoryConstraint"), "maxMemory", -1);
    if (differ_in(&Terms::priority)) region_.admission = Admission::priority;
    for (const auto& [budget, part] :
         {std::pair(weight, &Terms::weight), std::pair(memory, &Terms::memory)}) {
      if (budget < 0) continue;
      if (!differ_in(part)) {
        region_.capacity =
            std::min(region_.capacity.value_or(2'000'000'000), how_many(budget, terms_[0].*part));
      } else if (weight >= 0 && memory >= 0) {
        file_.refuse(element_, "a region that limits both weight and memory, with unequal jobs");
      } else {
        set_sizes(budget, part);
      }
    }
  }

  /// JMT lets a job that fits pass those that do not.
  void set_sizes(double budget, double Terms::* part) {
    const bool waits =
        std::any_of(terms_.begin(), terms_.end(), [](const Terms& terms) { return !terms.drops; });
    if (waits && differ_in(&Terms::priority))
      file_.refuse(element_, "a region whose waiting jobs differ in both size and priority");
    if (!element_.next_sibling("blockingRegion").empty() ||
        !element_.previous_sibling("blockingRegion").empty()) {
      file_.refuse(element_, "unequal weights or sizes in a model with several regions");
    }
    for (std::size_t i = 0; i < terms_.size(); ++i) {
      if (terms_[i].*part != std::floor(terms_[i].*part))
        file_.refuse(element_, "unequal weights or sizes that are not whole numbers");
      translation_.spec.classes[region_.classes[i].job_class].size =
          Size::fixed(file_.whole(element_, terms_[i].*part));
    }
    region_.capacity = how_many(budget, 1);
    region_.admission = Admission::first_fit;
    if (!waits) return;
    translation_.notes.push_back(
        fmt::format("region '{}' admits every waiting job that fits, as JMT did in 2013; by 2022 it admits "
                    "one for each departure",
                    region_.name));
  }

  /// Our job gives its room back when it ends, so a round may not end and begin inside.
  void check_rounds() const {
    for (const RegionClass& member : region_.classes) {
      const JobClass& jobs = translation_.spec.classes[member.job_class];
      if (jobs.is_open() || !region_.contains(jobs.nodes[jobs.start.branches[0].target].station)) continue;
      for (const Node& node : jobs.nodes) {
        const auto ends = [](const Branch& branch) { return branch.target == done; };
        if (region_.contains(node.station) &&
            std::any_of(node.next.branches.begin(), node.next.branches.end(), ends)) {
          file_.refuse(element_, fmt::format("a return to the reference station of '{}' from within its "
                                             "region; make a station outside the reference",
                                             jobs.name));
        }
      }
    }
  }

  const JsimNetwork& network_;
  const XmlFile& file_;
  Element element_;
  Translation& translation_;
  Region region_;
  std::vector<Terms> terms_;  // for each of the region's classes
};

}  // namespace

void add_regions(const JsimNetwork& network, const std::map<std::size_t, std::size_t>& station_of,
                 Translation& translation) {
  for (const Element element : network.sim.children("blockingRegion")) {
    if (auto region = RegionReader(network, element, translation).read(station_of))
      translation.spec.regions.push_back(std::move(*region));
  }
}

}  // namespace mcqn::jmt
