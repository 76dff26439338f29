#pragma once

#include <functional>

#include "analytic/core/network.hpp"

namespace mcqn::analytic {

using Solver = std::function<Solution(const Network&)>;

/// Hands the network to `solver`, after taking out the centers that open chains overload. The flow through
/// those is what a fluid would achieve, and closed chains that visit them starve.
Solution solve_with_overload(const Model& model, const Network& network, const Solver& solver);

}  // namespace mcqn::analytic
