#pragma once

#include "model/formats/measurements/measurements.hpp"
#include "model/formats/measurements/rows.hpp"

namespace mcqn::measurements {

/// Where in a file the measurements stand.
struct Layout {
  Separator separator;
  std::size_t columns = 1;
  std::size_t column = 0;
  Cells header;      ///< Empty if there is none.
  std::string unit;  ///< That which the text above the measurements names, if any.
  std::vector<std::string> warnings;
};

/// Leaves `rows` at the first row below any title and header.
Layout find_layout(Rows& rows, const Choices& choices);

}  // namespace mcqn::measurements
