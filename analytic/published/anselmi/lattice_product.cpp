#include "analytic/published/anselmi/lattice_product.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "analytic/numerics/dispatch.hpp"
#include "analytic/numerics/watch.hpp"

namespace mcqn::analytic {
namespace {

/// Doubles below this, of a largest of 1, are dropped, so that no product of two is subnormal.
constexpr double least = 1e-150;

bool is_zero(double value) { return value == 0; }
bool is_zero(Wide value) { return value.is_zero(); }

/// The convolution of two rows of the lattice, added to a third.
MCQN_VECTOR_CLONES void add_product(const double* a, const double* b, double* sum, std::size_t length) {
  for (std::size_t i = 0; i < length; ++i) {
    const double factor = a[i];
    if (factor == 0) continue;
#pragma omp simd
    for (std::size_t j = 0; j < length - i; ++j) sum[i + j] += factor * b[j];
  }
}

void add_product(const Wide* a, const Wide* b, Wide* sum, std::size_t length) {
  for (std::size_t i = 0; i < length; ++i) {
    for (std::size_t j = 0; j < length - i && !a[i].is_zero(); ++j) sum[i + j] += a[i] * b[j];
  }
}

template <class Number>
void add_product(const Lattice& lattice, std::size_t dimensions, const Number* a, const Number* b,
                 Number* sum) {
  const std::size_t r = dimensions - 1;
  const auto bound = static_cast<std::size_t>(lattice.bound(r));
  const std::size_t stride = lattice.stride(r);
  if (stride == 1) return add_product(a, b, sum, bound + 1);
  checkpoint();
  for (std::size_t i = 0; i <= bound; ++i) {
    for (std::size_t j = 0; i + j <= bound; ++j)
      add_product(lattice, r, a + i * stride, b + j * stride, sum + (i + j) * stride);
  }
}

void drop_negligible(std::vector<double>& series) {
  std::replace_if(series.begin(), series.end(), [](double value) { return value < least; }, 0.0);
}
void drop_negligible(std::vector<Wide>&) {}

/// An empty series stands for 1.
template <class Number>
std::vector<Number> multiply(const Lattice& lattice, const std::vector<Number>& a,
                             const std::vector<Number>& b) {
  if (a.empty() || b.empty()) return a.empty() ? b : a;
  std::vector<Number> product(a.size());
  add_product(lattice, lattice.dimensions(), a.data(), b.data(), product.data());
  drop_negligible(product);
  return product;
}

/// Empty if the normalising constant is below `floor`.
template <class Number>
std::optional<LatticeProduct> solve(const Lattice& lattice, const std::vector<std::vector<Number>>& factors,
                                    double floor) {
  const std::size_t count = factors.size();
  std::vector<std::vector<Number>> after(count);
  for (std::size_t m = count - 1; m-- > 0;) after[m] = multiply(lattice, factors[m + 1], after[m + 1]);
  LatticeProduct result{std::vector<double>(lattice.dimensions())};
  std::vector<Number> before;
  for (std::size_t m = 0; m < count; ++m) {
    std::vector<Number> others = multiply(lattice, before, after[m]);
    if (others.empty()) others = {1};
    others.resize(lattice.size());
    Wide constant;
    for (std::size_t i = 0; i < lattice.size(); ++i) constant += factors[m][i] * others[lattice.top() - i];
    if (constant.value() < floor) return std::nullopt;
    std::vector<double>& marginal = result.marginals.emplace_back(lattice.size());
    lattice.for_each([&](std::size_t i, const std::vector<int>& point) {
      const Number complement = others[lattice.top() - i];
      if (is_zero(complement)) return;
      marginal[i] = (factors[m][i] * complement / constant).value();
      for (std::size_t r = 0; r < point.size() && m == 0; ++r) {
        if (point[r] > 0)
          result.throughputs[r] += (factors[m][i - lattice.stride(r)] * complement / constant).value();
      }
    });
    if (m + 1 < count) before = multiply(lattice, before, factors[m]);
  }
  return result;
}

/// By class, the logarithm of its rate at the slowest center, with all jobs that can be there.
std::vector<double> bottleneck_rates(const Lattice& lattice, const std::vector<std::vector<Wide>>& factors) {
  std::vector<double> logs(lattice.dimensions(), std::numeric_limits<double>::max());
  for (const std::vector<Wide>& factor : factors) {
    std::vector<int> full(lattice.dimensions());
    for (std::size_t r = 0; r < full.size(); ++r)
      full[r] = lattice.bound(r) > 0 && !factor[lattice.stride(r)].is_zero() ? lattice.bound(r) : 0;
    const std::size_t top = lattice.index(full);
    for (std::size_t r = 0; r < full.size(); ++r) {
      if (full[r] > 0) logs[r] = std::min(logs[r], (factor[top - lattice.stride(r)] / factor[top]).log());
    }
  }
  return logs;
}

}  // namespace

LatticeProduct multiply_on_lattice(const Lattice& lattice, const std::vector<std::vector<Wide>>& factors) {
  if (factors.size() <= 2) return *solve(lattice, factors, 0);
  // Measuring each class's time by its bottleneck usually brings all that matters within the range of
  // doubles, which are ten times as fast. A large enough constant proves that it has.
  const std::vector<double> tilt = bottleneck_rates(lattice, factors);
  std::vector<std::vector<double>> scaled;
  for (const std::vector<Wide>& factor : factors) {
    std::vector<double>& logs = scaled.emplace_back(lattice.size());
    lattice.for_each([&](std::size_t i, const std::vector<int>& point) {
      logs[i] = factor[i].log();
      for (std::size_t r = 0; r < point.size(); ++r) logs[i] += point[r] * tilt[r];
    });
    const double largest = *std::max_element(logs.begin(), logs.end());
    for (double& entry : logs) entry = std::exp(entry - largest);
    drop_negligible(logs);
  }
  std::optional<LatticeProduct> result = solve(lattice, scaled, 1e50 * least);
  if (!result) return *solve(lattice, factors, 0);
  for (std::size_t r = 0; r < tilt.size(); ++r) {
    if (lattice.bound(r) > 0) result->throughputs[r] *= std::exp(tilt[r]);
  }
  return *result;
}

}  // namespace mcqn::analytic
