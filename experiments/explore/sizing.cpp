#include "experiments/explore/sizing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "mcqn/error.hpp"

namespace mcqn {
namespace {

constexpr long values_in_a_scan = 64;
constexpr double clear_miss = 0.3;  // beyond the errors of the approximations, near a goal
constexpr int patience = 4;         // close calls that get the longest runs

/// More of a parameter is not always better, so values are tried in order of preference. A long range is
/// scanned in strides, and then again more finely: before the first value that passes, or else around the
/// nearest miss.
class Search {
 public:
  Search(const ModelFile& file, const SizingRequest& request)
      : file_(file),
        request_(request),
        range_(Range::parse(request.variation, request.variation.values, 100)) {
    sizing_.path = request.variation.path;
    sizing_.seeks_largest = request.seeks_largest.value_or(request.variation.is_load());
    const Model model = any_valid_model();
    sizing_.model_name = model.name();
    simulation_ = request.running.simulation;
    for (const std::string& text : request.goals) {
      const Goal& goal = sizing_.goals.emplace_back(text, model);

      if (goal.percentile && !simulates())
        throw InputError("only simulation gives percentiles, so leave out --method");
      if (goal.percentile) want_percentile(simulation_.percentiles, *goal.percentile);
    }
  }

  Sizing run() {
    std::optional<long> found = scan(0, range_.count - 1);
    if (simulates() && overturns_analysis(found)) {
      trusts_analysis_ = false;
      found = scan(0, range_.count - 1);
    }
    if (found && simulates()) sharpen(trials_.at(*found));
    const long before = found.value_or(range_.count);
    sizing_.tried_every_value = std::distance(trials_.begin(), trials_.lower_bound(before)) == before;
    if (std::all_of(trials_.begin(), trials_.end(),
                    [](const auto& entry) { return !entry.second.failure.empty(); })) {
      throw NoAnswer(trials_.rbegin()->second.failure);
    }
    for (auto& [index, trial] : trials_) {
      if (index == found) sizing_.answer = sizing_.trials.size();
      sizing_.trials.push_back(std::move(trial));
    }
    return std::move(sizing_);
  }

 private:
  bool simulates() const { return request_.running.methods.empty(); }

  std::string value_at(long index) const {
    return range_.text(sizing_.seeks_largest ? range_.count - 1 - index : index);
  }

  Model model_at(long index) const {
    ReadOptions options = request_.reading;
    options.settings.push_back(request_.variation.setting(value_at(index)));
    return file_.build(options);
  }

  /// One end may be unusable, as a capacity below a job's size is. If both are, the request is at fault.
  Model any_valid_model() const {
    try {
      return model_at(range_.count - 1);
    } catch (const InputError&) {
      return model_at(0);
    }
  }

  std::optional<long> scan(long first, long last) {
    const long points = first == 0 && last == range_.count - 1 ? values_in_a_scan : 6;
    const long stride = std::max(1L, (last - first + points - 2) / (points - 1));
    // Pools matter most at their low end, so a long range begins in small strides.
    const auto after = [&](long index) {
      return std::min(last, index + std::min(stride, first == 0 ? 1 + index / 4 : stride));
    };
    std::vector<long> tried;
    for (long index = first; tried.empty() || tried.back() < last; index = after(index)) {
      if (judge(index).verdict == Verdict::met)
        return tried.empty() || tried.back() + 1 == index ? index : scan(tried.back() + 1, index);
      tried.push_back(index);
    }
    if (stride == 1) return std::nullopt;
    const auto nearest = std::min_element(tried.begin(), tried.end(), [&](long a, long b) {
      return trials_.at(a).shortfall < trials_.at(b).shortfall;
    });
    const long low = nearest == tried.begin() ? first : nearest[-1] + 1;
    const long high = nearest + 1 == tried.end() ? last : nearest[1] - 1;
    return low == first && high == last ? std::nullopt : scan(low, high);
  }

  /// Simulates the value that the answer most depends on. True if analysis had ruled it out wrongly.
  bool overturns_analysis(std::optional<long> found) {
    if (found == 0) return false;
    const auto nearest = std::min_element(trials_.begin(), trials_.end(), [](const auto& a, const auto& b) {
      return a.second.shortfall < b.second.shortfall;
    });
    Trial& trial = found ? judge(*found - 1) : nearest->second;
    if (trial.simulated || !trial.failure.empty()) return false;
    simulate_until_clear(trial);
    return trial.verdict == Verdict::met;
  }

