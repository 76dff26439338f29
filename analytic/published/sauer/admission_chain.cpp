#include "analytic/published/sauer/admission_chain.hpp"

#include <algorithm>
#include <cmath>

#include "analytic/core/messages.hpp"

namespace mcqn::analytic {
namespace {

double most_waiting(const Gate& gate, std::size_t index, const std::vector<AdmissionChain::Line>& lines) {
  for (const AdmissionChain::Line& line : lines) {
    if (std::find(line.gates.begin(), line.gates.end(), index) != line.gates.end()) return line.length;
  }
  return gate.source.room - (gate.shares ? 0 : gate.limit);
}

}  // namespace

int AdmissionChain::Line::jobs(const State& state) const {
  int jobs = 0;
  for (const std::size_t gate : gates) jobs += state.waiting[gate];
  return jobs;
}

AdmissionChain::Rule AdmissionChain::rule_of(const Model& model, const Enclosure& enclosure,
                                             std::size_t gate) {
  const Gate& own = enclosure.gates[gate];
  const JobClass& job_class = model.classes()[own.job_class];
  Rule rule{{gate}};
  rule.limit = own.limit;
  rule.room = most_jobs(model, own.job_class);
  rule.batch = own.source.is_batch();
  if (!own.region) return rule;
  const Region& region = model.regions()[*own.region];
  const RegionClass& entry = *region.find(own.job_class);
  rule.size = job_class.size.largest();
  rule.drops = entry.drop;
  if (region.waiting_room) rule.waiting_room = *region.waiting_room;
  rule.peers.clear();
  bool equal_sizes = true;
  for (std::size_t peer = 0; peer < enclosure.gates.size(); ++peer) {
    if (enclosure.gates[peer].region != own.region) continue;
    rule.peers.push_back(peer);
    equal_sizes = equal_sizes && model.classes()[enclosure.gates[peer].job_class].size.largest() == rule.size;
  }
  if (!own.shares) return rule;
  rule.capacity = *region.capacity;
  rule.limit = entry.limit ? *entry.limit : unbounded;
  rule.priority = region.admission == Admission::priority ? job_class.priority : 0;
  rule.first_fit = region.admission == Admission::first_fit;
  rule.may_block = !equal_sizes && !rule.first_fit;
  return rule;
}

std::vector<AdmissionChain::Line> AdmissionChain::lines_of(const Model& model, const Enclosure& enclosure,
                                                           int length) {
  std::vector<Line> lines;
  for (std::size_t gate = 0; gate < enclosure.gates.size(); ++gate) {
    if (enclosure.gates[gate].source.room != unbounded) continue;
    // Classes that cannot pass each other saturate together, and then are served in the ratio of their
    // arrivals.
    const Rule rule = rule_of(model, enclosure, gate);
    const auto joint = std::find_if(lines.begin(), lines.end(), [&](const Line& line) {
      const Rule other = rule_of(model, enclosure, line.gates.front());
      const auto unlimited = [](const Rule& r) {
        return r.capacity != unbounded && (r.limit + 1) * r.size > r.capacity;
      };
      return unlimited(rule) && unlimited(other) && rule.peers == other.peers &&
             rule.priority == other.priority && (!rule.first_fit || rule.size == other.size);
    });
    if (joint == lines.end()) {
      lines.push_back({{gate}, length});
    } else {
      joint->gates.push_back(gate);
    }
  }
  return lines;
}

double AdmissionChain::states(const Model& model, const Enclosure& enclosure,
                              const std::vector<Line>& lines) {
  double count = 1;
  for (std::size_t gate = 0; gate < enclosure.gates.size(); ++gate) {
    const Gate& own = enclosure.gates[gate];
    count *= std::min(own.source.room, own.limit + most_waiting(own, gate, lines)) + 1;
    const Rule rule = rule_of(model, enclosure, gate);
    if (!own.shares || rule.peers.front() != gate) continue;
    // While jobs wait the region is full, which fixes the active jobs of one class.
    double box = 1;
    double widest = 0;
    for (const std::size_t peer : rule.peers) {
      box *= enclosure.gates[peer].limit + 1;
      widest = std::max(widest, enclosure.gates[peer].limit + 1);
    }
    double simplex = 1;
    for (std::size_t i = 1; i < rule.peers.size(); ++i) simplex *= (widest - 1) / static_cast<double>(i) + 1;
    count *= std::min(box / widest, simplex) * (rule.may_block ? static_cast<double>(rule.peers.size()) : 1);
  }
  for (const Line& line : lines) count /= std::tgamma(static_cast<double>(line.gates.size()) + 1);
  return count;
}

bool AdmissionChain::fits(const State& state, std::size_t gate) const {
  double units = rules_[gate].size;
  for (const std::size_t peer : rules_[gate].peers) units += 1.0 * state.active[peer] * rules_[peer].size;
  return units <= rules_[gate].capacity;
}

bool AdmissionChain::enters_at_once(const State& state, std::size_t gate) const {
  const Rule& rule = rules_[gate];
  return state.active[gate] < rule.limit && fits(state, gate) &&
         std::none_of(
             rule.peers.begin(), rule.peers.end(),
             [&](std::size_t peer) {
               return state.blocking[peer] != 0 && rules_[peer].priority >= rule.priority;
             });
}

bool AdmissionChain::loses(const State& state, std::size_t gate) const {
  const Rule& rule = rules_[gate];
  if (state.active[gate] + state.waiting[gate] >= rule.room) return true;
  double waiting = 0;
  for (const std::size_t peer : rule.peers) waiting += state.waiting[peer];
  return (rule.drops || waiting >= rule.waiting_room) && !enters_at_once(state, gate);
}

bool AdmissionChain::is_cut_off(const State& state, std::size_t gate) const {
  return std::any_of(lines_.begin(), lines_.end(), [&](const Line& line) {
    return std::find(line.gates.begin(), line.gates.end(), gate) != line.gates.end() &&
           line.jobs(state) >= line.length && !enters_at_once(state, gate);
  });
}

/// The gates, among this one's peers, whose job may be the first that the scan of the line stops at.
std::vector<std::size_t> AdmissionChain::next_in_line(const State& state, std::size_t gate) const {
  std::vector<std::size_t> first;
  for (const std::size_t peer : rules_[gate].peers) {
    const Rule& rule = rules_[peer];
    if (state.waiting[peer] == 0 || state.active[peer] >= rule.limit) continue;
    if (!rule.may_block && !fits(state, peer)) continue;
    if (!first.empty() && rule.priority > rules_[first.front()].priority) first.clear();
    if (first.empty() || rule.priority == rules_[first.front()].priority) first.push_back(peer);
  }
  for (const std::size_t peer : first) {
    if (state.blocking[peer] != 0) return {peer};
  }
  return first;
}

/// Emits each state in which the scan of the gate's region can end.
void AdmissionChain::admit(const State& state, std::size_t gate, double probability, const Emit& emit) const {
  const std::vector<std::size_t> first = next_in_line(state, gate);
  if (first.empty()) return emit(state, probability);
  double candidates = 0;
  for (const std::size_t peer : first) candidates += state.waiting[peer];
  for (const std::size_t peer : first) {
    State next = state;
    for (const std::size_t other : rules_[gate].peers) next.blocking[other] = 0;
    const double chance = probability * state.waiting[peer] / candidates;
    if (fits(state, peer)) {
      --next.waiting[peer];
      ++next.active[peer];
      admit(next, gate, chance, emit);
    } else {
      next.blocking[peer] = 1;
      emit(next, chance);
    }
  }
}

void AdmissionChain::arrive(State state, std::size_t gate, double probability, const Emit& emit) const {
  ++(enters_at_once(state, gate) ? state.active : state.waiting)[gate];
  admit(state, gate, probability, emit);
}

/// Empty but for the batch classes, whose jobs are always there.
AdmissionChain::State AdmissionChain::first_state() const {
  const std::vector<int> none(rules_.size());
  State state{none, none, none};
  for (std::size_t gate = 0; gate < rules_.size(); ++gate) {
    for (int job = 0; rules_[gate].batch && job < rules_[gate].room; ++job) {
      arrive(state, gate, 1, [&](const State& next, double) { state = next; });
    }
  }
  return state;
}

std::size_t AdmissionChain::number(const State& state) {
  std::uint64_t key = 0;
  for (std::size_t gate = rules_.size(); gate-- > 0;) {
    key = key * radices_[3 * gate + 2] + state.blocking[gate];
    key = key * radices_[3 * gate + 1] + state.waiting[gate];
    key = key * radices_[3 * gate] + state.active[gate];
  }
  const auto [entry, added] = numbers_.try_emplace(key, static_cast<std::uint32_t>(keys_.size()));
  if (added) keys_.push_back(key);
  return entry->second;
}

void AdmissionChain::decode(std::uint64_t key, State& state) const {
  std::vector<int>* const parts[] = {&state.active, &state.waiting, &state.blocking};
  for (std::size_t digit = 0; digit < radices_.size(); ++digit) {
    (*parts[digit % 3])[digit / 3] = static_cast<int>(key % radices_[digit]);
    key /= radices_[digit];
  }
}

AdmissionChain::AdmissionChain(const Model& model, const Enclosure& enclosure, std::vector<Line> lines,
                               const Rates& rates)
    : lines_(std::move(lines)) {
  double keys = 1;
  for (std::size_t gate = 0; gate < enclosure.gates.size(); ++gate) {
    rules_.push_back(rule_of(model, enclosure, gate));
    const Gate& own = enclosure.gates[gate];
    for (const double most :
         {own.limit, most_waiting(own, gate, lines_), rules_.back().may_block ? 1.0 : 0.0}) {
      radices_.push_back(static_cast<std::uint64_t>(most) + 1);
      keys *= most + 1;
    }
  }
  if (keys > 1e19) throw failure<msg::too_many_dimensions>();
  MarkovChain chain;
  State state = first_state();
  number(state);
  for (std::size_t from = 0; from < keys_.size(); ++from) {
    decode(keys_[from], state);
    const Emit link = [&](const State& next, double rate) { chain.add(from, number(next), rate); };
    for (std::size_t gate = 0; gate < rules_.size(); ++gate) {
      const bool batch = rules_[gate].batch;
      if (!batch && !loses(state, gate) && !is_cut_off(state, gate))
        arrive(state, gate, rates.arrivals(state, gate), link);
      if (state.active[gate] == 0) continue;
      State released = state;
      --released.active[gate];
      const Emit return_at_once = [&](const State& next, double rate) { arrive(next, gate, rate, link); };
      admit(released, gate, rates.completions(state, gate), batch ? return_at_once : link);
    }
  }
  probabilities_ = chain.stationary();
  probabilities_.resize(keys_.size());
}

void AdmissionChain::for_each(const std::function<void(const State&, double)>& visit) const {
  const std::vector<int> none(rules_.size());
  State state{none, none, none};
  for (std::size_t i = 0; i < keys_.size(); ++i) {
    decode(keys_[i], state);
    visit(state, probabilities_[i]);
  }
}

}  // namespace mcqn::analytic
