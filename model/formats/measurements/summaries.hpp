#pragma once

#include <span>

#include "model/formats/measurements/layout.hpp"
#include "model/formats/measurements/statistics.hpp"

namespace mcqn::measurements {

/// Finds the rows that sum up the others. A label alone is no proof, since a user may be called Max and an
/// operation "count": the row must also stand among ids, or hold the figure that its label names.
class SummaryRows {
 public:
  SummaryRows(const Layout& layout, std::optional<bool> has_summary)
      : layout_(layout), has_summary_(has_summary) {}

  /// Whether a row that holds no time is one, such as "Count,3 rows".
  bool is_labelled(const Cells& cells) const;

  /// Of each row that holds a time, in order.
  void note(const Rows& rows, const Cells& cells);

  /// Takes them out of `column`, and says so there. Throws InputError where a total is in doubt.
  void remove(const Rows& rows, Column& column);

 private:
  struct Suspect {
    std::size_t index = 0;
    std::size_t line = 0;
    std::string label;
    std::optional<Statistic> statistic;  ///< Empty for other text that follows a column of ids.
    bool is_first_cell = false;
  };
  using Block = std::span<const Suspect>;  // of neighbouring rows

  enum class Verdict { measurements, summary, unlikely, undecided };

  void clear_false_percentiles();
  Verdict judge(Block block, const std::vector<double>& seconds, const std::vector<double>& sorted_others,
                std::size_t run_begin) const;
  void check_unlabelled_total(const Rows& rows, Column& column) const;

  const Layout& layout_;
  std::optional<bool> has_summary_;
  std::vector<Suspect> suspects_;
  std::size_t count_ = 0;
  std::size_t last_line_ = 0;
  std::size_t ids_ = 0;      // rows that begin with a number
  std::size_t unknown_ = 0;  // suspects at the end that have no statistic
  bool has_false_percentiles_ = false;
  bool has_names_ = false;  // whether ordinary rows begin with text
};

}  // namespace mcqn::measurements
