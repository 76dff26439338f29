#pragma once

#include <map>
#include <string>
#include <vector>

#include "mcqn/solve.hpp"

namespace mcqn::test {

/// A spec of M/M/1 queues with a service time of 1, loads from 0.1 to 0.6, and `mva` as the reference.
std::string queue_study(int models);

/// `mva`, with its result altered.
Method altered_mva(const std::string& name, const std::function<void(const Model&, Result&)>& alter);

/// A study's rows.csv, each row by its columns' titles, without the times.
using StudyRows = std::vector<std::map<std::string, std::string>>;
StudyRows study_rows(const std::string& directory);

/// Everything that a study wrote but for its times and its journal.
std::string study_results(const std::string& directory);

}  // namespace mcqn::test
