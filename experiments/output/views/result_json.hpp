#pragma once

#include "experiments/output/writers/json.hpp"
#include "mcqn/compare.hpp"

namespace mcqn {

/// The result that errors are measured against: a simulation with others after it. Null if there is none.
const Result* reference_of(const Comparison& comparison);

/// One entry of "results". With a reference, each measure also has its `error` and `inside`.
Json result_json(const Result& result, const Result* reference = nullptr);

Json diagnostics_json(const Result& result);
Json skipped_json(const Skipped& method);

}  // namespace mcqn
