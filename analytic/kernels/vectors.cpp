#include "analytic/kernels/vectors.hpp"

#include "analytic/kernels/dispatch.hpp"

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

}  // namespace

// Compilers disagree on how a cloned function is named to other files, so the clones stay in this one.
void add_multiple(double factor, const double* from, double* to, std::size_t count) {
  add_cloned(factor, from, to, count);
}

double dot(const double* a, const double* b, std::size_t count) { return dot_cloned(a, b, count); }

}  // namespace mcqn::analytic
