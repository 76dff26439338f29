#include "analytic/numerics/markov_chain.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "mcqn/error.hpp"
#include "tests/support/catch.hpp"

using namespace mcqn;

namespace {

/// One birth-death process; several independent ones make a lattice whose solution is their product.
struct Axis {
  std::size_t size;
  std::function<double(std::size_t)> up;
  double down;

  std::vector<double> solution() const {
    std::vector<double> weight = {0};
    for (std::size_t n = 1; n < size; ++n) weight.push_back(weight.back() + std::log(up(n - 1) / down));
    const double top = *std::max_element(weight.begin(), weight.end());
    double total = 0;
    for (double& part : weight) total += part = std::exp(part - top);
    for (double& part : weight) part /= total;
    return weight;
  }
};

Axis queue(std::size_t size, double up, double down) {
  return {size, [up](std::size_t) { return up; }, down};
}

double lattice_error(const std::vector<Axis>& axes) {
  std::size_t states = 1, stride = 1;
  for (const Axis& axis : axes) states *= axis.size;
  MarkovChain chain(states);
  std::vector<double> expected(states, 1.0);
  for (const Axis& axis : axes) {
    const std::vector<double> marginal = axis.solution();
    for (std::size_t state = 0; state < states; ++state) {
      const std::size_t n = state / stride % axis.size;
      expected[state] *= marginal[n];
      if (n + 1 < axis.size) chain.add(state, state + stride, axis.up(n));
      if (n > 0) chain.add(state, state - stride, axis.down);
    }
    stride *= axis.size;
  }
  const std::vector<double> found = chain.stationary();
  double error = 0;
  for (std::size_t state = 0; state < states; ++state) error += std::abs(found[state] - expected[state]);
  return error;
}

}  // namespace

TEST_CASE("probabilities whose ratios overflow a double") {
  CHECK(lattice_error({queue(2001, 2, 1)}) < 1e-11);
  CHECK(lattice_error({queue(2001, 1, 2)}) < 1e-11);
  CHECK(lattice_error({{4002, [](std::size_t n) { return n < 2000 ? 0.5 : 2; }, 1}}) < 1e-10);
  CHECK(lattice_error({queue(120, 1000, 1), queue(15, 1, 1), queue(15, 1, 50)}) < 1e-10);
}

TEST_CASE("lattices, small enough to eliminate and too wide for that") {
  CHECK(lattice_error({queue(1, 1, 1)}) == 0);
  CHECK(lattice_error({queue(30, 0.9, 1), queue(7, 3, 2)}) < 1e-13);
  CHECK(lattice_error({queue(25, 1, 1), queue(25, 0.9, 1), queue(25, 3, 2)}) < 1e-10);
  CHECK(lattice_error({queue(11, 1, 1), queue(11, 1, 2), queue(11, 3, 2), queue(11, 5, 5)}) < 1e-10);
}

TEST_CASE("stiff and nearly decomposable chains") {
  CHECK(lattice_error({queue(20, 1e6, 1.1e6), queue(20, 1, 0.9)}) < 1e-13);
  CHECK(lattice_error({queue(25, 1e6, 1.1e6), queue(25, 1, 0.9), queue(25, 1e-6, 1.2e-6)}) < 1e-10);
  // Two wells, with states of probability 1e-12 between them.
  const Axis wells{26, [](std::size_t n) { return n < 12 ? 0.1 : 9.0; }, 1};
  CHECK(lattice_error({queue(25, 1, 1.2), wells, queue(25, 2, 1.9)}) < 1e-10);
}

TEST_CASE("lattices of a million states", "[.large]") {
  CHECK(lattice_error({queue(1000, 1, 1), queue(1000, 0.99, 1)}) < 1e-10);
  CHECK(lattice_error({queue(100, 1, 1), queue(100, 0.5, 1), queue(100, 30, 20)}) < 1e-10);
}

TEST_CASE("a one-way torus spends time in proportion to holding times") {
  constexpr std::size_t side = 24, states = side * side * side;
  const auto slowness = [](std::size_t state) { return 1.0 + static_cast<double>(state * state % 7); };
  MarkovChain chain;
  double total = 0;
  for (std::size_t state = 0; state < states; ++state) {
    total += slowness(state);
    for (const std::size_t stride : {std::size_t{1}, side, side * side}) {
      const std::size_t n = state / stride % side;
      chain.add(state, state - n * stride + (n + 1) % side * stride, 1 / slowness(state));
    }
  }
  const std::vector<double> found = chain.stationary();
  double error = 0;
  for (std::size_t state = 0; state < states; ++state)
    error += std::abs(found[state] - slowness(state) / total);
  CHECK(error < 1e-10);
}

TEST_CASE("transient states get nothing, and several recurrent classes are refused") {
  MarkovChain chain;
  chain.add(0, 1, 5);
  chain.add(1, 0, 5);
  chain.add(1, 2, 1e-9);
  chain.add(2, 3, 1);
  chain.add(2, 3, 2);
  chain.add(3, 3, 7);
  chain.add(3, 2, 1);
  CHECK_THAT(chain.stationary(), Catch::Matchers::Approx(std::vector<double>{0, 0, 0.25, 0.75}));
  chain.add(0, 4, 1);
  CHECK_THROWS_WITH(chain.stationary(), Catch::Contains("2 recurrent classes"));
  CHECK_THROWS_AS(chain.add(0, 1, -1), NoAnswer);
  CHECK_THROWS_AS(chain.add(0, 1, std::nan("")), NoAnswer);
}
