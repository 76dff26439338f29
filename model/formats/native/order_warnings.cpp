#include "model/formats/native/order_warnings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/features/order_dependence.hpp"
#include "model/support/words.hpp"

namespace mcqn {
namespace {

void warn_of_demands(const Value& classes, const Model& model, std::vector<std::string>& warnings) {
  const auto has_json_demands = [](const Value& jobs) {
    const Value* demands = jobs.find("demands");
    return demands != nullptr && demands->is_json_object;
  };
  if (std::none_of(classes.items.begin(), classes.items.end(), has_json_demands)) return;
  const std::vector<bool> depends = depends_on_order_of_visits(model);
  std::vector<std::string> names;
  const Value* first = nullptr;
  for (std::size_t c = 0; c < depends.size(); ++c) {
    if (!depends[c] || !has_json_demands(classes.items[c])) continue;
    if (first == nullptr) first = classes.items[c].find("demands");
    names.push_back("'" + classes.items[c].key + "'");
  }
  if (first == nullptr) return;
  warnings.push_back(fmt::format(
      "{}: the results depend on the order of the 'demands' of {}, and JSON tools may sort a mapping's keys; "
      "write a list, as in [{{\"{}\": ...}}, {{\"{}\": ...}}]",
      first->place(), shorten(join(names, ", "), 200), shorten(first->items[0].key),
      shorten(first->items[1].key)));
}

void warn_of_regions(const Value* regions, const Model& model, std::vector<std::string>& warnings) {
  if (regions == nullptr || !regions->is_json_object) return;
  const auto pair = regions_taken_in_file_order(model);
  if (!pair) return;
  warnings.push_back(fmt::format(
      "{0}: jobs take '{1}' before '{2}' only by the order of 'regions', and JSON tools may sort a mapping's "
      "keys; write a list, as in [{{\"{1}\": ...}}, {{\"{2}\": ...}}]",
      regions->place(), shorten(model.regions()[pair->first].name),
      shorten(model.regions()[pair->second].name)));
}

}  // namespace

std::vector<std::string> order_warnings(const Value& document, const Model& model) {
  std::vector<std::string> warnings;
  warn_of_demands(document.require("classes"), model, warnings);
  warn_of_regions(document.find("regions"), model, warnings);
  return warnings;
}

}  // namespace mcqn
