#include "experiments/output/writers/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "experiments/output/writers/canvas.hpp"
#include "experiments/output/writers/layout.hpp"

namespace mcqn {
namespace {

constexpr std::string_view grid_style = R"(stroke="#e3e7ed")";
constexpr std::string_view frame_style = R"(stroke="#6b7686")";
constexpr std::string_view title_style = R"(font-size="14" font-weight="bold")";

/// Maps values to pixels, over a range widened to round ticks.
class Scale {
 public:
  explicit Scale(const Axis& axis) : logarithmic_(axis.logarithmic) {
    if (axis.from_zero) include(0);
  }

  bool can_show(double value) const { return std::isfinite(value) && (!logarithmic_ || value > 0); }

  void include(double value) {
    if (!can_show(value)) return;
    low_ = std::min(low_, flatten(value));
    high_ = std::max(high_, flatten(value));
  }

  void include(const std::optional<Interval>& interval) {
    if (!interval) return;
    include(interval->low);
    include(interval->high);
  }

  void fit(double first_pixel, double last_pixel) {
    first_pixel_ = first_pixel;
    last_pixel_ = last_pixel;
    if (low_ > high_) low_ = high_ = 0;
    if (high_ - low_ <= 1e-4 * std::abs(high_)) {
      const double margin = high_ == 0 ? 1 : 1e-3 * std::abs(high_);
      low_ -= margin;
      high_ += margin;
    }
    if (logarithmic_) return fit_decades();
    const double rough = (high_ - low_) / 6;
    const double decade = std::pow(10, std::floor(std::log10(rough)));
    const double step = decade * (rough <= decade       ? 1
                                  : rough <= 2 * decade ? 2
                                  : rough <= 5 * decade ? 5
                                                        : 10);
    const auto first = static_cast<long>(std::floor(low_ / step + 1e-9));
    const auto last = static_cast<long>(std::ceil(high_ / step - 1e-9));
    for (long i = first; i <= last; ++i) ticks_.push_back(static_cast<double>(i) * step);
    low_ = ticks_.front();
    high_ = ticks_.back();
  }

  double pixel(double value) const {
    const double share = can_show(value) ? (flatten(value) - low_) / (high_ - low_) : value > 0 ? 1 : 0;
    return first_pixel_ + share * (last_pixel_ - first_pixel_);
  }

  const std::vector<double>& ticks() const { return ticks_; }

 private:
  double flatten(double value) const { return logarithmic_ ? std::log10(value) : value; }

  void fit_decades() {
    const double margin = std::max(0.03 * (high_ - low_), (0.7 - (high_ - low_)) / 2);
    low_ -= margin;
    high_ += margin;
    const int stride = 1 + static_cast<int>((high_ - low_) / 9);
    for (auto power = static_cast<int>(std::floor(low_)); power <= high_; power += stride) {
      for (const double digit : {1.0, 2.0, 5.0}) {
        const double place = power + std::log10(digit);
        if (place >= low_ && place <= high_ && (digit == 1 || high_ - low_ < 2.7))
          ticks_.push_back(std::pow(10, place));
      }
    }
  }

