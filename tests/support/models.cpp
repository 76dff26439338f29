#include "tests/support/models.hpp"

#include <fmt/format.h>

namespace mcqn::test {

std::string source_path(const std::string& relative) { return MCQN_SOURCE_DIR "/" + relative; }

std::string fixed_time(double seconds) { return fmt::format("{{dist: deterministic, mean: {}}}", seconds); }

Model single_queue(double arrival_rate, const std::string& service, const std::string& station) {
  return parse_model(
      fmt::format("stations: {{queue: {}}}\nclasses: {{jobs: {{arrival_rate: {}, demands: {{queue: {}}}}}}}",
                  station, arrival_rate, service));
}

}  // namespace mcqn::test
