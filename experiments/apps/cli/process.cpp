#include "experiments/apps/cli/process.hpp"

#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include <csignal>
#include <iostream>

namespace mcqn::cli {
namespace {

std::atomic<bool> interrupted = false;  // a signal handler can reach nothing but a global

const std::atomic<bool>* catch_interrupt() {
  struct sigaction action = {};
  action.sa_handler = [](int) { interrupted = true; };
  action.sa_flags = SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  return &interrupted;
}

}  // namespace

Console process_console() {
  return {std::cin,       std::cout, std::cerr, isatty(STDIN_FILENO) == 1, isatty(STDERR_FILENO) == 1,
          catch_interrupt};
}

void keep_freed_memory() {
#ifdef __GLIBC__
  // As high as glibc raises them by itself, once it has seen large blocks.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, 64 << 20);
  mallopt(M_MXFAST, 0);  // small blocks are merged as they are freed, while they are still in the cache
#endif
}

}  // namespace mcqn::cli
