#include "analytic/exact/dynamics.hpp"

#include <algorithm>

#include "analytic/core/messages.hpp"
#include "model/core/discipline.hpp"

namespace mcqn::ctmc {

Occupancy::Occupancy(const Plan& plan)
    : plan_(&plan),
      classes_(plan.model.classes().size()),
      used_(plan.gates.size()),
      inside_(plan.gates.size() * classes_) {}

void Occupancy::clear() {
  std::fill(used_.begin(), used_.end(), 0);
  std::fill(inside_.begin(), inside_.end(), 0);
}

void Occupancy::add(std::size_t region, const Job& job, long count) {
  inside_[region * classes_ + plan_->steps[job.step].job_class] += count;
  if (plan_->gates[region].capacity != unlimited) used_[region] += count * units(*plan_, job);
}

State Dynamics::initial_state() {
  const std::vector<JobClass>& classes = plan_.model.classes();
  now_ = {{{}, std::vector<std::size_t>(plan_.counters.size())}};
  occupancy_.clear();
  for (std::size_t c = 0; c < classes.size(); ++c) {
    if (classes[c].is_empty() || classes[c].is_batch()) continue;
    now_.state.groups.push_back(
        {thinking_place(c), {plan_.start[c]}, classes[c].is_open() ? 1 : classes[c].users()});
  }
  for (std::size_t c = 0; c < classes.size(); ++c) {
    for (int user = 0; classes[c].is_batch() && user < classes[c].users(); ++user) {
      begin(c);
      now_.state.join_equal_groups();
      choices_.clear();
      choices_made_ = 0;
    }
  }
  return now_.state;
}

void Dynamics::for_each_outcome(const State& state, const std::function<void(const Outcome&)>& visit,
                                std::optional<std::size_t> to_tag) {
  constexpr long most_outcomes = 2'000'000;
  to_tag_ = to_tag;
  before_.clear();
  for (const Group& group : state.groups) {
    for (const std::size_t region : step_of(group.job).held) before_.add(region, group.job, group.count);
  }
  long outcomes = 0;
  for_each_running(plan_, state, [&](std::size_t index, long running, double speed) {
    const Job& job = state.groups[index].job;
    choices_.clear();
    do {
      if (++outcomes > most_outcomes) throw failure<analytic::msg::too_many_outcomes>();
      now_.state = state;
      now_.rate = static_cast<double>(running) * speed * step_of(job).time.phases[job.phase].rate;
      now_.exits.clear();
      now_.tag_given = false;
      occupancy_ = before_;
      choices_made_ = 0;
      end_phase(index, running);
      now_.state.join_equal_groups();
      if (now_.rate > 0) visit(now_);
    } while (next_sequence());
  });
}

// Choices

/// The caller multiplies the rate by the chance of the option.
std::size_t Dynamics::choose(std::size_t options) {
  if (options == 1) return 0;
  if (choices_made_ == choices_.size()) choices_.push_back({0, options});
  return choices_[choices_made_++].made;
}

std::size_t Dynamics::choose(const std::vector<double>& probabilities) {
  const std::size_t option = choose(probabilities.size());
  now_.rate *= probabilities[option];
  return option;
}

bool Dynamics::next_sequence() {
  while (!choices_.empty() && ++choices_.back().made == choices_.back().options) choices_.pop_back();
  return !choices_.empty();
}

// Times

void Dynamics::end_phase(std::size_t index, long running) {
  State& state = now_.state;
  const std::size_t place = state.groups[index].place;
  const Step& step = step_of(state.groups[index].job);
  const double onward = step.time.phases[state.groups[index].job.phase].onward;
  const bool goes_on = onward == 1 || (onward > 0 && choose(2) == 1);
  now_.rate *= goes_on ? onward : 1 - onward;
  if (goes_on && step.kind == Step::visit && preempts(plan_.model.stations()[step.where])) {
    // Order matters here, so it matters which of the equal jobs has moved on.
    now_.rate /= static_cast<double>(running);
    ++state.groups[state.single_out(index, static_cast<long>(choose(running)))].job.phase;
    return;
  }
  Job job = state.take(index);
  job.phase = goes_on ? job.phase + 1 : 0;
  if (goes_on) {
    state.insert_sorted(place, job);
  } else if (step.kind == Step::think) {
    end_pause(step.job_class);
  } else {
    end_service(job);
  }
}

void Dynamics::start_time(std::size_t place, Job job) {
  job.phase = static_cast<std::uint32_t>(choose(step_of(job).time.initial));
  now_.state.insert_sorted(place, job);
}

void Dynamics::end_pause(std::size_t job_class) {
  if (plan_.model.classes()[job_class].is_open()) {
    long present = 0;
    for (const Group& group : now_.state.groups) {
      if (step_of(group.job).job_class == job_class) present += group.count;
    }
    start_time(thinking_place(job_class), {plan_.start[job_class]});
    if (present >= most_jobs(plan_.model.classes()[job_class])) {
      now_.exits.push_back({job_class, Exit::lost_at_once});
      return;
    }
  }
  begin(job_class);
  move_admitted();
}

/// The five steps of "One instant".
void Dynamics::end_service(const Job& job) {
  const Move& move = choose_move(step_of(job));
  fill_server(step_of(job).where);
  give_back(job, move.leaving);
  move_admitted();
  advance({move.step, 0, job.size, job.tagged}, false);
  move_admitted();
}

// Stations

void Dynamics::fill_server(std::size_t station) {
  State& state = now_.state;
  const std::size_t queue = queue_place(station);
  std::size_t index = state.first(queue);
  if (!state.is_at(index, queue)) return;
  if (serves_at_random(plan_.model.stations()[station])) {
    index += choose(state.first(queue + 1) - index);
    now_.rate *= static_cast<double>(state.groups[index].count) / static_cast<double>(state.jobs_at(queue));
  }
  start_time(station_place(station), state.take(index));
}

/// False if the station is full.
bool Dynamics::join_station(const Job& job) {
  State& state = now_.state;
  const std::size_t where = step_of(job).where;
  const Station& station = plan_.model.stations()[where];
  const long present = state.jobs_at_station(where);
  if (station.capacity && present >= *station.capacity) return false;
  const auto goes_before = [&](const Job& other) {
    if (serves_by_priority(station)) {
      return class_of(job).priority > class_of(other).priority;
    }
    return serves_at_random(station) ? job < other : !serves_in_turn(station);
  };
  if (preempts(station)) {
    Job started = job;
    started.phase = static_cast<std::uint32_t>(choose(step_of(job).time.initial));
    state.insert(station_place(where), started, goes_before);
  } else if (present < service_places(station)) {
    start_time(station_place(where), job);
  } else {
    state.insert(queue_place(where), job, goes_before);
  }
  return true;
}

// Routing

const Move& Dynamics::choose_move(const Step& step) {
  if (step.policy == Routing::shortest_queue) return shortest_queue(step);
  if (step.policy == Routing::round_robin) {
    std::size_t& counter = now_.state.counters[step.counter];
    const Move& move = step.moves[counter];
    counter = (counter + 1) % step.moves.size();
    return move;
  }
  const Move& move = step.moves[choose(step.moves.size())];
  now_.rate *= move.probability;
  return move;
}

const Move& Dynamics::shortest_queue(const Step& step) {
  long fewest = unlimited;
  std::vector<const Move*> tied;
  for (const Move& move : step.moves) {
    const long jobs = move.station == done ? 0 : now_.state.jobs_at_station(move.station);
    if (jobs < fewest) tied.clear();
    fewest = std::min(fewest, jobs);
    if (jobs == fewest) tied.push_back(&move);
  }
  now_.rate /= static_cast<double>(tied.size());
  return *tied[choose(tied.size())];
}

void Dynamics::begin(std::size_t job_class) {
  const bool tagged = to_tag_ == job_class;
  now_.tag_given = now_.tag_given || tagged;
  advance({choose_move(plan_.steps[plan_.start[job_class]]).step, 0, 0, tagged}, true);
}

/// Takes a job through its steps until it comes to rest or leaves. `fresh`: it began in this instant.
void Dynamics::advance(Job job, bool fresh) {
  while (step_of(job).kind == Step::ask && enters_at_once(step_of(job).where, job)) {
    occupancy_.add(step_of(job).where, job, 1);
    job.step = choose_move(step_of(job)).step;
  }
  const Step& step = step_of(job);
  if (!step.size_matters) job.size = 0;
  if (step.kind == Step::finish) {
    leave_model(job, Exit::finished);
  } else if (!(step.kind == Step::ask ? join_line(step.where, job) : join_station(job))) {
    give_back(job, step.held);
    leave_model(job, fresh ? Exit::lost_at_once : Exit::lost_midway);
  }
}

void Dynamics::leave_model(const Job& job, Exit::Kind kind) {
  const std::size_t job_class = step_of(job).job_class;
  now_.exits.push_back({job_class, kind, job.tagged});
  if (class_of(job).is_batch()) {
    begin(job_class);
  } else if (!class_of(job).is_open()) {
    start_time(thinking_place(job_class), {plan_.start[job_class]});
  }
}

// Regions

bool Dynamics::stands_before(std::size_t region, const Job& newcomer, const Job& other) const {
  const Gate& gate = plan_.gates[region];
  // Without shared capacity no class can hold up another, so their order need not be kept.
  if (gate.capacity == unlimited) return step_of(newcomer).job_class < step_of(other).job_class;
  return gate.admission == Admission::priority && class_of(newcomer).priority > class_of(other).priority;
}

/// Whether the region cannot judge the job without drawing its size.
bool Dynamics::is_hidden(std::size_t region, const Job& job) const {
  return job.size == 0 && !class_of(job).size.is_fixed() && plan_.gates[region].capacity != unlimited &&
         occupancy_.fits(region, job);
}

void Dynamics::reveal(Job& job) {
  job.size = class_of(job).size.values[choose(class_of(job).size.probabilities)];
}

/// The line was scanned when room was last freed, so nobody in it can enter: those ahead are at their
/// limit or do not fit.
bool Dynamics::enters_at_once(std::size_t region, Job& job) {
  if (occupancy_.at_limit(region, step_of(job).job_class)) return false;
  const State& state = now_.state;
  if (plan_.gates[region].admission != Admission::first_fit) {
    for (std::size_t i = state.first(line_place(region)); state.is_at(i, line_place(region)); ++i) {
      const Job& other = state.groups[i].job;
      if (stands_before(region, job, other)) break;
      if (!occupancy_.at_limit(region, step_of(other).job_class)) return false;
    }
  }
  if (is_hidden(region, job)) reveal(job);
  return occupancy_.fits(region, job);
}

/// False if the job may not wait.
bool Dynamics::join_line(std::size_t region, const Job& job) {
  const Gate& gate = plan_.gates[region];
  if (gate.drop[step_of(job).job_class] || now_.state.jobs_at(line_place(region)) >= gate.waiting_room) {
    return false;
  }
  now_.state.insert(line_place(region), job,
                    [&](const Job& other) { return stands_before(region, job, other); });
  return true;
}

void Dynamics::admit(std::size_t region) {
  State& state = now_.state;
  for (std::size_t i = state.first(line_place(region)); state.is_at(i, line_place(region));) {
    if (occupancy_.at_limit(region, step_of(state.groups[i].job).job_class)) {
      ++i;
      continue;
    }
    if (is_hidden(region, state.groups[i].job)) {
      state.single_out(i, 0);
      reveal(state.groups[i].job);
    }
    if (occupancy_.fits(region, state.groups[i].job)) {
      admitted_.push_back(state.take(i));
      occupancy_.add(region, admitted_.back(), 1);
    } else if (plan_.gates[region].admission == Admission::first_fit) {
      ++i;
    } else {
      return;
    }
  }
}

void Dynamics::give_back(const Job& job, const std::vector<std::size_t>& regions) {
  for (const std::size_t region : regions) occupancy_.add(region, job, -1);
  for (const std::size_t region : regions) admit(region);
}

void Dynamics::move_admitted() {
  // By index, since a job that is lost adds those admitted in its place.
  for (std::size_t moved = 0; moved != admitted_.size();) {
    Job job = admitted_[moved++];
    job.step = choose_move(step_of(job)).step;
    advance(job, false);
  }
  admitted_.clear();
}

}  // namespace mcqn::ctmc
