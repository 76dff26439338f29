
#include "tests/support/catch.hpp"
#include "tests/support/models.hpp"

using namespace mcqn;

TEST_CASE("the routing of the example gives Sauer's demands") {
  const Model model = read_model(test::source_path("experiments/models/timesharing.yaml"));
  CHECK(model.demands(0)[0].visits == Approx(10));
  CHECK(model.demands(0)[0].demand == Approx(0.1));
  CHECK(model.demands(0)[3].demand == Approx(0.0875));
  CHECK(model.demands(1)[0].demand == Approx(2.0));
  CHECK(model.demands(1)[4].demand == Approx(0.175));
  CHECK(model.entries(0, 0) == Approx(1));
}

TEST_CASE("a region around the disks is entered once for each I/O") {
  CHECK(sauer_case("N=30/3 B=6").entries(1, 0) == Approx(20));
  CHECK(sauer_case("N=30/3 B=3/3").entries(0, 1) == Approx(5));
}
