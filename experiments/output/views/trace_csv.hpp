#pragma once

#include <cstdint>
#include <string>

#include "mcqn/model.hpp"

namespace mcqn {

/// Writes what each job does in the first events of the simulation's first replication, whole or not at all.
void write_trace(const Model& model, std::uint64_t seed, std::uint64_t events, const std::string& path);

}  // namespace mcqn
