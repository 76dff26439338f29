#include "tests/experiments/study_support.hpp"

#include <filesystem>
#include <set>

#include "model/support/files.hpp"
#include "model/support/words.hpp"

namespace mcqn::test {
namespace {

std::vector<std::string> csv_fields(const std::string& line) {
  std::vector<std::string> fields(1);
  bool is_quoted = false;
  for (const char c : line) {
    if (c == '"') {
      is_quoted = !is_quoted;
    } else if (c == ',' && !is_quoted) {
      fields.emplace_back();
    } else {
      fields.back() += c;
    }
  }
  return fields;
}

}  // namespace

std::string queue_study(int models) {
  return "models: " + std::to_string(models) + R"(
reference: mva
methods: [convolution]
measures: [classes.response_time]
family:
  stations: {cpu: {}}
  classes:
    jobs: {arrival_rate: uniform(0.1..0.6), demands: {cpu: 1}}
)";
}

Method altered_mva(const std::string& name, const std::function<void(const Model&, Result&)>& alter) {
  return {name, "", [](const Model&, const SolveOptions&) { return Assessment(); },
          [alter](const Model& model, const SolveOptions&) {
            Result result = solve(model, "mva");
            alter(model, result);
            return result;
          }};
}

StudyRows study_rows(const std::string& directory) {
  const std::vector<std::string> lines = split(trim(read_file(directory + "/rows.csv")), '\n');
  const std::vector<std::string> titles = csv_fields(lines.at(0));
  StudyRows rows(lines.size() - 1);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const std::vector<std::string> fields = csv_fields(lines[i + 1]);
    for (std::size_t k = 0; k < titles.size(); ++k) {
      if (!titles[k].ends_with("seconds")) rows[i][titles[k]] = fields.at(k);
    }
  }
  return rows;
}

std::string study_results(const std::string& directory) {
  std::string text = read_file(directory + "/summary.md");
  text.erase(text.find("Processor time"), text.find("## The reference") - text.find("Processor time"));
  for (const auto& row : study_rows(directory)) {
    for (const auto& field : row) text += field.second + ";";
  }
  std::set<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(directory))
    files.insert(entry.path());
  for (const std::filesystem::path& file : files) {
    const std::string name = file.filename().string();
    text += name + "\n" +
            (name.starts_with("model-") || name.starts_with("errors-") ? read_file(file.string()) : "");
  }
  return text;
}

}  // namespace mcqn::test
