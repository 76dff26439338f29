#include "analytic/admission/zone.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>

#include "analytic/admission/size_sum.hpp"

namespace mcqn::analytic::admission {
namespace {

using Indices = std::vector<std::size_t>;

Indices shared_by(const Indices& a, const Indices& b) {
  Indices both;
  std::set_intersection(a.begin(), a.end(), b.begin(), b.end(), std::back_inserter(both));
  return both;
}

class ZoneBuilder {
 public:
  ZoneBuilder(const Layout& layout, const Axes& axes)
      : layout_(layout), axes_(axes), axis_of_(layout.stops_of.size()) {
    Indices visited;
    for (std::size_t k = 0; k < layout.model.stations().size(); ++k) {
      if (!layout.resources[k].stops.empty()) visited.push_back(k);
    }
    add_zone(visited);
    for (std::size_t axis = 0; axis < axes.job_class.size(); ++axis) axis_of_[axes.job_class[axis]] = axis;
  }

  std::vector<Zone> build() {
    const auto in_region = [](const Resource& pool) {
      return pool.is_pool() && pool.kind != Resource::max_population;
    };
    const auto end = layout_.resources.end();
    for (auto first = std::find_if(layout_.resources.begin(), end, in_region); first != end;) {
      const auto last =
          std::find_if(first, end, [&](const Resource& pool) { return pool.where != first->where; });
      if (!add_region({first, last})) return {};
      first = last;
    }
    for (const Zone& outer : zones_) {
      for (const std::size_t inner : outer.inner) pass_on_bounds(outer, zones_[inner]);
    }
    return std::move(zones_);
  }

 private:
  std::size_t add_zone(const Indices& stations) {
    Zone& zone = zones_.emplace_back(Zone{stations});
    for (std::size_t axis = 0; axis < axes_.job_class.size(); ++axis) {
      const std::size_t c = axes_.job_class[axis];
      const double entries = entries_into(layout_.model, c, stations);
      zone.rules.push_back({.entries = entries,
                            .most = entries > 0 ? static_cast<double>(axes_.lattice.bound(axis)) : 0,
                            .jobs = &layout_.model.classes()[c]});
    }
    return zones_.size() - 1;
  }

  /// The innermost zone that has all the stations; empty if some zone has only some.
  std::optional<std::size_t> enclosing(const Indices& stations, std::size_t zone) const {
    for (const std::size_t inner : zones_[zone].inner) {
      const std::size_t shared = shared_by(stations, zones_[inner].stations).size();
      if (shared > 0) return shared == stations.size() ? enclosing(stations, inner) : std::nullopt;
    }
    return zone;
  }

  bool add_region(const std::vector<Resource>& pools) {
    const Region& region = layout_.model.regions()[pools[0].where];
    const Indices stations = shared_by(region.stations, zones_[0].stations);
    const std::optional<std::size_t> outer = enclosing(stations, 0);
    if (!outer) return false;
    bool joins = *outer != 0 && zones_[*outer].stations == stations;
    for (const Resource& pool : pools) {
      for (const std::size_t stop : pool.stops) joins = joins && !rule_of(zones_[*outer], stop).gate;
    }
    const std::size_t index = joins ? *outer : add_zone(stations);
    if (!joins) zones_[*outer].inner.push_back(index);
    Zone& zone = zones_[index];
    Zone::Gate& gate = zone.gates.emplace_back();
    for (const Resource& pool : pools) {
      if (pool.kind == Resource::capacity)
        gate = {pool.slots, pool.by_priority, region.admission == Admission::first_fit};
      for (const std::size_t stop : pool.stops) {
        Zone::Rule& rule = rule_of(zone, stop);
        if (!rule.gate) rule.stop = stop;
        rule.gate = zone.gates.size() - 1;
        rule.waiting_room = pool.waiting_room;
        if (pool.kind == Resource::class_limit) rule.limit = pool.slots;
      }
    }
    return true;
  }

  Zone::Rule& rule_of(Zone& zone, std::size_t stop) const {
    return zone.rules[axis_of_[layout_.stops[stop].job_class]];
  }

  static void pass_on_bounds(const Zone& outer, Zone& inner) {
    for (std::size_t axis = 0; axis < outer.rules.size(); ++axis) {
      const Zone::Rule& rule = outer.rules[axis];
      const double fit =
          rule.gate ? outer.gates[*rule.gate].capacity / rule.jobs->size.values.front() : infinity;
      inner.rules[axis].most = std::min({inner.rules[axis].most, rule.most, rule.limit, std::floor(fit)});
    }
  }

  const Layout& layout_;
  const Axes& axes_;
  Indices axis_of_;
  std::vector<Zone> zones_;
};

/// Fills in the mixes that differ only along the first `axes` axes. `sums` has the sizes so far, by gate.
void fill_fits(const Zone& zone, const Lattice& lattice, std::size_t axes, std::vector<SizeSum> sums,
               double* fits) {
  const Zone::Rule& rule = zone.rules[axes - 1];
  for (int jobs = 0; jobs <= std::min(rule.most, rule.limit); ++jobs, fits += lattice.stride(axes - 1)) {
    if (jobs > 0 && rule.gate) sums[*rule.gate].add(rule.jobs->size);
    double chance = 1;
    for (const SizeSum& sum : sums) chance *= sum.chance_of_fitting();
    if (chance == 0) return;
    *fits = chance;
    if (axes > 1) fill_fits(zone, lattice, axes - 1, sums, fits);
  }
}

}  // namespace

bool Zone::has_plain_line() const {
  if (gates.size() != 1 || gates[0].by_priority) return false;
  int size = 0;
  for (const Rule& rule : rules) {
    if (!rule.gate) continue;
    if (rule.limit < infinity || rule.waiting_room < infinity) return false;
    const int units = rule.jobs->size.values.front();
    if (gates[0].first_fit && !has_random_sizes() && size != 0 && units != size) return false;
    size = units;
  }
  return true;
}

bool Zone::has_random_sizes() const {
  return std::any_of(rules.begin(), rules.end(), [&](const Rule& rule) {
    return rule.gate && gates[*rule.gate].capacity < infinity && !rule.jobs->size.is_fixed();
  });
}

std::vector<Zone> zones_of(const Layout& layout, const Axes& axes) {
  return ZoneBuilder(layout, axes).build();
}

Table fitting_chances(const Zone& zone, const Lattice& lattice) {
  int unit = 0;
  for (const Zone::Rule& rule : zone.rules) unit = common_unit(unit, rule.jobs->size);
  std::vector<SizeSum> sums;
  sums.reserve(zone.gates.size());
  for (const Zone::Gate& gate : zone.gates) sums.emplace_back(gate.capacity, unit, zone.has_random_sizes());
  Table fits(lattice.size());
  fill_fits(zone, lattice, lattice.dimensions(), sums, fits.data());
  return fits;
}

}  // namespace mcqn::analytic::admission
