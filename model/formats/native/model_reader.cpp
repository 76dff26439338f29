#include "model/formats/native/model_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "model/core/discipline.hpp"
#include "model/core/limits.hpp"
#include "model/core/validation.hpp"
#include "model/formats/native/order_warnings.hpp"
#include "model/formats/native/times.hpp"
#include "model/formats/tree/ordered_lists.hpp"
#include "model/support/encoding.hpp"
#include "model/support/files.hpp"
#include "model/support/words.hpp"

namespace mcqn {
namespace {

constexpr int file_format = 1;

/// Finds the position of a station, class or node by its name.
class Names {
 public:
  Names(const char* what, const std::vector<Value>& entries) : what_(what), entries_(entries) {
    for (std::size_t i = 0; i < entries.size(); ++i) positions_.emplace(entries[i].key, i);
  }

  std::optional<std::size_t> find(std::string_view name) const {
    const auto found = positions_.find(name);
    return found == positions_.end() ? std::nullopt : std::optional(found->second);
  }

  std::size_t require(const std::string& name, const Value& place) const {
    if (const auto found = find(name)) return *found;
    std::vector<std::string> known(entries_.size());
    std::transform(entries_.begin(), entries_.end(), known.begin(),
                   [](const Value& entry) { return entry.key; });
    const char* hint = name.find(':') != std::string::npos   ? "put a space after the colon"
                       : name.find(',') != std::string::npos ? "put a list in [brackets]"
                                                             : nullptr;
    throw InputError(fmt::format("{}: '{}' is not {}; {}", place.place(), shorten(name), what_,
                                 hint != nullptr ? hint : suggest(name, known)));
  }

  std::size_t require(const Value& name) const { return require(name.as_text(), name); }

 private:
  const char* what_;
  const std::vector<Value>& entries_;
  std::unordered_map<std::string_view, std::size_t> positions_;
};

template <class Enum>
Enum read_keyword(const Value& value, Enum last) {
  std::vector<std::string> names;
  for (int i = 0; i <= static_cast<int>(last); ++i) names.emplace_back(name_of(static_cast<Enum>(i)));
  return static_cast<Enum>(value.as_choice(names));
}

std::optional<int> read_bound(const Value* value) {
  if (value == nullptr || same_keyword(value->as_text(), "unlimited")) return std::nullopt;
  return value->as_int();
}

const std::vector<Value>& section(const Value& document, const char* name, std::size_t most) {
  const Value& entries = document.require(name);
  if (entries.as_map().size() > most)
    entries.fail(fmt::format("there are {}; the limit is {}", entries.items.size(), most));
  return entries.items;
}

Station read_station(const Value& entry) {
  entry.allow({"discipline", "servers", "rates", "capacity"});
  Station station{entry.key};
  if (const Value* discipline = entry.find("discipline"))
    station.discipline = read_keyword(*discipline, static_cast<Discipline>(disciplines.size() - 1));
  if (const Value* servers = entry.find("servers")) station.servers = servers->as_int();
  if (const Value* rates = entry.find("rates")) {
    for (const Value* rate : rates->as_list()) station.rates.push_back(rate->as_number());
    if (station.rates.empty()) rates->fail("the list is empty");
  }
  station.capacity = read_bound(entry.find("capacity"));
  return station;
}

std::size_t read_target(const std::string& name, const Value& place, const Names& nodes) {
  return same_keyword(name, "done") && !nodes.find(name) ? done : nodes.require(name, place);
}

Route read_route(const Value& row, const Names& nodes) {
  if (row.is_scalar()) return {{{read_target(row.text, row, nodes), 1}}};
  if (!row.is_map() || row.items.empty())
    row.fail("expected a node, 'done', or probabilities such as {a: 0.9, done: 0.1}");
  Route route;
  if (const Value& policy = row.items[0]; policy.is_list() && row.items.size() == 1) {
    row.allow({"round_robin", "shortest_queue"});
    route.policy = row.find("round_robin") != nullptr ? Routing::round_robin : Routing::shortest_queue;
    for (const Value& target : policy.items)
      route.branches.push_back({read_target(target.as_text(), target, nodes)});
    return route;
  }
  for (const Value& branch : row.items) {
    route.branches.push_back({read_target(branch.key, branch, nodes), branch.as_number()});
  }
  return route;
}

class ModelReader {
 public:
  ModelReader(const Value& document, const ReadOptions& options, const std::string& path)
      : document_(document),
        options_(options),
        times_(path, options),
        stations_("a station", section(document, "stations", limits::stations)),
        classes_("a class", section(document, "classes", limits::classes)) {
    const Value* name = document.find("name");
    spec_.name =
        name != nullptr ? std::string(trim(name->as_text())) : shorten(decode_text(stem_of(path), path), 200);
  }

