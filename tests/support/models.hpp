#pragma once

#include <string>

#include "mcqn/read.hpp"
#include "model/core/sauer_case.hpp"

namespace mcqn::test {

/// The path of a file of the source tree.
std::string source_path(const std::string& relative);

/// A fixed time, as YAML.
std::string fixed_time(double seconds);

/// One class of Poisson arrivals at one station; the arguments are YAML.
Model single_queue(double arrival_rate, const std::string& service = "1", const std::string& station = "{}");

}  // namespace mcqn::test
