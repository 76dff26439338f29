#include "tests/support/scratch.hpp"

#include <cstdlib>
#include <filesystem>
#include <stdexcept>

#include "model/support/files.hpp"

namespace mcqn::test {

Scratch::Scratch() : directory_((std::filesystem::temp_directory_path() / "mcqn-test-XXXXXX").string()) {
  if (mkdtemp(directory_.data()) == nullptr) throw std::runtime_error("cannot make " + directory_);
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(directory_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& bytes) const {
  write_file(path(name), bytes);
  return path(name);
}

}  // namespace mcqn::test
