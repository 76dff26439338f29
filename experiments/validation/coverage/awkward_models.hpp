#pragma once

#include <array>
#include <cstdint>

#include "experiments/validation/coverage/known_answer.hpp"

namespace mcqn::coverage {

inline constexpr std::array awkward_kinds = {
    "Falling rates", "Times a thousandfold apart", "Rare routes", "Nearly fixed times",
    "Loads near 1",  "Pools almost never full",    "Long tails",  "Sizes, priorities and losses"};

struct AwkwardCase {
  std::size_t kind;
  std::string text;  ///< The model file.
  KnownAnswer known;
  SimulationOptions options;  ///< A precision or a number of events, and the seed.
};

/// The kinds come in turn. One number gives one case on any machine.
AwkwardCase awkward_case(std::uint64_t number);

}  // namespace mcqn::coverage
