#pragma once

#include <cstddef>

// Loops over long arrays, in the widest vectors that leave the digits the same on every processor.
namespace mcqn::analytic {

/// to += factor * from.
void add_multiple(double factor, const double* from, double* to, std::size_t count);

double dot(const double* a, const double* b, std::size_t count);

}  // namespace mcqn::analytic
