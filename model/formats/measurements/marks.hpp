#pragma once

#include "model/formats/measurements/cells.hpp"
#include "model/formats/measurements/layout.hpp"

namespace mcqn::measurements {

/// Gathers what a column shows of its decimal mark, since "1,200" and "1.200" do not tell by themselves.
class DecimalMarks {
 public:
  DecimalMarks(const Layout& layout, std::optional<char> stated) : layout_(layout), decimal_(stated) {}

  /// Of the row last handed out, whose time is the column's `index`th. Throws InputError on a conflict.
  void note(const Rows& rows, const Cells& cells, const CellTime& time, std::size_t index);

  /// Corrects the times whose mark groups thousands. Throws InputError if that is still in doubt.
  void resolve(const Rows& rows, std::vector<double>& seconds) const;

 private:
  /// The cells in which one mark could mean either.
  struct Doubts {
    std::vector<std::pair<std::size_t, double>> if_grouped;
    std::string first_cell;
    std::size_t first_line = 0;
  };

  bool may_points_group() const;

  const Layout& layout_;
  std::optional<char> decimal_;
  Doubts points_;
  Doubts commas_;
  bool has_hundreds_ = false;
  bool has_unmarked_thousands_ = false;
  bool has_commas_elsewhere_ = false;
};

}  // namespace mcqn::measurements
