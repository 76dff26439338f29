#include "experiments/output/views/diagram.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <set>

#include "experiments/output/views/descriptions.hpp"
#include "experiments/output/writers/canvas.hpp"
#include "experiments/output/writers/layout.hpp"
#include "model/support/words.hpp"

namespace mcqn {
namespace {

constexpr std::size_t most_boxes = 80;
constexpr Spot box = {132, 42};
constexpr std::size_t letters_in_box = 20;
constexpr double ring = 6;  // between the outlines of nested regions

/// Boxes are the stations, then the classes' sources, then one for "done". Each stands in the column of its
/// distance from a source.
class Diagram {
 public:
  explicit Diagram(const Model& model)
      : model_(model),
        exit_(model.stations().size() + model.classes().size()),
        columns_(exit_ + 1, 0),
        places_(exit_ + 1) {
    for (std::size_t c = 0; c < model.classes().size(); ++c) {
      const JobClass& jobs = model.classes()[c];
      add_arrows(model.stations().size() + c, jobs.start, jobs);
      for (std::size_t n = 0; n < jobs.nodes.size(); ++n) {
        if (model.visits(c)[n] > 0) add_arrows(jobs.nodes[n].station, jobs.nodes[n].next, jobs);
      }
    }
    assign_columns();
    place_boxes();
  }