  bool logarithmic_;
  double low_ = HUGE_VAL;
  double high_ = -HUGE_VAL;
  double first_pixel_ = 0;
  double last_pixel_ = 1;
  std::vector<double> ticks_;
};

std::string tick_text(double value) { return fmt::format("{:g}", value); }

double text_width(const std::string& text) {
  return Canvas::letter_width * static_cast<double>(display_width(text));
}

void draw_x_axis(Canvas& canvas, const Scale& x, const std::string& label, Spot corner, Spot size) {
  for (const double tick : x.ticks()) {
    canvas.line({x.pixel(tick), corner.y}, {x.pixel(tick), corner.y + size.y}, grid_style);
    canvas.text({x.pixel(tick), corner.y + size.y + 16}, tick_text(tick), "middle");
  }
  canvas.text({corner.x + size.x / 2, corner.y + size.y + 36}, label, "middle");
  canvas.rectangle(corner, size, frame_style);
}

void draw_bar(Canvas& canvas, Spot from, Spot to, std::string_view colour) {
  const Spot cap = from.x == to.x && from.y != to.y ? Spot{3, 0} : Spot{0, 3};
  const std::string style = fmt::format(R"(stroke="{}")", colour);
  canvas.line(from, to, style);
  for (const Spot end : {from, to})
    canvas.line({end.x - cap.x, end.y - cap.y}, {end.x + cap.x, end.y + cap.y}, style);
}

/// The palette has seven colours; later series are told apart by dots in the line and hollow markers.
void draw_marks(Canvas& canvas, const std::vector<Spot>& spots, Series::Style style, std::size_t index) {
  const std::string_view colour = Canvas::colour(index);
  const bool second_round = index % 14 >= 7;
  if (style != Series::Style::markers) {
    const char* dashes = style == Series::Style::dashed ? R"( stroke-dasharray="6 4")"
                         : second_round                 ? R"( stroke-dasharray="2 2")"
                                                        : "";
    canvas.polyline(
        spots, fmt::format(R"(stroke="{}" stroke-width="1.8" stroke-linejoin="round"{})", colour, dashes));
  }
  if (style != Series::Style::markers && style != Series::Style::line_and_markers && spots.size() > 1) return;
  for (const Spot& spot : spots) {
    canvas.circle(spot, spots.size() > 100 ? 1.6 : 2.8,
                  fmt::format(R"(fill="{}" stroke="{}")", second_round ? "#fff" : colour, colour));
  }
}

void draw_series(Canvas& canvas, const Series& series, std::size_t index, const Scale& x, const Scale& y) {
  std::vector<Spot> spots;
  std::vector<Spot> band;
  std::vector<Spot> band_back;
  for (const Point& point : series.points) {
    if (!x.can_show(point.x) || !y.can_show(point.y)) continue;
    spots.push_back({x.pixel(point.x), y.pixel(point.y)});
    const Interval interval = point.interval.value_or(Interval{point.y, point.y});
    band.push_back({spots.back().x, y.pixel(interval.low)});
    band_back.push_back({spots.back().x, y.pixel(interval.high)});
    if (point.interval && series.style == Series::Style::markers)
      draw_bar(canvas, band.back(), band_back.back(), Canvas::colour(index));
  }
  if (series.style != Series::Style::markers &&
      std::any_of(series.points.begin(), series.points.end(),
                  [](const Point& point) { return point.interval.has_value(); })) {
    band.insert(band.end(), band_back.rbegin(), band_back.rend());
    canvas.polyline(band, fmt::format(R"(fill="{}" fill-opacity="0.22")", Canvas::colour(index)));
  }
  draw_marks(canvas, spots, series.style, index);
}

}  // namespace

std::string to_svg(const Plot& plot) {
  constexpr Spot corner = {72, 34};
  constexpr Spot size = {400, 280};
  Scale x(plot.x);
  Scale y(plot.y);
  for (const Series& series : plot.series) {
    for (const Point& point : series.points) {
      if (!x.can_show(point.x) || !y.can_show(point.y)) continue;
      x.include(point.x);
      y.include(point.y);
      y.include(point.interval);
    }
  }
  x.fit(corner.x, corner.x + size.x);
  y.fit(corner.y + size.y, corner.y);
  Canvas canvas;
  canvas.text({corner.x, 20}, plot.title, "start", title_style);
  for (const double tick : y.ticks()) {
    canvas.line({corner.x, y.pixel(tick)}, {corner.x + size.x, y.pixel(tick)}, grid_style);
    canvas.text({corner.x - 6, y.pixel(tick) + 4}, tick_text(tick), "end");
  }
  canvas.text({-corner.y - size.y / 2, 16}, plot.y.label, "middle", R"svg(transform="rotate(-90)")svg");
  draw_x_axis(canvas, x, plot.x.label, corner, size);
  Spot page = {corner.x + std::max(size.x + 24, 1.2 * text_width(plot.title)), corner.y + size.y + 48};
  for (std::size_t i = 0; i < plot.series.size(); ++i) {
    const Series& series = plot.series[i];
    draw_series(canvas, series, i, x, y);
    if (series.name.empty()) continue;
    const Spot key = {corner.x + size.x + 14, corner.y + 8 + 18 * static_cast<double>(i)};
    const std::vector<Spot> sample = {{key.x + 22, key.y}, key};
    draw_marks(canvas, series.style == Series::Style::markers ? std::vector{Spot{key.x + 11, key.y}} : sample,
               series.style, i);
    canvas.text({key.x + 30, key.y + 4}, series.name, "start");
    page = {std::max(page.x, key.x + 38 + text_width(series.name)), std::max(page.y, key.y + 16)};
  }
  return canvas.finish(page, plot.title);
}

std::string to_svg(const DotChart& chart) {
  constexpr double row_height = 19;
  Scale x({});
  Spot corner = {20, 34};
  for (const auto& [name, estimate] : chart.rows) {
    x.include(estimate.value);
    x.include(estimate.interval);
    corner.x = std::max(corner.x, text_width(name) + 14);
  }
  const Spot size = {380, row_height * static_cast<double>(chart.rows.size()) + 8};
  x.fit(corner.x, corner.x + size.x);
  Canvas canvas;
  canvas.text({8, 20}, chart.title, "start", title_style);
  draw_x_axis(canvas, x, chart.axis, corner, size);
  for (std::size_t i = 0; i < chart.rows.size(); ++i) {
    const auto& [name, estimate] = chart.rows[i];
    const double y = corner.y + 4 + row_height * (static_cast<double>(i) + 0.5);
    const std::size_t colour = estimate.interval ? 0 : 1;
    canvas.text({corner.x - 8, y + 4}, name, "end");
    if (estimate.interval) {
      const Spot low = {x.pixel(estimate.interval->low), y};
      const Spot high = {x.pixel(estimate.interval->high), y};
      if (i == 0 && chart.first_is_reference)
        canvas.rectangle({low.x, corner.y}, {high.x - low.x, size.y},
                         R"(fill="#0072b2" fill-opacity="0.18")");
      draw_bar(canvas, low, high, Canvas::colour(colour));
    }
    draw_marks(canvas, {{x.pixel(estimate.value), y}}, Series::Style::markers, colour);
  }
  return canvas.finish(
      {std::max(corner.x + size.x + 28, 16 + 1.2 * text_width(chart.title)), corner.y + size.y + 46},
      chart.title);
}

}  // namespace mcqn
