#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mcqn/result.hpp"

namespace mcqn {

struct Point {
  double x = 0;
  double y = 0;
  std::optional<Interval> interval;  ///< Of y.
};

struct Series {
  /// Intervals are a band around a line, and bars on markers.
  enum class Style { line, dashed, markers, line_and_markers };

  std::string name;
  std::vector<Point> points;
  Style style = Style::line;
};

struct Axis {
  std::string label;
  bool logarithmic = false;
  bool from_zero = false;
};

struct Plot {
  std::string title;
  Axis x;
  Axis y;
  std::vector<Series> series;
};

/// Points that an axis cannot show (not finite, or not positive on a logarithmic one) are left out.
std::string to_svg(const Plot& plot);

/// One named value a row, with its error bar.
struct DotChart {
  std::string title;
  std::string axis;
  std::vector<std::pair<std::string, Estimate>> rows;
  bool first_is_reference = false;  ///< Draws its interval as a band across all rows.
};

std::string to_svg(const DotChart& chart);

}  // namespace mcqn
