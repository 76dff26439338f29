#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "mcqn/model.hpp"

// What a model has that analytic methods cannot, or can only roughly, represent.
namespace mcqn::analytic {

/// The most jobs of a class between start and done, regions aside; infinite for most open classes.
double most_jobs(const Model& model, std::size_t job_class);

/// The classes that have users or arrivals.
std::vector<std::size_t> populated_classes(const Model& model);

/// The share of the class's jobs that go from `start` straight to `done`.
double skipping_share(const JobClass& job_class);
inline bool may_skip_service(const JobClass& job_class) { return skipping_share(job_class) > 0; }

/// Whether a job that does not skip service may finish without visiting any of the stations, which are
/// sorted.
bool may_bypass(const JobClass& job_class, const std::vector<std::size_t>& stations);

/// Whether a job that enters both regions at once takes `first` before `second`.
bool is_taken_before(const Model& model, std::size_t first, std::size_t second);

/// All regions, in that order.
std::vector<std::size_t> regions_in_order(const Model& model);

/// A class that has jobs and asks a region for room.
struct Member {
  std::size_t job_class = 0;
  double limit = 0;    ///< The most jobs inside, if no other class is there and all are of the least size.
  bool waits = false;  ///< Whether it can ever find no room.
};

/// When a region holds jobs back.
struct Constraint {
  std::vector<Member> members;
  bool shared = false;        ///< The classes can fill the capacity together before reaching their limits.
  bool random_sizes = false;  ///< How many jobs fit depends on the sizes that they drew.

  bool binds() const;
};

std::vector<Constraint> constraints_of(const Model& model);

/// The first region that can ever make a job wait, or null.
const Region* binding_region(const Model& model);

/// Names a class that is routed to the shortest queue; empty if there is none.
std::string routing_refusal(const Model& model);

enum class Priorities { refused, preemptive };

/// Why no method built on separable networks applies; empty if they do.
std::string separable_refusal(const Model& model, Priorities priorities = Priorities::refused);

/// The ways in which the model, regions aside, only resembles a separable network, as warnings.
std::vector<std::string> product_form_departures(const Model& model);

/// Whether one of those warnings is about unequal or non-exponential service at a queue.
inline bool is_about_service(const std::string& departure) { return departure.starts_with("jobs "); }

/// A warning about a time that is not exponential, since waiting for room depends on more than
/// means; empty if there is none.
std::string non_exponential_time(const Model& model);
/// The same for think times alone.
std::string non_exponential_think(const Model& model);

/// Whether the station's discipline puts some of the classes that visit it before others.
bool ranks_classes(const Model& model, std::size_t station);

}  // namespace mcqn::analytic