  ModelSpec read() {
    for (const Value& entry : document_.require("stations").items)
      spec_.stations.push_back(read_station(entry));
    for (const Value& entry : document_.require("classes").items) spec_.classes.push_back(read_class(entry));
    if (document_.find("regions") != nullptr) {
      for (const Value& entry : section(document_, "regions", limits::regions))
        spec_.regions.push_back(read_region(entry));
    }
    return std::move(spec_);
  }

 private:
  JobClass read_class(const Value& entry) {
    entry.allow({"population", "think", "arrival_rate", "interarrival", "max_population", "priority", "size",
                 "service", "routing", "demands"});
    JobClass jobs{entry.key};
    read_source(entry, jobs);
    if (const Value* priority = entry.find("priority")) jobs.priority = priority->as_int();
    if (const Value* size = entry.find("size")) jobs.size = read_size(*size);
    const Value* demands = entry.find("demands");
    if ((demands != nullptr) == (entry.find("service") != nullptr || entry.find("routing") != nullptr)) {
      entry.fail("give either 'demands', or 'service' with 'routing'");
    }
    if (demands != nullptr) {
      read_demands(*demands, jobs);
    } else {
      read_routed(entry.require("service"), entry.require("routing"), jobs);
    }
    return jobs;
  }

  void read_source(const Value& entry, JobClass& jobs) {
    const Value* population = entry.find("population");
    const Value* rate = entry.find("arrival_rate");
    const Value* interarrival = entry.find("interarrival");
    if ((population != nullptr) + (rate != nullptr) + (interarrival != nullptr) != 1) {
      entry.fail(
          "give exactly one of 'population' (a closed class), 'arrival_rate' and 'interarrival' (an open "
          "one)");
    }
    if (population != nullptr) {
      jobs.population = population->as_number();
      if (jobs.population != std::floor(jobs.population) && !options_.fractional_populations) {
        population->fail(fmt::format(
            "'{}' is not a whole number; only the methods schweitzer and linearizer take fractions",
            shorten(population->text)));
      }
    }
    if (const Value* think = entry.find("think")) {
      if (population == nullptr) think->fail("an open class does not think; visit a delay station instead");
      jobs.think = times_.read(*think);
    }
    if (rate != nullptr) {
      const double per_second = rate->as_rate();
      if (per_second < 0) rate->fail("a rate cannot be negative; remove the minus sign");
      jobs.interarrival = Exponential{per_second > 0 ? 1 / per_second : HUGE_VAL};
    }
    if (interarrival != nullptr) jobs.interarrival = times_.read(*interarrival);
    jobs.max_population = read_bound(entry.find("max_population"));
  }

  Size read_size(const Value& value) {
    if (!value.is_map()) return Size::fixed(value.as_int());
    if (const Value* range = value.find("uniform")) {
      value.allow({"uniform"});
      const auto ends = range->as_list();
      if (ends.size() != 2 || ends[0]->as_int() > ends[1]->as_int()) range->fail("expected [low, high]");
      sizes_ += 1L + ends[1]->as_int() - ends[0]->as_int();
      if (sizes_ > limits::sizes)
        range->fail(fmt::format("over the limit of {} different sizes; use larger units", limits::sizes));
      return Size::uniform(ends[0]->as_int(), ends[1]->as_int());
    }
    value.allow({"uniform", "values", "probabilities"});
    Size size{{}, {}};
    for (const Value* units : value.require("values").as_list()) size.values.push_back(units->as_int());
    for (const Value* share : value.require("probabilities").as_list())
      size.probabilities.push_back(share->as_number());
    return size;
  }

  Node read_node(const Value& entry) {
    const std::string& name = entry.key;
    // A station's own name may hold a slash, so the longest station name wins.
    for (std::size_t end = name.size(); end > 0 && end != std::string::npos; end = name.rfind('/', end - 1)) {
      if (end > limits::name_bytes || end + 1 == name.size()) continue;
      if (const auto station = stations_.find(std::string_view(name).substr(0, end))) {
        return {*station, times_.read(entry), {}, name.substr(std::min(end + 1, name.size()))};
      }
    }
    stations_.require(name.substr(0, name.find('/')), entry);
    entry.fail("a label must follow the slash");
  }

