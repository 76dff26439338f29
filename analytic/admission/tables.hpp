#pragma once

#include <cstddef>
#include <vector>

#include "analytic/numerics/lattice.hpp"

namespace mcqn::analytic::admission {

/// A weight for each population vector of a lattice, up to a common factor. Entry top - i is that of the
/// jobs that vector i leaves over.
using Table = std::vector<double>;

/// Scales the largest weight to 1, and drops those too small to multiply. Throws NoAnswer on overflow.
Table normalized(Table table);

/// The weights of two parts together. Zeros of `sparse` cost nothing.
Table convolve(const Lattice& lattice, const Table& sparse, const Table& other);

/// The total weight of the ways to split all jobs between two parts.
double total_weight(const Table& part, const Table& rest);

/// The same with one job fewer, for each class.
std::vector<double> total_weights_without_one(const Lattice& lattice, const Table& part, const Table& rest);

/// With exactly one more job, of class c at weight loads[c].
Table with_one_more(const Lattice& lattice, const Table& table, const std::vector<double>& loads);

/// With any number more, in a queue that weighs a job of class c at `factor` * loads[c].
Table with_queue(const Lattice& lattice, Table table, const std::vector<double>& loads, double factor);

}  // namespace mcqn::analytic::admission
