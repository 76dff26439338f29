// The markov engine keeps a line of up to 30 jobs in one word, and a longer one in a ring.
#include <fmt/format.h>

#include "mcqn/read.hpp"
#include "mcqn/simulate.hpp"
#include "mcqn/solve.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/statistics.hpp"

TEST_CASE("the markov engine keeps the order of a line that fills or overflows a word") {
  // The line is nearly always as long as it can be, whether users, a limit or a capacity bound it.
  const int most = GENERATE(30, 31, 33);
  const std::string bound = GENERATE("users", "limits", "capacity");
  CAPTURE(most, bound);
  const std::string region =
      bound == "users" ? ""
                       : fmt::format("regions: {{memory: {{stations: [disk], {}}}}}",
                                     bound == "limits" ? fmt::format("limits: {{quick: {}}}", most - 1)
                                                       : fmt::format("capacity: {}", most));
  const mcqn::Model model = mcqn::parse_model(fmt::format(R"(
stations: {{disk: {{}}}}
classes:
  quick: {{population: {}, think: 1, demands: {{disk: 1}}}}
  slow: {{population: 1, think: 2, demands: {{disk: 5}}}}
{})",
                                                          bound == "users" ? most - 1 : most + 2, region));
  const mcqn::Result exact = solve(model, "ctmc");
  const mcqn::Result simulated = simulate(model, {.events = 2'000'000, .engine = mcqn::Engine::markov});
  for (std::size_t c = 0; c < 2; ++c) {
    CHECK_ESTIMATES(simulated.classes[c].throughput, exact.classes[c].throughput->value);
    CHECK_ESTIMATES(simulated.classes[c].active_time, exact.classes[c].active_time->value);
  }
}
