#include "model/formats/tree/ordered_lists.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "model/support/words.hpp"

namespace mcqn {

void unfold_list(Value& value) {
  if (!value.is_list()) return;
  const bool is_demands = same_keyword(value.key, "demands");
  std::unordered_set<std::string> names;
  for (Value& item : value.items) {
    if (!item.is_map() || item.items.size() != 1) {
      item.fail(fmt::format("each item of the list holds one name and its value, as in {}",
                            is_demands ? "[{cpu: 2}, {disk: 0.7}]" : "[{memory: {...}}, {pool: {...}}]"));
    }
    Value entry = std::move(item.items[0]);
    if (!names.insert(entry.key).second) {
      entry.fail(is_demands ? fmt::format("it is listed twice; give a further visit a label, as in {}/again",
                                          shorten(entry.key))
                            : "it is listed twice; remove or rename one");
    }
    item = std::move(entry);
  }
  value.kind = Value::Kind::map;
}

void unfold_lists_of_model(Value& document) {
  if (!document.is_map()) return;
  for (Value& section : document.items) {
    if (same_keyword(section.key, "regions")) unfold_list(section);
    if (!same_keyword(section.key, "classes") || !section.is_map()) continue;
    for (Value& jobs : section.items) {
      for (Value& entry : jobs.items) {
        if (same_keyword(entry.key, "demands")) unfold_list(entry);
      }
    }
  }
}

}  // namespace mcqn
