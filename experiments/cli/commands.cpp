#include "experiments/cli/command.hpp"

namespace mcqn::cli {

std::vector<Command> commands() {
  return {
      compare_command(), solve_command(),     simulate_command(), check_command(),
      methods_command(), reproduce_command(), coverage_command(),
  };
}

}  // namespace mcqn::cli
