#include "experiments/apps/cli/process.hpp"

int main(int argc, char** argv) {
  mcqn::cli::keep_freed_memory();
  mcqn::cli::Console console = mcqn::cli::process_console();
  return mcqn::cli::run({argv + 1, argv + argc}, console);
}