  Trial& judge(long index) {
    const auto [entry, fresh] = trials_.try_emplace(index, Trial{value_at(index)});
    Trial& trial = entry->second;
    if (request_.progress) request_.progress(fmt::format("trying {}", trial.value));
    if (fresh) analyse(index, trial);
    const bool is_exact = trial.solved && trial.solved->kind == ResultKind::exact;
    const bool is_ruled_out =
        trusts_analysis_ && trial.solved && trial.shortfall > (is_exact ? 1e-9 : clear_miss);
    if (simulates() && trial.failure.empty() && !trial.simulated && !is_ruled_out)
      simulate_until_clear(trial);
    return trial;
  }

  void analyse(long index, Trial& trial) const {
    SolveOptions options = request_.running.solving;
    if (simulates())
      options.max_cost = std::min(options.max_cost, 2e8);  // beyond that, simulating is quicker
    trial.shortfall = HUGE_VAL;
    try {
      trial.model = model_at(index);
      trial.solved =
          solve(*trial.model, simulates() ? find_method("auto") : request_.running.methods[0], options);
      weigh(trial, *trial.solved, 1);
    } catch (const InputError& error) {
      trial.failure = error.what();
    } catch (const NoAnswer& error) {
      if (!simulates()) throw NoAnswer(fmt::format("at {}: {}", trial.value, error.what()));
    }
  }

  void weigh(Trial& trial, const Result& result, double caution) const {
    trial.verdict = Verdict::met;
    trial.shortfall = -HUGE_VAL;
    for (const Goal& goal : sizing_.goals) {
      trial.shortfall = std::max(trial.shortfall, goal.shortfall(result).value_or(0));
      const Verdict verdict = goal.judge(result, *trial.model, caution);
      if (verdict != Verdict::met && trial.verdict != Verdict::missed) trial.verdict = verdict;
    }
  }

  Result simulate_for(const Trial& trial, std::optional<std::uint64_t> events) const {
    SimulationOptions options = simulation_;
    options.events = events;
    return (request_.running.hybrid ? simulate_hybrid : simulate)(*trial.model, options);
  }

  /// Ever longer runs, until one decides. Each look is a chance to err, so all but the last must be clear by
  /// more.
  void simulate_until_clear(Trial& trial) {
    const std::uint64_t longest =
        simulation_.events.value_or(close_calls_ < patience ? 64'000'000 : 4'000'000);
    try {
      for (std::uint64_t events = std::min<std::uint64_t>(longest, 1'000'000);;
           events = std::min(longest, 4 * events)) {
        trial.simulated = simulate_for(trial, events);
        weigh(trial, *trial.simulated, events < longest ? 1.7 : 1);
        if (trial.verdict != Verdict::too_close || events == longest) break;
      }
      close_calls_ += trial.verdict == Verdict::too_close ? 1 : 0;
    } catch (const NoAnswer& error) {
      trial = {trial.value, Verdict::missed, HUGE_VAL, error.what()};
    }
  }

  /// The answer's own results come at the precision asked for.
  void sharpen(Trial& trial) const {
    if (simulation_.events || trial.simulated->simulation->precision_reached) return;
    const bool is_saturated = std::any_of(trial.simulated->classes.begin(), trial.simulated->classes.end(),
                                          [](const ClassResult& jobs) { return jobs.saturated; });
    if (is_saturated) return;
    Trial sharper = trial;
    sharper.simulated = simulate_for(trial, std::nullopt);
    weigh(sharper, *sharper.simulated, 1);
    if (sharper.verdict == Verdict::met) trial = std::move(sharper);
  }

  const ModelFile& file_;
  const SizingRequest& request_;
  Range range_;
  SimulationOptions simulation_;
  Sizing sizing_;
  std::map<long, Trial> trials_;
  bool trusts_analysis_ = true;
  int close_calls_ = 0;
};

}  // namespace

std::vector<std::string> Sizing::too_close() const {
  std::vector<std::string> values;
  for (std::size_t i = 0; i < answer.value_or(trials.size()); ++i) {
    if (trials[i].verdict == Verdict::too_close) values.push_back(trials[i].value);
  }
  return values;
}

Sizing find_size(const ModelFile& file, const SizingRequest& request) { return Search(file, request).run(); }

}  // namespace mcqn
