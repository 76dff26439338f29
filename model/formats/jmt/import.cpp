#include "model/formats/jmt/import.hpp"

#include <fmt/format.h>

namespace mcqn::jmt {

Result empty_result(const Model& model, ResultKind kind) {
  Result result{.method = "jmt", .kind = kind};
  const std::size_t classes = model.classes().size();
  for (const JobClass& jobs : model.classes()) result.classes.push_back({jobs.name});
  for (const Station& station : model.stations())
    result.stations.push_back({station.name, {}, std::vector<StationMeasures>(classes)});
  for (const Region& region : model.regions())
    result.regions.push_back({region.name, {}, std::vector<RegionMeasures>(classes)});
  return result;
}

Import import_file(std::string text, const std::string& source) {
  const XmlFile file(std::move(text), source);
  const std::string_view root = file.root().name();
  if (root == "model") return import_jmva(file);
  if (root != "archive" && root != "sim")
    file.fail(file.root(), fmt::format("<{}> does not begin a JMT model", root));
  return import_jsim(file);
}

}  // namespace mcqn::jmt
