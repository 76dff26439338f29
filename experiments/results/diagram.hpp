#pragma once

#include "experiments/report/report.hpp"
#include "mcqn/model.hpp"

namespace mcqn {

/// The stations, the routes between them and the regions around them.
Figure network_figure(const Model& model);

/// A region's rules in a few words, as in "capacity 8, reports ≤ 1, fcfs".
std::string describe_rules(const Model& model, const Region& region);

/// As in "ps, 4 servers".
std::string describe_station(const Station& station);

/// As in "30 users, think 5 s".
std::string describe_source(const JobClass& jobs);

}  // namespace mcqn
