#pragma once

#include <array>
#include <cstddef>

// Loops over long arrays, in the widest vectors that leave the digits the same on every processor.
namespace mcqn::analytic {

/// to += factor * from.
void add_multiple(double factor, const double* from, double* to, std::size_t count);

double dot(const double* a, const double* b, std::size_t count);

/// to = from - less.
void subtract(const double* from, const double* less, double* to, std::size_t count);

/// Writes old - latest to `step`, and then latest to `old`.
void take_step(const double* latest, double* old, double* step, std::size_t count);

/// How many of `values` are not at least half of their `bounds`.
std::size_t count_below_half(const double* values, const double* bounds, std::size_t count);

// Long arrays are slower to fetch than to multiply, so these take four in one pass.
using FourRows = std::array<const double*, 4>;

/// The products of each row with `a`, and of each with `b`.
std::array<std::array<double, 4>, 2> dot_rows(const FourRows& rows, const double* a, const double* b,
                                              std::size_t count);

/// to = from - the weighted sum of the rows.
void subtract_rows(const double* from, const FourRows& rows, const std::array<double, 4>& weights, double* to,
                   std::size_t count);

}  // namespace mcqn::analytic