  std::string draw() {
    for (std::size_t r = 0; r < model_.regions().size(); ++r) draw_region(r);
    for (const auto& [from, to] : arrows_) draw_arrow(from, to);
    for (std::size_t s = 0; s < model_.stations().size(); ++s) {
      draw_box(s, model_.stations()[s].name, describe_station(model_.stations()[s]),
               R"(rx="4" fill="#fff" stroke="#1c2430")");
    }
    constexpr std::string_view round = R"(rx="21" fill="#eef1f5" stroke="#6b7686")";
    for (std::size_t c = 0; c < model_.classes().size(); ++c) {
      draw_box(model_.stations().size() + c, model_.classes()[c].name, describe_source(model_.classes()[c]),
               round);
    }
    draw_box(exit_, "done", "", round);
    return canvas_.finish(page_, "The network of " + model_.name());
  }

 private:
  void add_arrows(std::size_t from, const Route& route, const JobClass& jobs) {
    for (const Branch& branch : route.branches)
      arrows_.emplace(from, branch.target == done ? exit_ : jobs.nodes[branch.target].station);
  }

  void assign_columns() {
    const std::size_t stations = model_.stations().size();
    std::deque<std::size_t> pending;
    for (std::size_t source = stations; source < exit_; ++source) pending.push_back(source);
    for (; !pending.empty(); pending.pop_front()) {
      for (const auto& [from, to] : arrows_) {
        if (from != pending.front() || to >= stations || columns_[to] > 0) continue;
        columns_[to] = columns_[from] + 1;
        pending.push_back(to);
      }
    }
    for (std::size_t s = 0; s < stations; ++s) columns_[s] = std::max<std::size_t>(columns_[s], 1);
    columns_[exit_] = *std::max_element(columns_.begin(), columns_.end()) + 1;
  }

  /// How many smaller regions share a station with this one, so that its outline goes around theirs.
  double margin_of(std::size_t r) const {
    const auto& regions = model_.regions();
    double margin = 1.5 * ring;
    for (std::size_t other = 0; other < regions.size(); ++other) {
      const bool smaller =
          std::pair(regions[other].stations.size(), r) < std::pair(regions[r].stations.size(), other);
      const auto shared = [&](std::size_t s) { return regions[r].contains(s); };
      if (smaller && std::any_of(regions[other].stations.begin(), regions[other].stations.end(), shared))
        margin += ring;
    }
    return std::min(margin, 5 * ring);
  }

  void place_boxes() {
    double margin = 0;
    for (std::size_t r = 0; r < model_.regions().size(); ++r) margin = std::max(margin, margin_of(r));
    const Spot pitch = {box.x + 44 + 2 * margin, box.y + 16 + 2 * margin};
    std::vector<double> heights(columns_[exit_] + 1);
    for (const std::size_t column : columns_) ++heights[column];
    const double tallest = *std::max_element(heights.begin(), heights.end());
    std::vector<double> filled(heights.size());
    for (std::size_t b = 0; b < columns_.size(); ++b) {
      const std::size_t column = columns_[b];
      places_[b] = {10 + pitch.x * static_cast<double>(column),
                    34 + margin + pitch.y * (filled[column]++ + (tallest - heights[column]) / 2)};
    }
    page_ = {places_[exit_].x + box.x + 10, 56 + pitch.y * tallest};
  }

  /// One outline if no other box falls within it; else one around each of the region's stations.
  void draw_region(std::size_t r) {
    const Region& region = model_.regions()[r];
    const std::string style = fmt::format(
        R"(rx="9" fill="{0}" fill-opacity="0.08" stroke="{0}" stroke-dasharray="5 3")", Canvas::colour(r));
    const double margin = margin_of(r);
    const auto outline = [&](Spot first, Spot last) {
      canvas_.rectangle({first.x - margin, first.y - margin},
                        {last.x - first.x + box.x + 2 * margin, last.y - first.y + box.y + 2 * margin},
                        style);
    };
    Spot first = places_[region.stations[0]];
    Spot last = first;
    for (const std::size_t s : region.stations) {
      first = {std::min(first.x, places_[s].x), std::min(first.y, places_[s].y)};
      last = {std::max(last.x, places_[s].x), std::max(last.y, places_[s].y)};
    }
    const auto within = std::count_if(places_.begin(), places_.end(), [&](Spot at) {
      return at.x >= first.x && at.x <= last.x && at.y > first.y - box.y && at.y < last.y + box.y;
    });
    if (within == std::ssize(region.stations)) {
      outline(first, last);
    } else {
      for (const std::size_t s : region.stations) outline(places_[s], places_[s]);
    }
    const std::string key = shorten(region.name + ": " + describe_rules(model_, region), 140);
    canvas_.rectangle({10, page_.y - 12}, {26, 15}, style);
    canvas_.text({44, page_.y}, key, "start");
    page_ = {std::max(page_.x, 54 + Canvas::letter_width * static_cast<double>(display_width(key))),
             page_.y + 21};
  }

  /// Neighbouring columns are joined side to side, forward arrows above backward ones; others arch over or
  /// under.
  void draw_arrow(std::size_t from, std::size_t to) {
    const Spot a = places_[from];
    const Spot b = places_[to];
    const bool forward = b.x > a.x;
    const double apart = std::abs(static_cast<double>(columns_[to]) - static_cast<double>(columns_[from]));
    Spot start = {a.x + (forward ? box.x : 0), a.y + box.y / 2 + (forward ? 0 : 11)};
    Spot end = {b.x + (forward ? 0 : box.x), b.y + box.y / 2 + (forward ? 0 : 11)};
    Spot leave = {(end.x - start.x) / 2, 0};
    Spot enter = {-leave.x, 0};
    if (apart == 0) {
      start = {a.x + box.x, a.y + 8};
      end = {b.x + box.x, b.y + box.y - 8};
      leave = enter = {28, 0};
    } else if (apart > 1) {
      const double side = forward ? -1 : 1;
      start = {a.x + box.x * (forward ? 0.7 : 0.3), a.y + (forward ? 0 : box.y)};
      end = {b.x + box.x * (forward ? 0.3 : 0.7), b.y + (forward ? 0 : box.y)};
      leave = {-30 * side, 40 * side};
      enter = {30 * side, 40 * side};
    }
    const char* colour = forward ? "#4a5565" : "#a3acb9";
    canvas_.path(
        fmt::format("M{:.1f} {:.1f}C{:.1f} {:.1f} {:.1f} {:.1f} {:.1f} {:.1f}", start.x, start.y,
                    start.x + leave.x, start.y + leave.y, end.x + enter.x, end.y + enter.y, end.x, end.y),
        fmt::format(R"(stroke="{}")", colour));
    const double length = std::hypot(enter.x, enter.y);
    const Spot back = {8 * enter.x / length, 8 * enter.y / length};
    canvas_.polyline({end,
                      {end.x + back.x + 0.4 * back.y, end.y + back.y - 0.4 * back.x},
                      {end.x + back.x - 0.4 * back.y, end.y + back.y + 0.4 * back.x}},
                     fmt::format(R"(fill="{}")", colour));
  }

  void draw_box(std::size_t b, const std::string& name, const std::string& detail, std::string_view style) {
    const Spot at = places_[b];
    canvas_.rectangle(at, box, style);
    canvas_.text({at.x + box.x / 2, at.y + (detail.empty() ? 25 : 18)}, shorten(name, letters_in_box - 2),
                 "middle", R"(font-weight="bold")");
    canvas_.text({at.x + box.x / 2, at.y + 33}, shorten(detail, letters_in_box + 5), "middle",
                 R"(font-size="10" fill="#4a5565")");
  }

  const Model& model_;
  std::size_t exit_;
  std::set<std::pair<std::size_t, std::size_t>> arrows_;
  std::vector<std::size_t> columns_;
  std::vector<Spot> places_;
  Spot page_;
  Canvas canvas_;
};

}  // namespace

Figure network_figure(const Model& model) {
  if (model.stations().size() + model.classes().size() + model.regions().size() > most_boxes) {
    return {fmt::format("With {} stations and {} classes the network is too large to draw.",
                        model.stations().size(), model.classes().size())};
  }
  return {"The routes of all classes. Dashed outlines are regions.", Diagram(model).draw()};
}

}  // namespace mcqn
