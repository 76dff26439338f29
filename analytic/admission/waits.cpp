#include "analytic/admission/waits.hpp"

#include <algorithm>
#include <cmath>

#include "analytic/admission/rounding.hpp"

namespace mcqn::analytic::admission {

namespace {

double total_work(const std::vector<Claim>& claims) {
  double work = 0;
  for (const Claim& claim : claims) work += claim.throughput * claim.work;
  return work;
}

double seen_by(const Claim& claim, const Claim& other) {
  return &other == &claim ? std::max(1 - claim.own, rounding) : 1;
}

}  // namespace

std::vector<double> found_waits(const std::vector<Claim>& claims, Order order, double load) {
  const double work = total_work(claims);
  std::vector<double> waits;
  for (const Claim& claim : claims) {
    double found = 0;
    for (const Claim& other : claims) {
      const double flow = load / work * other.throughput;
      found +=
          seen_by(claim, other) *
          (order == Order::shared ? flow * other.work + other.waiting
                                  : flow * other.squares / 2 + other.waiting * other.work / other.visits);
    }
    waits.push_back(found * (order == Order::shared ? claim.work : claim.visits));
  }
  return waits;
}

double line_of_random_arrivals(const std::vector<Claim>& claims, double speed) {
  const auto use = [&](const Claim& claim) { return claim.throughput * claim.work / speed; };
  const auto residual = [&](const Claim& claim) {
    return claim.throughput * claim.squares / (2 * speed * speed);
  };
  double all_residual = 0;
  for (const Claim& claim : claims) all_residual += residual(claim);
  // A visit waits for what is in service and what is queued, its own job's part of each left out.
  const auto wait = [&](const Claim& claim, double queued) {
    return (all_residual - claim.own * residual(claim) + queued) / (1 + claim.own * use(claim));
  };
  double first_queued = 0, feedback = 0;
  for (const Claim& claim : claims) {
    first_queued += use(claim) * wait(claim, 0);
    feedback += use(claim) / (1 + claim.own * use(claim));
  }
  if (feedback >= 1) return HUGE_VAL;
  double line = 0;
  for (const Claim& claim : claims)
    line += claim.throughput * claim.visits * wait(claim, first_queued / (1 - feedback));
  return line;
}

std::vector<double> open_waits(const std::vector<Claim>& claims, Order order, double load) {
  const double work = total_work(claims);
  std::vector<double> waits;
  for (const Claim& claim : claims) {
    double others = 0, higher = 0, no_lower = 0, residual = 0;
    for (const Claim& other : claims) {
      const double flow = load / work * other.throughput * seen_by(claim, other);
      others += flow * other.work;
      if (other.priority > claim.priority) higher += flow * other.work;
      if (other.priority >= claim.priority) no_lower += load / work * other.throughput * other.work;
      if (order != Order::preemptive || other.priority >= claim.priority)
        residual += flow * other.squares / 2;
    }
    const double in_turn = claim.visits * residual / ((1 - higher) * (1 - no_lower));
    waits.push_back(order == Order::shared    ? claim.work * others / (1 - load)
                    : order == Order::in_turn ? in_turn
                                              : in_turn + claim.work * higher / (1 - higher));
  }
  return waits;
}

}  // namespace mcqn::analytic::admission
