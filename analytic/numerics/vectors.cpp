#include "analytic/numerics/vectors.hpp"

#include "analytic/numerics/dispatch.hpp"

namespace mcqn::analytic {
namespace {

MCQN_VECTOR_CLONES void add_cloned(double factor, const double* from, double* to, std::size_t count) {
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) to[i] += factor * from[i];
}

MCQN_VECTOR_CLONES double dot_cloned(const double* a, const double* b, std::size_t count) {
  Pack parts[4] = {};
  std::size_t i = 0;
  for (; i + 4 * lanes <= count; i += 4 * lanes) {
#pragma GCC unroll 4
    for (std::size_t part = 0; part < 4; ++part) {
      Pack left;
      Pack right;
      std::memcpy(&left, a + i + part * lanes, sizeof left);
      std::memcpy(&right, b + i + part * lanes, sizeof right);
      parts[part] += left * right;
    }
  }
  const Pack all = (parts[0] + parts[1]) + (parts[2] + parts[3]);
  double sum = (all[0] + all[2]) + (all[1] + all[3]);
  for (; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

MCQN_VECTOR_CLONES void subtract_cloned(const double* from, const double* less, double* to,
                                        std::size_t count) {
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) to[i] = from[i] - less[i];
}

MCQN_VECTOR_CLONES void take_step_cloned(const double* latest, double* old, double* step, std::size_t count) {
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) {
    const double value = latest[i];
    step[i] = old[i] - value;
    old[i] = value;
  }
}

MCQN_VECTOR_CLONES std::size_t count_cloned(const double* values, const double* bounds, std::size_t count) {
  std::size_t enough = 0;
#pragma omp simd reduction(+ : enough)
  for (std::size_t i = 0; i < count; ++i) enough += 2 * values[i] >= bounds[i] ? 1 : 0;
  return count - enough;
}

MCQN_VECTOR_CLONES void dot_rows_cloned(FourRows rows, const double* a, const double* b, std::size_t count,
                                        std::array<std::array<double, 4>, 2>& sums) {
  Pack parts[2][4] = {};
  std::size_t i = 0;
  for (; i + lanes <= count; i += lanes) {
    Pack left;
    Pack right;
    std::memcpy(&left, a + i, sizeof left);
    std::memcpy(&right, b + i, sizeof right);
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k) {
      Pack row;
      std::memcpy(&row, rows[k] + i, sizeof row);
      parts[0][k] += row * left;
      parts[1][k] += row * right;
    }
  }
#pragma GCC unroll 8
  for (std::size_t which = 0; which < 8; ++which) {
    const Pack part = parts[which / 4][which % 4];
    double& sum = sums[which / 4][which % 4];
    sum = (part[0] + part[2]) + (part[1] + part[3]);
    for (std::size_t rest = i; rest < count; ++rest) sum += rows[which % 4][rest] * (which < 4 ? a : b)[rest];
  }
}

MCQN_VECTOR_CLONES void subtract_rows_cloned(const double* from, const FourRows& rows,
                                             std::array<double, 4> weights, double* to, std::size_t count) {
  const double* first = rows[0];
  const double* second = rows[1];
  const double* third = rows[2];
  const double* fourth = rows[3];
#pragma omp simd
  for (std::size_t i = 0; i < count; ++i) {
    to[i] = from[i] - ((weights[0] * first[i] + weights[1] * second[i]) +
                       (weights[2] * third[i] + weights[3] * fourth[i]));
  }
}

}  // namespace

// Compilers disagree on how a cloned function is named to other files, so the clones stay in this one.
void add_multiple(double factor, const double* from, double* to, std::size_t count) {
  add_cloned(factor, from, to, count);
}

double dot(const double* a, const double* b, std::size_t count) { return dot_cloned(a, b, count); }

void subtract(const double* from, const double* less, double* to, std::size_t count) {
  subtract_cloned(from, less, to, count);
}

void take_step(const double* latest, double* old, double* step, std::size_t count) {
  take_step_cloned(latest, old, step, count);
}

std::size_t count_below_half(const double* values, const double* bounds, std::size_t count) {
  return count_cloned(values, bounds, count);
}

std::array<std::array<double, 4>, 2> dot_rows(const FourRows& rows, const double* a, const double* b,
                                              std::size_t count) {
  std::array<std::array<double, 4>, 2> sums{};
  dot_rows_cloned(rows, a, b, count, sums);
  return sums;
}

void subtract_rows(const double* from, const FourRows& rows, const std::array<double, 4>& weights, double* to,
                   std::size_t count) {
  subtract_rows_cloned(from, rows, weights, to, count);
}

}  // namespace mcqn::analytic
