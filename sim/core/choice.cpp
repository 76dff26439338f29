#include "sim/core/choice.hpp"

namespace mcqn::sim {

Choice::Choice(const std::vector<double>& probabilities, const std::vector<std::uint32_t>& outcomes)
    : columns_(probabilities.size()) {
  std::vector<double> heights;
  std::vector<std::uint32_t> short_columns;
  std::vector<std::uint32_t> tall_columns;
  for (std::uint32_t i = 0; i < columns_.size(); ++i) {
    columns_[i].outcomes.fill(outcomes.empty() ? i : outcomes[i]);
    heights.push_back(probabilities[i] * static_cast<double>(columns_.size()));
    (heights[i] < 1 ? short_columns : tall_columns).push_back(i);
  }
  while (!short_columns.empty() && !tall_columns.empty()) {
    const std::uint32_t filled = short_columns.back();
    const std::uint32_t donor = tall_columns.back();
    short_columns.pop_back();
    columns_[filled].threshold = static_cast<std::uint64_t>(heights[filled] * 0x1p64);
    columns_[filled].outcomes[1] = columns_[donor].outcomes[0];
    heights[donor] = (heights[donor] - 1) + heights[filled];
    if (heights[donor] < 1) {
      tall_columns.pop_back();
      short_columns.push_back(donor);
    }
  }
}

}  // namespace mcqn::sim