  void read_demands(const Value& demands, JobClass& jobs) {
    for (const Value& entry : demands.as_map()) {
      Node node = read_node(entry);
      const auto* fixed = std::get_if<Deterministic>(&node.service);
      if (fixed != nullptr && fixed->value == 0) continue;  // as in a table of demands: not visited
      jobs.append_visit(node.station, std::move(node.service));
      jobs.nodes.back().label = node.label;
    }
    if (jobs.nodes.empty()) demands.fail("a job must need some service");
  }

  void read_routed(const Value& service, const Value& routing, JobClass& jobs) {
    for (const Value& entry : service.as_map()) jobs.nodes.push_back(read_node(entry));
    const Names nodes("listed under this class's 'service'", service.items);
    for (const Value& row : routing.as_map()) {
      const bool is_start = same_keyword(row.key, "start") && !nodes.find(row.key);
      Route& route = is_start ? jobs.start : jobs.nodes[nodes.require(row.key, row)].next;
      if (!route.branches.empty()) row.fail("the key is given twice; remove one");
      route = read_route(row, nodes);
    }
  }

  Region read_region(const Value& entry) {
    entry.allow({"stations", "classes", "capacity", "limits", "admission", "waiting_room", "drop"});
    Region region{entry.key};
    for (const Value* name : entry.require("stations").as_list())
      region.stations.push_back(stations_.require(*name));
    if (const Value* listed = entry.find("classes")) {
      for (const Value* name : listed->as_list()) region.classes.push_back({classes_.require(*name)});
    } else {
      for (std::size_t c = 0; c < spec_.classes.size(); ++c) region.classes.push_back({c});
    }
    const auto member = [&](const std::string& name, const Value& place) -> RegionClass& {
      const RegionClass* found = region.find(classes_.require(name, place));
      if (found == nullptr)
        place.fail(fmt::format("'{}' is not among the region's 'classes'", shorten(name)));
      return region.classes[found - region.classes.data()];
    };
    const Value* limits = entry.find("limits");
    if (entry.find("capacity") == nullptr && (limits == nullptr || limits->as_map().empty())) {
      entry.fail("a region needs a 'capacity', 'limits' or both");
    }
    if (limits != nullptr) {
      for (const Value& limit : limits->as_map()) member(limit.key, limit).limit = read_bound(&limit);
    }
    if (const Value* dropped = entry.find("drop")) {
      for (const Value* name : dropped->as_list()) member(name->as_text(), *name).drop = true;
    }
    if (const Value* rule = entry.find("admission"))
      region.admission = read_keyword(*rule, Admission::first_fit);
    region.capacity = read_bound(entry.find("capacity"));
    region.waiting_room = read_bound(entry.find("waiting_room"));
    return region;
  }

  const Value& document_;
  const ReadOptions& options_;
  TimeReader times_;
  Names stations_;
  Names classes_;
  ModelSpec spec_;
  std::size_t sizes_ = 0;
};

/// The value as far along the path as the document goes.
const Value& locate(const Value& document, const KeyPath& path) {
  const Value* value = &document;
  for (const std::string& key : path) {
    if (!value->is_map()) break;
    const auto exact = std::find_if(value->items.begin(), value->items.end(),
                                    [&](const Value& item) { return item.key == key; });
    const Value* next = exact != value->items.end() ? &*exact : value->find(key);
    if (next == nullptr && key == "service") next = value->find("demands");
    if (next == nullptr && key == "interarrival") next = value->find("arrival_rate");
    if (next == nullptr) break;
    value = next;
  }
  return *value;
}

void check_outline(const Value& document) {
  if (document.is_null()) document.fail("the file is empty; 'mcqn new' writes a starter model");
  if (!document.is_map()) document.fail("this is not a model: expected 'stations:' and 'classes:'");
  if (const Value* format = document.find("format"); format != nullptr && format->as_int() != file_format) {
    format->fail(fmt::format("this version of mcqn reads format {} only", file_format));
  }
  document.allow({"name", "description", "stations", "classes", "regions", "format", "defaults", "$schema"});
}

Model model_from(const Value& document, const ReadOptions& options, const std::string& path) {
  check_outline(document);
  try {
    Model model(ModelReader(document, options, path).read());
    if (options.warn) std::ranges::for_each(order_warnings(document, model), options.warn);
    return model;
  } catch (const ModelError& error) {
    throw InputError(locate(document, error.path()).place() + ": " + error.what());
  }
}

}  // namespace

Model build_model(const Value& document, const ReadOptions& options, const std::string& path) {
  if (options.settings.empty()) return model_from(document, options, path);
  check_outline(document);
  Value changed = document;
  for (const std::string& setting : options.settings) {
    apply_setting(changed, setting);
    unfold_lists_of_model(changed);
  }
  return model_from(changed, options, path);
}

}  // namespace mcqn
