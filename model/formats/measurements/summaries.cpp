#include "model/formats/measurements/summaries.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "model/formats/measurements/cells.hpp"
#include "model/support/words.hpp"

namespace mcqn::measurements {
namespace {

constexpr std::size_t most_summary_rows = 20;  // together

bool is_number_or_date(const std::string& cell) {
  return starts_like_number(cell) && cell.find_first_not_of("0123456789+-.,:/ TZ") == std::string::npos;
}

/// Summaries are often rounded.
bool is_about(double value, double truth) { return std::abs(value - truth) <= 0.005 * truth; }

bool is_same(double value, double truth) { return std::abs(value - truth) <= 1e-9 * truth; }

bool is_sum_or_mean(std::optional<Statistic> statistic) {
  return statistic == Statistic::sum || statistic == Statistic::mean;
}

bool matches_total(std::optional<Statistic> statistic, double value, std::span<const double> others) {
  if (others.size() < 2) return false;
  const double sum = std::accumulate(others.begin(), others.end(), 0.0);
  return (statistic.value_or(Statistic::sum) == Statistic::sum && is_about(value, sum)) ||
         (statistic.value_or(Statistic::mean) == Statistic::mean &&
          is_about(value, sum / static_cast<double>(others.size())));
}

bool matches(std::optional<Statistic> statistic, double value, const std::vector<double>& sorted) {
  if (!statistic || is_sum_or_mean(statistic)) return matches_total(statistic, value, sorted);
  const std::size_t count = sorted.size();
  switch (*statistic) {
    case Statistic::least:
      return is_same(value, sorted.front());
    case Statistic::greatest:
      return is_same(value, sorted.back());
    case Statistic::median:
      return is_about(value, (sorted[(count - 1) / 2] + sorted[count / 2]) / 2);
    case Statistic::count:  // which was read as a time
      return std::ranges::any_of(
          std::initializer_list<double>{1, 1e-3, 1e-6, 1e-9, 60, 3600},
          [&](double unit) { return is_same(value, unit * static_cast<double>(count)); });
    default:
      return false;
  }
}

}  // namespace

bool SummaryRows::is_labelled(const Cells& cells) const {
  const auto first =
      std::find_if(cells.begin(), cells.end(), [](const std::string& c) { return !c.empty(); });
  return has_summary_ != false && first != cells.end() && statistic_named(*first);
}

void SummaryRows::note(const Rows& rows, const Cells& cells) {
  const std::size_t index = count_++;
  last_line_ = rows.line();
  if (has_summary_ == false || cells.size() < 2) return;
  const std::size_t first = layout_.column == 0 ? 1 : 0;
  for (std::size_t i = first; i < cells.size(); ++i) {
    if (i == layout_.column || cells[i].empty()) continue;
    if (i > first && starts_like_number(cells[i])) continue;  // such as a load of 50%
    if (const std::optional<Statistic> statistic = statistic_named(cells[i])) {
      suspects_.push_back({index, rows.line(), cells[i], statistic, i == first || cells[first].empty()});
      return;
    }
    has_false_percentiles_ = has_false_percentiles_ || looks_like_percentile(cells[i]);
    if (!starts_like_number(cells[i])) break;
  }
  const bool is_id = is_number_or_date(cells[first]);
  if (!is_id && ids_ > 1 && !has_names_ && unknown_ < most_summary_rows && first == 0) {
    suspects_.push_back({index, rows.line(), cells[first], std::nullopt, true});
    ++unknown_;
    return;
  }
  if (is_id) ++ids_;
  has_names_ = has_names_ || (!is_id && !cells[first].empty());
}

/// "p25" and "50%" are ids or loads if ordinary rows have their like, or if they begin the table.
void SummaryRows::clear_false_percentiles() {
  const auto is_percentile = [](const Suspect& row) { return looks_like_percentile(row.label); };
  const bool begins_table = !suspects_.empty() && suspects_[0].index == 0 && is_percentile(suspects_[0]);
  if (!has_false_percentiles_ && !(begins_table && ids_ == 0)) return;
  has_names_ = has_names_ || std::ranges::any_of(suspects_, [&](const Suspect& row) {
                 return row.is_first_cell && is_percentile(row);
               });
  std::erase_if(suspects_, is_percentile);
}

SummaryRows::Verdict SummaryRows::judge(Block block, const std::vector<double>& seconds,
                                        const std::vector<double>& sorted_others,
                                        std::size_t run_begin) const {
  const auto any = [&](auto holds) { return std::any_of(block.begin(), block.end(), holds); };
  const bool is_last = block.back().index + 1 == seconds.size();
  const bool is_named = any([](const Suspect& row) { return row.statistic.has_value(); });
  const bool is_among_ids = any([&](const Suspect& row) {
    return row.statistic && row.is_first_cell && ids_ > 0 && !has_names_ && layout_.column > 0;
  });
  if (block.size() > most_summary_rows) return Verdict::measurements;
  if (is_among_ids || (is_named && has_summary_ == true)) return Verdict::summary;
  const std::span run(seconds.data() + run_begin, block.front().index - run_begin);
  const auto is_subtotal = [&](const Suspect& row) {
    return is_sum_or_mean(row.statistic) && matches_total(row.statistic, seconds[row.index], run);
  };
  if (any(is_subtotal)) return Verdict::summary;
  if (!is_last && block.front().index > 0) return Verdict::measurements;
  if (any([&](const Suspect& row) { return matches(row.statistic, seconds[row.index], sorted_others); }))
    return Verdict::summary;
  if (has_summary_ == true) return Verdict::summary;
  const bool is_likely = any([](const Suspect& row) {
    return is_sum_or_mean(row.statistic) || row.statistic == Statistic::percentile ||
           row.statistic == Statistic::spread;
  });
  if (is_last && is_likely) return Verdict::undecided;
  return any([](const Suspect& row) { return !row.label.empty(); }) ? Verdict::unlikely
                                                                    : Verdict::measurements;
}

/// Among a few small numbers, one may be the others' sum by chance.
void SummaryRows::check_unlabelled_total(const Rows& rows, Column& column) const {
  std::vector<double>& seconds = column.seconds;
  if (has_summary_ == false || seconds.size() < (has_summary_ ? 3 : 4)) return;
  const double others = std::accumulate(seconds.begin(), seconds.end() - 1, 0.0);
  if (others == 0 || !is_same(seconds.back(), others)) return;
  if (!has_summary_) {
    const char* doubt =
        "the last row may be the total of the others or a measurement; add 'summary: true' to leave it out, "
        "or 'summary: false' to keep it";
    if (seconds.size() > 4) rows.fail_at(last_line_, doubt);
    return column.warnings.push_back(fmt::format("{}:{}: kept, but {}", rows.source(), last_line_, doubt));
  }
  seconds.pop_back();
  column.warnings.push_back(fmt::format("{}:{}: left out a total", rows.source(), last_line_));
}

void SummaryRows::remove(const Rows& rows, Column& column) {
  clear_false_percentiles();
  std::vector<double>& seconds = column.seconds;
  std::vector<bool> is_suspect(seconds.size());
  for (const Suspect& row : suspects_) is_suspect[row.index] = true;
  std::vector<double> others;
  for (std::size_t i = 0; i < seconds.size() && !suspects_.empty(); ++i) {
    if (!is_suspect[i]) others.push_back(seconds[i]);
  }
  std::sort(others.begin(), others.end());

  std::vector<bool> is_summary(seconds.size());
  std::vector<std::string> labels;
  std::size_t first_line = 0;
  std::size_t run_begin = 0;
  for (auto begin = suspects_.begin(), end = begin; begin != suspects_.end(); begin = end) {
    for (++end; end != suspects_.end() && end->index == (end - 1)->index + 1;) ++end;
    const Block block(begin, end);
    const Verdict verdict = !others.empty()                     ? judge(block, seconds, others, run_begin)
                            : block.size() <= most_summary_rows ? Verdict::unlikely
                                                                : Verdict::measurements;
    const std::string doubt = fmt::format(
        "the row '{}' may sum up the others or be a measurement; add 'summary: true' to leave it out, or "
        "'summary: false' to keep it",
        shorten(begin->label));
    if (verdict == Verdict::undecided) rows.fail_at(begin->line, doubt);
    if (verdict == Verdict::unlikely)
      column.warnings.push_back(fmt::format("{}:{}: kept, but {}", rows.source(), begin->line, doubt));
    run_begin = block.back().index + 1;
    if (verdict != Verdict::summary) continue;
    if (labels.empty()) first_line = begin->line;
    for (const Suspect& row : block) {
      is_summary[row.index] = true;
      labels.push_back(row.label.empty() ? "no label" : row.label);
    }
  }
  if (labels.empty()) return check_unlabelled_total(rows, column);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < seconds.size(); ++i) {
    if (!is_summary[i]) seconds[kept++] = seconds[i];
  }
  seconds.resize(kept);
  column.warnings.push_back(fmt::format("{}:{}: left out {} ({})", rows.source(), first_line,
                                        counted(labels.size(), "summary row"),
                                        shorten(join(labels, ", "), 120)));
}

}  // namespace mcqn::measurements
