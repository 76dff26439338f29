#pragma once

#include <optional>

#include "mcqn/error.hpp"

template <class Read>
auto unless_refused(Read read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const mcqn::InputError&) {
    return std::nullopt;
  }
}
