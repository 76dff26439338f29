// The method `admission`: docs/admission.md derives it.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "analytic/admission/merged.hpp"
#include "analytic/admission/resolved.hpp"
#include "analytic/admission/variability.hpp"
#include "analytic/core/departures.hpp"
#include "analytic/core/methods.hpp"
#include "analytic/core/report.hpp"
#include "mcqn/error.hpp"

namespace mcqn::analytic {
namespace admission {
namespace {

bool any(const std::vector<bool>& flags) {
  return std::find(flags.begin(), flags.end(), true) != flags.end();
}

Solution solution_of(const Layout& layout, const Flows& flows) {
  Solution solution;
  for (std::size_t c = 0; c < layout.stops_of.size(); ++c) {
    ChainResult& chain = solution.emplace_back(ChainResult::zero(layout.model.demands(c).size()));
    chain.throughput = flows.throughput[c];
    chain.loss_rate = flows.loss_rate[c];
    chain.saturated = flows.saturated[c];
    for (std::size_t i = 0; i < layout.stops_of[c].size(); ++i) {
      const std::size_t stop = layout.stops_of[c][i];
      const Resource& resource = layout.resources[layout.stops[stop].resource];
      if (!resource.is_pool()) {
        chain.queue[i] = flows.jobs[stop];
        chain.busy[i] = flows.busy[stop];
      } else if (resource.kind != Resource::max_population) {
        chain.waits.push_back({resource.where, flows.jobs[stop]});
      }
    }
  }
  return solution;
}

/// Jobs keep their visit ratios here. Under overload that holds only where each joins the endless line once.
void check_bottlenecks(const Layout& layout, const Flows& flows) {
  for (std::size_t s = 0; s < layout.stops.size(); ++s) {
    if (!std::isinf(flows.jobs[s])) continue;
    const Stop& stop = layout.stops[s];
    const JobClass& jobs = layout.class_of(stop);
    const Resource& place = layout.resources[stop.resource];
    const bool bypassed = may_bypass(
        jobs, place.is_pool() ? layout.model.regions()[place.where].stations : std::vector{place.where});
    if (!bypassed && std::abs(stop.visits + skipping_share(jobs) - 1) < 1e-9) continue;
    throw NoAnswer(fmt::format("class '{}' is saturated at '{}', which its jobs do not pass exactly once",
                               jobs.name, layout.name_of(place)));
  }
}

/// Whether a saturated class makes stops that may lie before or after the one where it piles up.
bool passes_other_places(const Layout& layout, const Flows& flows, std::size_t c) {
  return std::none_of(layout.stops_of[c].begin(), layout.stops_of[c].end(), [&](std::size_t s) {
    return std::isinf(flows.jobs[s]) && layout.stops[s].inside.size() + 1 == layout.stops_of[c].size();
  });
}

void warn_of_class(const Layout& layout, const Flows& flows, std::size_t c, Result& result) {
  constexpr double long_line = 30;
  const JobClass& jobs = layout.model.classes()[c];
  if (flows.saturated[c] && passes_other_places(layout, flows, c)) {
    result.warnings.push_back(
        fmt::format("class '{}' is given its final throughput at every station, though more of it passes "
                    "those before its bottleneck",
                    jobs.name));
  }
  if (!jobs.is_open() || flows.saturated[c] || layout.model.may_lose(c)) return;
  const auto is_long = [&](std::size_t s) {
    return !layout.stops[s].inside.empty() && flows.jobs[s] > long_line;
  };
  if (std::any_of(layout.stops_of[c].begin(), layout.stops_of[c].end(), is_long)) {
    result.warnings.push_back(
        fmt::format("class '{}' is near saturation, where a small error in what a region can serve makes a "
                    "large one in waiting",
                    jobs.name));
  }
}

/// First-fit is represented only by the chain of a zone, and so only for fixed sizes.
void warn_of_first_fit(const Layout& layout, bool resolved, Result& result) {
  for (const Resource& pool : layout.resources) {
    if (pool.kind != Resource::capacity) continue;
    const Region& region = layout.model.regions()[pool.where];
    const auto size = [&](std::size_t s) -> const Size& { return layout.class_of(layout.stops[s]).size; };
    const auto ignored = [&](std::size_t s) {
      return !size(s).is_fixed() || (!resolved && size(s).values != size(pool.stops[0]).values);
    };
    if (region.admission == Admission::first_fit &&
        std::any_of(pool.stops.begin(), pool.stops.end(), ignored)) {
      result.warnings.push_back(fmt::format(
          "region '{}' is treated as first come, first served, which overstates the waits of small jobs",
          region.name));
    }
  }
}

/// The merged analysis has a job hold its place under a class limit while it waits for the capacity.
void warn_of_double_lines(const Layout& layout, Result& result) {
  for (const Resource& pool : layout.resources) {
    const auto is_its_limit = [&](const Resource& other) {
      return other.kind == Resource::class_limit && other.where == pool.where;
    };
    if (pool.kind != Resource::capacity ||
        std::none_of(layout.resources.begin(), layout.resources.end(), is_its_limit))
      continue;
    result.warnings.push_back(
        fmt::format("the limits and the capacity of region '{}' are treated as two lines, which can "
                    "overstate waits severalfold",
                    layout.model.regions()[pool.where].name));
  }
}

/// The merged analysis ranks classes as an open queue would, in which no class can shut the others out.
void warn_of_starvation(const Layout& layout, const Flows& flows, Result& result) {
  constexpr double nearly_full = 0.9;
  for (const Resource& resource : layout.resources) {
    if (!resource.by_priority) continue;
    const auto lower = [&](std::size_t a, std::size_t b) {
      return layout.class_of(layout.stops[a]).priority < layout.class_of(layout.stops[b]).priority;
    };
    const std::size_t lowest = *std::min_element(resource.stops.begin(), resource.stops.end(), lower);
    double wanted = 0;
    for (const std::size_t s : resource.stops) {
      const JobClass& jobs = layout.class_of(layout.stops[s]);
      if (!lower(lowest, s) || std::isinf(most_jobs(layout.model, layout.stops[s].job_class))) continue;
      wanted += (flows.jobs[s] + layout.stops[s].jobs_inside(flows.jobs)) *
                (resource.is_pool() ? jobs.size.mean() : 1);
    }
    const double room = resource.is_pool() ? resource.slots : layout.model.stations()[resource.where].servers;
    if (wanted < nearly_full * room) continue;
    result.warnings.push_back(
        fmt::format("higher priorities can keep '{}' full, so class '{}' may get far less than this, or "
                    "nothing; check with 'compare'",
                    layout.name_of(resource), layout.class_of(layout.stops[lowest]).name));
  }
}

void warn_of_disagreement(const Layout& layout, const Flows& rough, const Flows& fine, Result& result) {
  for (const std::size_t c : populated_classes(layout.model)) {
    const double ratio = fine.response_time(layout, c) / rough.response_time(layout, c);
    if (!std::isfinite(ratio) || (ratio < 2 && ratio > 0.5) || rough.saturated[c]) continue;
    result.warnings.push_back(
        fmt::format("class '{}' takes {:.2g} times as long as 'admission-merged' finds, so either may be far "
                    "off; check with 'compare'",
                    layout.model.classes()[c].name, ratio));
  }
}

/// Whether the finite room of some class is often reached.
bool loses_often(const Flows& flows) {
  for (std::size_t c = 0; c < flows.throughput.size(); ++c) {
    if (flows.loss_rate[c] > 1e-3 * flows.throughput[c]) return true;
  }
  return false;
}

/// The merged analysis, which also carries the variances, knows a finite room only by its mean effect.
void warn_of_losses(const Layout& layout, const Merged& rough, bool resolved, Result& result) {
  const auto is_rough = [&](std::size_t c) {
    const double change = rough.heedful.response_time(layout, c) / rough.plain.response_time(layout, c);
    return layout.model.may_lose(c) &&
           (std::abs(change - 1) > 0.05 || (!resolved && loses_often(rough.plain)));
  };
  const std::vector<std::size_t> classes = populated_classes(layout.model);
  if (std::none_of(classes.begin(), classes.end(), is_rough)) return;
  result.warnings.emplace_back(
      "finite room is allowed for only roughly here, so waits and losses may be off severalfold; check with "
      "'compare'");
}

Result result_of(const Layout& layout, const Merged& rough, const std::optional<Flows>& fine) {
  if (!fine && !rough.failure.empty()) throw NoAnswer(rough.failure);
  Flows flows = fine.value_or(rough.heedful);
  check_bottlenecks(layout, flows);
  if (!any(flows.saturated)) make_feasible(layout, flows);
  Result result = report(layout.model, solution_of(layout, flows));
  if (rough.heeded) {
    // The shared warnings on how jobs queue say that only mean service times are used, which is not so here.
    if (std::erase_if(result.warnings, is_about_service) > 0) {
      result.warnings.emplace_back(
          "unequal or non-exponential service times at a queue are allowed for only roughly");
    }
  } else {
    result.warnings.emplace_back(
        "the correction for the variances of times did not converge, and is left out");
  }
  if (rough.heedful.swing > 0) {
    result.warnings.push_back(
        fmt::format("an iteration did not settle, so its mean is used; throughputs moved by "
                    "{:.2g}% each way",
                    100 * rough.heedful.swing));
  }
  for (const std::size_t c : populated_classes(layout.model)) warn_of_class(layout, flows, c, result);
  warn_of_losses(layout, rough, fine.has_value(), result);
  warn_of_first_fit(layout, fine.has_value(), result);
  if (fine) warn_of_disagreement(layout, rough.heedful, flows, result);
  if (!fine) warn_of_double_lines(layout, result);
  if (!fine) warn_of_starvation(layout, flows, result);
  if (std::string warning = non_exponential_think(layout.model);
      !warning.empty() && binding_region(layout.model) != nullptr)
    result.warnings.push_back(std::move(warning));
  result.iterations = flows.iterations;
  result.details["resolved"] = fine.has_value();
  return result;
}

/// Whether some class has more jobs than its finite room holds.
bool overfills(const Layout& layout, const Flows& flows) {
  return std::any_of(layout.stops.begin(), layout.stops.end(), [&](const Stop& stop) {
    const Resource& pool = layout.resources[stop.resource];
    return pool.kind == Resource::max_population && stop.jobs_inside(flows.jobs) > pool.slots;
  });
}

std::optional<Flows> refined(const Layout& layout, const Merged& rough, const SolveOptions& options) {
  // The resolved analysis shares every station's servers, which is too far from priority to correct.
  if (layout.has_priority_station()) return std::nullopt;
  if (any(rough.plain.saturated) || any(rough.heedful.saturated)) return std::nullopt;
  try {
    std::optional<Flows> fine = solve_resolved(layout, rough.plain, options);
    // Variance cannot lengthen a line that is cut short, as it would an endless one.
    if (!fine || loses_often(*fine)) return fine;
    correct(layout, rough.plain, rough.heedful, *fine);
    return overfills(layout, *fine) ? std::nullopt : fine;
  } catch (const NoAnswer&) {
    return std::nullopt;
  }
}

/// The greatest throughput of a lone open class is that of a large batch, which the resolved analysis finds
/// more exactly than the merged one. Empty unless the class is overloaded.
std::optional<Flows> lone_overload(const Layout& layout, const SolveOptions& options) {
  constexpr double batch = 2000;
  const std::vector<std::size_t> classes = populated_classes(layout.model);
  if (classes.size() != 1) return std::nullopt;
  const std::size_t c = classes[0];
  if (!layout.model.classes()[c].is_open() || layout.model.may_lose(c)) return std::nullopt;
  ModelSpec spec = layout.model.spec();
  spec.classes[c].interarrival.reset();
  spec.classes[c].population = batch;
  const Model closed(std::move(spec));
  const Layout busy(closed);
  if (busy.stops.size() != layout.stops.size()) return std::nullopt;
  std::optional<Flows> flows = refined(busy, solve_merged(busy, options), options);
  if (!flows || !saturates(layout.model.classes()[c].arrival_rate(), flows->throughput[c]))
    return std::nullopt;
  const auto longest = std::max_element(flows->jobs.begin(), flows->jobs.end());
  const std::size_t place = layout.stops[longest - flows->jobs.begin()].resource;
  if (*longest < 0.5 * batch || !layout.resources[place].is_pool()) return std::nullopt;
  *longest = infinity;
  flows->saturated[c] = true;
  return flows;
}

Result compute(const Model& model, const SolveOptions& options) {
  const Layout layout(model);
  const Merged rough = solve_merged(layout, options);
  std::optional<Flows> fine = refined(layout, rough, options);
  if (!fine) fine = lone_overload(layout, options);
  Result result = result_of(layout, rough, fine);
  if (!fine)
    result.notes.emplace_back("the classes were merged at each station and region, which is less accurate");
  return result;
}

Result compute_merged(const Model& model, const SolveOptions& options) {
  const Layout layout(model);
  return result_of(layout, solve_merged(layout, options), std::nullopt);
}

Assessment assess_merged(const Model& model, const SolveOptions&) {
  const Layout layout(model);
  return {layout.refusal, merged_cost(layout), 200 * static_cast<double>(layout.stops.size())};
}

Assessment assess_both(const Model& model, const SolveOptions& options) {
  constexpr double typical_open_bound = 100;
  Assessment assessment = assess_merged(model, options);
  double mixes = 1;
  for (const std::size_t c : populated_classes(model)) {
    mixes *= std::isinf(most_jobs(model, c)) ? typical_open_bound : most_jobs(model, c) + 1;
  }
  if (mixes > most_mixes) return assessment;
  const auto tables = static_cast<double>(model.stations().size() + 10 * model.regions().size());
  assessment.cost += std::min(resolved_budget, 100 * mixes * tables);
  assessment.bytes += 8 * mixes * (tables + 10);
  return assessment;
}

}  // namespace
}  // namespace admission

Method admission_method() {
  return {"admission",
          "Each region analysed against the rest of the network, class by class where affordable",
          admission::assess_both, admission::compute};
}

Method admission_merged() {
  return {"admission-merged",
          "The coarse half of 'admission': one birth-death process for each station and region",
          admission::assess_merged, admission::compute_merged};
}

}  // namespace mcqn::analytic
