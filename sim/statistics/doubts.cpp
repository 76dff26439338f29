// The reasons to doubt a run.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/core/diagnostics.hpp"
#include "model/features/class_facts.hpp"
#include "model/features/full_load.hpp"
#include "sim/statistics/rare_events.hpp"
#include "sim/statistics/summary.hpp"

namespace mcqn::sim {
namespace {

/// A warning that leaves the intervals unearned.
void doubt(Result& result, Code code, std::string subject, std::string message) {
  warn(result, code, std::move(subject), std::move(message));
  result.simulation->precision_reached = false;
}

/// The factor by which crowding lengthens a class's response time.
double change_in(const Regime& calm, const Regime& crowded, std::size_t c) {
  const Measure& before = calm.classes[c].response_time;
  const Measure& after = crowded.classes[c].response_time;
  if (!before || before->value <= 0) return 0;
  return after ? after->value / before->value : HUGE_VAL;
}

std::size_t most_affected(const Regime& calm, const Regime& crowded) {
  std::size_t most = 0;
  for (std::size_t c = 1; c < calm.classes.size(); ++c) {
    if (change_in(calm, crowded, c) > change_in(calm, crowded, most)) most = c;
  }
  return most;
}

std::string duration_in_words(double seconds) {
  if (seconds < 600) return fmt::format("{:.3g} s", seconds);
  return seconds < 36'000 ? fmt::format("{:.0f} minutes", seconds / 60)
                          : fmt::format("{:.0f} hours", seconds / 3600);
}

std::string in_words(const Regime& regime, std::size_t c) {
  const Measure& time = regime.classes[c].response_time;
  return fmt::format("{} when it starts {}, which {} {}",
                     time ? fmt::format("about {:.3g} s", time->value) : "without bound",
                     regime.is_crowded ? "full" : "empty",
                     regime.has_ended ? "lasts about" : "lasts more than", duration_in_words(regime.watched));
}

std::string in_words(const std::vector<Regime>& pair) {
  const std::size_t c = most_affected(pair[0], pair[1]);
  return fmt::format("the response time of class '{}' is {}, and {}", pair[0].classes[c].name,
                     in_words(pair[0], c), in_words(pair[1], c));
}

void add_unmet_regimes(Result& result, const std::vector<Regime>& pair) {
  doubt(
      result, Code::two_regimes, "stations." + pair[0].station,
      fmt::format("station '{}' slows as it fills, and has two regimes that this run did not see meet, so it "
                  "gives no intervals: {}; limit the jobs at the station to keep it calm, or solve the model "
                  "exactly for the long run",
                  pair[0].station, in_words(pair)));
  result.simulation->regimes.insert(result.simulation->regimes.end(), pair.begin(), pair.end());
}

/// A mean over two regimes that are far apart describes neither.
void note_met_regimes(Result& result, const std::vector<Regime>& pair) {
  constexpr double far_apart = 5;
  if (change_in(pair[0], pair[1], most_affected(pair[0], pair[1])) < far_apart) return;
  note(result, Code::switches_regime, "stations." + pair[0].station,
       fmt::format("station '{}' slows as it fills, and the figures allow for both of its regimes: {}",
                   pair[0].station, in_words(pair)));
}

}  // namespace

bool Summary::outweigh_noise(const Allowances& allowances, std::size_t c) const {
  const double share = share_in_doubt(allowances, c);
  if (share <= options_.precision) return false;
  const Measure time = Estimates(evidence_, no_allowances(network_)).of_class(c).response_time;
  return !time || !time->interval || share * time->value > time->interval->half_width();
}

std::vector<const Trap*> Summary::unmet_traps() const {
  std::vector<const Trap*> unmet;
  for (const Trap& trap : foresight_.traps) {
    if (is_saturated()) break;
    Allowances allowances = no_allowances(network_);
    allow_for_traps(evidence_.window, {&trap, 1}, allowances);
    bool is_unmet = is_beyond_weighing(trap);
    for (std::size_t c = 0; c < model_.classes().size(); ++c)
      is_unmet = is_unmet || outweigh_noise(allowances, c);
    if (is_unmet) unmet.push_back(&trap);
  }
  return unmet;
}

void Summary::add_unseen_tails(Result& result) const {
  if (result.simulation->precision_reached) return;
  const Allowances allowances = long_time_allowances(1);
  for (std::size_t c = 0; c < model_.classes().size(); ++c) {
    const ClassResult& jobs = result.classes[c];
    if (!jobs.response_time || !jobs.response_time->interval || !outweigh_noise(allowances, c)) continue;
    doubt(result, Code::unseen_tail, "classes." + jobs.name,
          fmt::format(
              "class '{}' has met few or none of the model's rarest long times, which may move its mean "
              "response time by some {:.0f}%; its intervals allow for that by an estimate only, so "
              "simulate for longer or solve the model exactly",
              jobs.name, std::ceil(50 * share_in_doubt(allowances, c))));
  }
}

void Summary::add_doubts_of_class(Result& result, std::size_t c) const {
  const JobClass& jobs = model_.classes()[c];
  const Fate fate = evidence_.stability.classes[c];
  const std::string subject = "classes." + jobs.name;
  const auto about = [&](const std::string& text) { return fmt::format("class '{}' {}", jobs.name, text); };
  const double finished = evidence_.window.of(OfClass::finished, c).sum();
  if (fate == Fate::saturated) {
    warn(result, Code::saturated, subject,
         about(
             fmt::format("is saturated: {:.6g} jobs arrive each second and {:.4g} finish, so its backlog and "
                         "response time grow without bound",
                         jobs.arrival_rate(), result.classes[c].throughput->value)));
  } else if (finished == 0) {
    warn(result, Code::starved, subject,
         about("never completed a job, so it has no response time; it is starved, or the run is too short "
               "for it"));
  } else if (fate == Fate::starved) {
    warn(result, Code::starved, subject,
         about("is starved by a growing backlog: its throughput is falling towards 0, and it has no response "
               "time"));
  } else if (evidence_.has_intervals && sample_size(evidence_.window, c) < sample_for_interval) {
    warn(result, Code::few_jobs, subject,
         about(fmt::format("finished only {:.0f} jobs, too few for an interval given how much they vary",
                           finished)));
  }
  if (foresight_.has_wild_service[c]) {
    doubt(
        result, Code::heavy_tail, subject,
        about(
            "has a Pareto service time so heavy that it, or the waits behind it, have no finite variance, so "
            "intervals are too narrow; a time with a largest value would give honest ones"));
  }
  if (foresight_.has_wild_gaps[c]) {
    doubt(
        result, Code::heavy_tail, subject,
        about(
            "has Pareto times between jobs of shape 2 or less, whose variance is infinite, so intervals are "
            "too narrow; a time with a largest value would give honest ones"));
  }
}

void Summary::add_doubts(Result& result) const {
  const std::vector<const Trap*> unmet = unmet_traps();
  for (const Trap& trap : foresight_.traps) {
    if (is_saturated()) break;
    const bool is_unmet = std::count(unmet.begin(), unmet.end(), &trap) > 0;
    (is_unmet ? add_unmet_regimes : note_met_regimes)(result,
                                                      describe(trap, network_, evidence_.window.layout()));
  }
  if (unmet.empty() && !evidence_.has_intervals) {
    doubt(result, Code::unsettled, "",
          "the run ended before the model had settled, so the values may be far off and have no intervals; "
          "simulate for longer");
  } else if (unmet.empty() && !settled_) {
    doubt(result, Code::unsettled, "",
          "the run is short beside the time that the model takes to settle, so its intervals may be too "
          "hopeful");
  } else if (unmet.empty() && replications_differ_) {
    doubt(
        result, Code::replications_differ, "",
        "each replication kept to a level of its own, so the figures depend on how the model starts and have "
        "no intervals; simulate for longer, or let fixed times vary a little");
  }
  add_unseen_tails(result);
  const std::vector<Load> loads = loads_of_classes(model_);
  double shortest = HUGE_VAL;
  for (std::size_t c = 0; c < model_.classes().size(); ++c) {
    if (evidence_.stability.classes[c] == Fate::empty) continue;
    add_doubts_of_class(result, c);
    if (engine_.knows_demands && loads[c] == Load::excessive && !is_saturated()) {
      doubt(result, Code::collapse_ahead, "classes." + result.classes[c].name,
            fmt::format("class '{}' arrives faster than a long queue of it is served, so it has no steady "
                        "state; this run ended before a backlog took hold",
                        result.classes[c].name));
    }
    shortest = std::min(shortest, time_alone(model_, c));
  }
  if (history_.seconds(0, history_.batches()).max() > 1e13 * shortest) {
    doubt(result, Code::clock_rounding, "",
          "the model's times differ so much in scale that the clock rounds the shortest; they may be wrong");
  }
}

}  // namespace mcqn::sim
