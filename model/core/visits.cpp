#include "model/core/visits.hpp"

#include <Eigen/SparseLU>

#include "model/core/validation.hpp"

namespace mcqn {
namespace {

bool only_moves_forward(const JobClass& job_class) {
  for (std::size_t n = 0; n < job_class.nodes.size(); ++n) {
    for (const Branch& branch : job_class.nodes[n].next.branches) {
      if (branch.target <= n) return false;
    }
  }
  return true;
}

void spread(const Route& route, double flow, std::vector<double>& visits) {
  for (const Branch& branch : route.branches) {
    if (branch.target != done) visits[branch.target] += flow * branch.probability;
  }
}

/// Solves v = entry + P'v.
void solve_flow_balance(const JobClass& job_class, std::vector<double>& visits) {
  const auto count = static_cast<int>(visits.size());
  std::vector<Eigen::Triplet<double>> entries;
  for (int n = 0; n < count; ++n) {
    for (const Branch& branch : job_class.nodes[n].next.branches) {
      if (branch.target == static_cast<std::size_t>(n)) continue;
      // The diagonal sums what leaves, since 1 - p would cancel in a loop that is seldom left.
      entries.emplace_back(n, n, branch.probability);
      if (branch.target != done)
        entries.emplace_back(static_cast<int>(branch.target), n, -branch.probability);
    }
  }
  Eigen::SparseMatrix<double> balance(count, count);
  balance.setFromTriplets(entries.begin(), entries.end());
  const Eigen::SparseLU<Eigen::SparseMatrix<double>> factors(balance);
  Eigen::Map<Eigen::VectorXd> flow(visits.data(), count);
  const bool solved = factors.info() == Eigen::Success;
  if (solved) flow = factors.solve(Eigen::VectorXd(flow)).eval();
  // Rounding in the probabilities is magnified by the number of visits.
  if (!solved || !flow.allFinite() || flow.cwiseAbs().maxCoeff() > 1e10) {
    throw ModelError({"classes", job_class.name, "routing"},
                     "a job would make over 1e10 visits; 'done' is too unlikely to compute with");
  }
}

}  // namespace

std::vector<bool> reachable_nodes(const JobClass& job_class) {
  std::vector<bool> reached(job_class.nodes.size());
  std::vector<const Route*> pending = {&job_class.start};
  while (!pending.empty()) {
    const Route* route = pending.back();
    pending.pop_back();
    for (const Branch& branch : route->branches) {
      if (branch.target == done || reached[branch.target]) continue;
      reached[branch.target] = true;
      pending.push_back(&job_class.nodes[branch.target].next);
    }
  }
  return reached;
}

std::vector<double> visit_ratios(const JobClass& job_class) {
  std::vector<double> visits(job_class.nodes.size());
  spread(job_class.start, 1, visits);
  if (only_moves_forward(job_class)) {
    for (std::size_t n = 0; n < visits.size(); ++n) spread(job_class.nodes[n].next, visits[n], visits);
    return visits;
  }
  solve_flow_balance(job_class, visits);
  const std::vector<bool> reached = reachable_nodes(job_class);
  for (std::size_t n = 0; n < visits.size(); ++n) {
    if (!reached[n]) visits[n] = 0;
  }
  return visits;
}

}  // namespace mcqn
