#include "analytic/core/network.hpp"

#include <algorithm>
#include <cmath>

#include "analytic/core/departures.hpp"
#include "model/core/discipline.hpp"

namespace mcqn::analytic {

namespace {

/// At each station, if no job had to queue. Unlimited arrivals are then Poisson in number, and exceed their
/// mean by this much with a probability under 1e-30.
std::vector<double> jobs_never_exceeded(const Model& model) {
  std::vector<double> jobs(model.stations().size());
  std::vector<double> loads(jobs.size());
  for (std::size_t r = 0; r < model.classes().size(); ++r) {
    const double most = std::ceil(most_jobs(model, r));
    for (const StationDemand& at : model.demands(r)) {
      if (most != unbounded) jobs[at.station] += most;
      if (most == unbounded) loads[at.station] += model.classes()[r].arrival_rate() * at.demand;
    }
  }
  for (std::size_t k = 0; k < jobs.size(); ++k)
    jobs[k] += loads[k] > 0 ? loads[k] + 12 * std::sqrt(loads[k]) + 60 : 0;
  return jobs;
}

}  // namespace

double Center::busy_share(long jobs) const { return std::min(static_cast<double>(jobs) / servers, 1.0); }

std::vector<double> Network::open_loads() const {
  std::vector<double> loads(centers.size());
  for (const Chain& chain : chains) {
    if (!chain.is_open()) continue;
    for (const Visit& visit : chain.visits) loads[visit.center] += chain.arrival_rate * visit.demand;
  }
  return loads;
}

std::vector<double> Network::closed_jobs() const {
  std::vector<double> jobs(centers.size());
  for (const Chain& chain : chains) {
    for (const Visit& visit : chain.visits) jobs[visit.center] += visit.demand > 0 ? chain.population : 0;
  }
  return jobs;
}

std::optional<std::size_t> Network::overloaded_center() const {
  const std::vector<double> loads = open_loads();
  for (std::size_t k = 0; k < centers.size(); ++k) {
    if (saturates(loads[k], centers[k].top_speed())) return k;
  }
  return std::nullopt;
}

double Network::populations() const {
  double count = 1;
  for (const Chain& chain : chains) count *= chain.population + 1;
  return count;
}

double Network::visits() const {
  std::size_t count = 0;
  for (const Chain& chain : chains) count += chain.visits.size();
  return static_cast<double>(count);
}

bool Network::has_closed_jobs() const {
  return std::any_of(chains.begin(), chains.end(), [](const Chain& chain) { return chain.population > 0; });
}

void Network::add_center(std::size_t chain, Center center, double demand) {
  chains[chain].visits.push_back({centers.size(), demand});
  centers.push_back(std::move(center));
}

Network empty_network_of(const Model& model) {
  Network network;
  const std::vector<double> most_jobs = jobs_never_exceeded(model);
  for (std::size_t k = 0; k < most_jobs.size(); ++k) {
    const Station& station = model.stations()[k];
    const bool spare_servers = station.servers > 1 && station.servers >= most_jobs[k];
    Center& center = network.centers.emplace_back();
    center.delay = station.rates.empty() && (is_delay(station) || spare_servers);
    center.servers = is_delay(station) ? 1 : station.servers;
    center.rates = station.rates;
    center.serves_newcomers = serves_on_arrival(station);
  }
  for (std::size_t r = 0; r < model.classes().size(); ++r) {
    Chain& chain = network.chains.emplace_back();
    chain.visits.reserve(model.demands(r).size() + 1);
    for (const StationDemand& at : model.demands(r)) chain.visits.push_back({at.station, at.demand});
  }
  return network;
}

Network network_of(const Model& model) {
  Network network = empty_network_of(model);
  for (std::size_t r = 0; r < model.classes().size(); ++r) {
    const JobClass& job_class = model.classes()[r];
    if (job_class.is_empty()) continue;
    Chain& chain = network.chains[r];
    chain.population = most_jobs(model, r);
    if (!job_class.is_open()) {
      chain.think = job_class.think_time();
    } else if (chain.population == unbounded) {
      chain.population = 0;
      chain.arrival_rate = job_class.arrival_rate();
    } else {
      network.add_center(r, {}, 1 / job_class.arrival_rate());
    }
  }
  return network;
}

void ChainResult::add(const ChainResult& other, double weight) {
  for (std::size_t v = 0; v < std::min(queue.size(), other.queue.size()); ++v) {
    queue[v] += weight * other.queue[v];
    busy[v] += weight * other.busy[v];
  }
}

Solution zero_solution(const Network& network) {
  Solution solution;
  solution.reserve(network.chains.size());
  for (const Chain& chain : network.chains) solution.push_back(ChainResult::zero(chain.visits.size()));
  return solution;
}

}  // namespace mcqn::analytic
