#pragma once

#include <vector>

#include "analytic/numerics/lattice.hpp"
#include "analytic/numerics/wide.hpp"

namespace mcqn::analytic {

struct LatticeProduct {
  std::vector<double> throughputs;             ///< By class.
  std::vector<std::vector<double>> marginals;  ///< By factor: the probability of each population at it.
};

/// Solves a closed product-form network whose centers are given by arbitrary factors, at full population.
LatticeProduct multiply_on_lattice(const Lattice& lattice, const std::vector<std::vector<Wide>>& factors);

}  // namespace mcqn::analytic
