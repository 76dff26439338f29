#include "tests/experiments/command_line.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>

#include "experiments/apps/cli/command.hpp"

namespace mcqn::test {

Value Outcome::json(const std::vector<std::string>& path) const {
  const Value document = parse_document(out, "output.json");
  const Value* value = &document;
  for (const std::string& key : path) {
    const auto& items = value->items;
    const auto found = value->is_list() ? items.begin() + std::min(std::stol(key), std::ssize(items))
                                        : std::find_if(items.begin(), items.end(),
                                                       [&](const Value& item) { return item.key == key; });
    if (found == items.end())
      throw std::runtime_error("no '" + key + "' in the output; standard error was: " + err);
    value = &*found;
  }
  return *value;
}

Outcome run_mcqn(const std::vector<std::string>& arguments, const std::string& typed) {
  std::istringstream in(typed);
  std::ostringstream out;
  std::ostringstream err;
  cli::Console console{in, out, err, !typed.empty()};
  const int status = cli::run(arguments, console);
  return {status, out.str(), err.str()};
}

}  // namespace mcqn::test
