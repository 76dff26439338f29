#pragma once

#include "mcqn/result.hpp"
#include "model/features/class_facts.hpp"
#include "model/features/features.hpp"

// What the methods built on separable networks take, and how they say what they only approximate.
namespace mcqn::analytic {

/// The ways in which a model, regions aside, may only resemble a separable network.
inline constexpr FeatureSet departures = {Feature::unequal_service, Feature::general_service,
                                          Feature::general_arrivals, Feature::lockstep, Feature::round_robin};

inline constexpr Declaration separable_networks = {
    {Feature::closed_classes, Feature::open_classes, Feature::several_classes, Feature::max_population,
     Feature::finite_queue, Feature::plain_disciplines, Feature::newest_first, Feature::random_order,
     Feature::priority_queues, Feature::several_servers, Feature::rates, Feature::phase_type_times,
     Feature::other_times},
    departures};

/// Such a network behind a limit for each class.
inline constexpr Declaration limited_networks =
    separable_networks.taking({Feature::full_regions}).approximating({Feature::general_waits});

inline constexpr FeatureSet open_features = {Feature::open_classes, Feature::max_population,
                                             Feature::finite_queue, Feature::general_arrivals};
inline constexpr FeatureSet sharing_rules = {Feature::shared_capacity, Feature::priority_admission,
                                             Feature::first_fit};
inline constexpr FeatureSet region_features =
    sharing_rules |
    FeatureSet{Feature::full_regions, Feature::general_waits, Feature::region_losses, Feature::random_sizes};

void warn_of_departures(const Model& model, Result& result);

/// The first closed class whose think time is not exponential, or null.
const JobClass* general_thinker(const Model& model);
/// The first class with a service time that is not exponential, or null.
const JobClass* general_server(const Model& model);

/// Warns of one of those, since waiting for room depends on more than means.
void warn_of_general_times(const Model& model, Result& result);

}  // namespace mcqn::analytic
