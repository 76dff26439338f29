#pragma once

#include <string>

#include "experiments/apps/cli/command.hpp"

namespace mcqn::cli {

/// A small model with a comment on every key.
std::string starter_model();

/// Asks for a model step by step, as QNET4's dialogue did, and returns its file. Throws InputError if the
/// input ends.
std::string ask_for_model(Console& console);

}  // namespace mcqn::cli
