#pragma once

#include "experiments/cli/command.hpp"

namespace mcqn::cli {

/// The process's own streams and Ctrl-C.
Console process_console();

}  // namespace mcqn::cli
