// Files that release 1.0 wrote must go on opening, and its JSON fields must stay.

#include "model/support/files.hpp"
#include "tests/experiments/command_line.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/models.hpp"
#include "tests/support/scratch.hpp"

namespace {

std::string released(const std::string& name) {
  return mcqn::test::source_path("tests/data/release-1/" + name);
}

/// With `same_numbers`, each `value` must be as it was too.
void check_fields_kept(const mcqn::Value& old, const mcqn::Value& now, bool same_numbers) {
  CAPTURE(old.key);
  REQUIRE(old.kind == now.kind);
  if (same_numbers && old.key == "value") CHECK(now.as_number() == Approx(old.as_number()).margin(1e-12));
  if (!old.is_map()) return;
  for (const mcqn::Value& item : old.items) check_fields_kept(item, now.require(item.key), same_numbers);
}

}  // namespace

TEST_CASE("models that the first release wrote give its results, in its fields") {
  const mcqn::Value old = mcqn::parse_document(mcqn::read_file(released("result.json")), "result.json");
  const mcqn::Value now =
      mcqn::test::run_mcqn({"compare", released(GENERATE("model.yaml", "model.json")), "--method",
                            "ctmc,brown", "--events", "1e5", "--percentiles", "95", "--format", "json"})
          .json();
  check_fields_kept(old, now, false);
  check_fields_kept(old.require("skipped").items.at(0), now.require("skipped").items.at(0), false);
  for (const std::size_t result : {0, 1})
    check_fields_kept(old.require("results").items.at(result), now.require("results").items.at(result),
                      result == 1);
}

TEST_CASE("a journal that the first release wrote is taken up whole") {
  const mcqn::test::Scratch scratch;
  scratch.write("journal", mcqn::read_file(released("journal")));
  const auto outcome = mcqn::test::run_mcqn({"study", released("study.yaml"), "--out", scratch.path()});
  CHECK_THAT(outcome.err, Catch::Contains("has 4 of 4 models"));
  CHECK(mcqn::read_file(scratch.path("rows.csv")) == mcqn::read_file(released("rows.csv")));
}
