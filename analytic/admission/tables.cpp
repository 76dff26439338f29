#include "analytic/admission/tables.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analytic/core/messages.hpp"
#include "analytic/numerics/dispatch.hpp"

namespace mcqn::analytic::admission {
namespace {

// Subnormal numbers are a hundred times as slow, so weights that would lead to them are dropped.
constexpr double least_factor = 1e-150;  // the product of two is still normal
constexpr double least_weight = 1e-280;

/// Calls visit(index) for each vector that has a job of the class.
template <class Visit>
void for_each_with(const Lattice& lattice, std::size_t axis, Visit visit) {
  const std::size_t stride = lattice.stride(axis), block = stride * (lattice.bound(axis) + 1);
  for (std::size_t base = 0; base < lattice.size(); base += block) {
    for (std::size_t i = base + stride; i < base + block; ++i) visit(i);
  }
}

/// Adds the convolution of one row with each of the rows at `offsets`, which run along the first axis.
MCQN_VECTOR_CLONES void add_rows(double* __restrict target, const double* __restrict row,
                                 const double* __restrict other, const std::vector<std::size_t>& offsets,
                                 std::size_t length) {
  for (std::size_t shift = 0; shift < length; ++shift) {
    const double factor = row[shift];
    if (factor == 0) continue;
    const std::size_t count = length - shift;
    for (const std::size_t offset : offsets) {
      double* to = target + offset + shift;
      const double* from = other + offset;
      std::size_t i = 0;
      for (; i + 4 <= count; i += 4) {
        const double a = to[i] + factor * from[i], b = to[i + 1] + factor * from[i + 1];
        const double c = to[i + 2] + factor * from[i + 2], d = to[i + 3] + factor * from[i + 3];
        to[i] = a;
        to[i + 1] = b;
        to[i + 2] = c;
        to[i + 3] = d;
      }
      for (; i < count; ++i) to[i] += factor * from[i];
    }
  }
}

}  // namespace

Table normalized(Table table) {
  const double largest = *std::max_element(table.begin(), table.end());
  if (!(largest > 0) || !std::isfinite(std::accumulate(table.begin(), table.end(), 0.0))) {
    throw failure<msg::weights_out_of_range>();
  }
  for (double& weight : table) weight = weight > least_factor * largest ? weight / largest : 0;
  return table;
}

Table convolve(const Lattice& lattice, const Table& sparse, const Table& other) {
  const std::size_t length = lattice.bound(0) + 1;
  Table sum(lattice.size());
  std::vector<std::size_t> offsets;
  lattice.for_each([&](std::size_t index, const std::vector<int>& point) {
    const double* row = &sparse[index];
    if (point[0] != 0 || std::all_of(row, row + length, [](double weight) { return weight == 0; })) return;
    offsets = {0};
    for (std::size_t axis = 1; axis < point.size(); ++axis) {
      const std::size_t known = offsets.size(), all = known * (lattice.bound(axis) - point[axis] + 1);
      for (std::size_t i = known; i < all; ++i) offsets.push_back(offsets[i - known] + lattice.stride(axis));
    }
    add_rows(&sum[index], row, other.data(), offsets, length);
  });
  return normalized(std::move(sum));
}

double total_weight(const Table& part, const Table& rest) {
  return std::inner_product(part.begin(), part.end(), rest.rbegin(), 0.0);
}

std::vector<double> total_weights_without_one(const Lattice& lattice, const Table& part, const Table& rest) {
  std::vector<double> totals;
  for (std::size_t axis = 0; axis < lattice.dimensions(); ++axis) {
    double total = 0;
    for_each_with(lattice, axis,
                  [&](std::size_t i) { total += part[i - lattice.stride(axis)] * rest[lattice.top() - i]; });
    totals.push_back(total);
  }
  return totals;
}

Table with_one_more(const Lattice& lattice, const Table& table, const std::vector<double>& loads) {
  Table result(table.size());
  for (std::size_t axis = 0; axis < loads.size(); ++axis) {
    for_each_with(lattice, axis,
                  [&](std::size_t i) { result[i] += loads[axis] * table[i - lattice.stride(axis)]; });
  }
  return result;
}

Table with_queue(const Lattice& lattice, Table table, const std::vector<double>& loads, double factor) {
  const std::size_t length = lattice.bound(0) + 1;
  for (std::size_t row = 0; row < table.size(); row += length) {
    for (std::size_t axis = 1; axis < loads.size(); ++axis) {
      if (row / lattice.stride(axis) % (lattice.bound(axis) + 1) == 0) continue;
      const double load = factor * loads[axis];
      for (std::size_t i = row; i < row + length; ++i) table[i] += load * table[i - lattice.stride(axis)];
    }
    const double load = factor * loads[0];
    for (std::size_t i = row + 1; i < row + length; ++i) {
      const double weight = table[i] + load * table[i - 1];
      table[i] = weight < least_weight ? 0 : weight;
    }
  }
  return table;
}

}  // namespace mcqn::analytic::admission
