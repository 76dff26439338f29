#pragma once

#include <string>
#include <vector>

#include "mcqn/error.hpp"
#include "mcqn/solve.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/models.hpp"

namespace mcqn::test {

inline Approx near(double value, double relative = 1e-9) {
  return Approx(value).epsilon(relative).margin(1e-12);
}

inline double throughput(const Result& result, std::size_t job_class = 0) {
  return result.classes.at(job_class).throughput.value().value;
}

inline double response(const Result& result, std::size_t job_class = 0) {
  return result.classes.at(job_class).response_time.value().value;
}

inline double queue(const Result& result, std::size_t station = 0) {
  return result.stations.at(station).total.queue_length.value().value;
}

bool warns(const Result& result, const std::string& words);

/// Every measure of a result, in one fixed order. With a `time_unit`, times are divided by it and rates
/// multiplied.
std::vector<Measure> all_measures(const Result& result, double time_unit = 1);

/// Checks that the measures are empty alike, and otherwise close.
void check_same(const std::vector<Measure>& found, const std::vector<Measure>& expected, double relative);

inline void check_same(const Result& found, const Result& expected, double relative = 1e-9) {
  check_same(all_measures(found), all_measures(expected), relative);
}

/// Checks Little's law, flow balance and the utilization law.
void check_laws(const Model& model, const Result& result);

/// The whole chain, with room for so many jobs of each open class that has no bound of its own.
Result solve_whole_chain(const Model& model, int room);

/// The methods that apply, but for the whole chain and `auto`.
std::vector<const Method*> approximations_for(const Model& model);

}  // namespace mcqn::test
