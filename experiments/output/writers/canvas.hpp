#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mcqn {

struct Spot {
  double x = 0;
  double y = 0;
};

/// An SVG drawing. `style` is always attributes of our own, and text is escaped.
class Canvas {
 public:
  static constexpr double letter_width = 6.9;  // about, at the font's size

  /// A palette that readers with colour blindness can tell apart (Okabe and Ito's).
  static std::string_view colour(std::size_t index);

  void line(Spot from, Spot to, std::string_view style);
  void polyline(const std::vector<Spot>& spots, std::string_view style);
  void path(std::string_view commands, std::string_view style);
  void rectangle(Spot corner, Spot size, std::string_view style);
  void circle(Spot centre, double radius, std::string_view style);
  /// `anchor` is start, middle or end.
  void text(Spot at, std::string_view words, std::string_view anchor, std::string_view style = "");

  std::string finish(Spot size, std::string_view title) const;

 private:
  std::string body_;
};

}  // namespace mcqn
