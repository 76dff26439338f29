#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mcqn/model.hpp"

namespace mcqn::test {

/// The families of random models on which docs/admission.md reports.
const std::vector<std::string>& admission_families();

Model admission_model(const std::string& family, std::uint64_t seed);

/// The names of the 54 cases of Sauer's model in the papers' tables.
std::vector<std::string> published_cases();

}  // namespace mcqn::test
