#include "experiments/compare/feature_table.hpp"

#include <algorithm>
#include <array>

#include "mcqn/solve.hpp"
#include "model/support/words.hpp"
#include "sim/run/engines.hpp"

namespace mcqn {

Report feature_table() {
  std::vector<std::pair<std::string, Declaration>> takers = {{"event", sim::event_engine_takes},
                                                             {"markov", sim::markov_engine_takes},
                                                             {"hybrid", sim::hybrid_engine_takes}};
  for (const Method& method : methods()) {
    if (method.name != "auto") takers.emplace_back(method.name, *method.declaration);
  }
  Table table{"", {{"The model has"}, {"Represented by"}, {"Approximated by"}, {"Refused by"}}};
  for (std::size_t i = 0; i < feature_count; ++i) {
    const auto feature = static_cast<Feature>(i);
    std::array<std::vector<std::string>, 3> names;
    for (const auto& [name, takes] : takers)
      names[takes.exact.has(feature) ? 0 : takes.approximated.has(feature) ? 1 : 2].push_back(name);
    std::vector<std::string>& most = *std::ranges::max_element(names, {}, &std::vector<std::string>::size);
    most = {most.size() == takers.size() ? "All" : "The rest"};
    table.rows.push_back(
        {title_of(feature), join(names[0], ", "), join(names[1], ", "), join(names[2], ", ")});
  }
  return {"What the methods and engines take", {std::move(table)}};
}

}  // namespace mcqn
