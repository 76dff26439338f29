#pragma once

#include "experiments/apps/cli/command.hpp"

namespace mcqn::cli {

/// The process's own streams and Ctrl-C.
Console process_console();

/// Has the allocator keep what is freed. A new page costs as much as thousands of multiplications, so a quick
/// method would otherwise spend most of its time getting back what reading the model gave away.
void keep_freed_memory();

}  // namespace mcqn::cli
