#include "geometry/coordinates.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <regex>

#include "core/error.hpp"

namespace steadfast {
namespace {

using ListedPoints = std::vector<ListedPoint>;

// Lengths in chords.
constexpr double same_point = 1e-7;
constexpr double nose_at_origin = 0.005;  // a round nose reaches a little past, or falls a little short of, x = 0
constexpr double sides_end_apart = 0.02;
constexpr double backward_step = 0.02;
constexpr double sides_overlap = 0.002;  // rounding crosses the sides of a thin tail by less

void require_enough_points(const ListedPoints& table) {
  constexpr std::size_t fewest = 7;
  if (table.size() < fewest) {
    throw InputError("found {} points; a section needs at least {}, as lines of x and y", table.size(), fewest);
  }
}

/// Lednicer's form opens with the point counts of the two sides: whole numbers that lie far off the section.
void drop_point_counts(ListedPoints& table) {
  const auto [upper, lower] = table.front().point;
  if (upper < 2 || lower < 2 || upper != std::floor(upper) || lower != std::floor(lower)) return;
  const auto [nose, tail] = std::ranges::minmax(ListedPoints(table.begin() + 1, table.end()), {}, x_of);
  const double chord = x_of(tail) - x_of(nose);
  if (x_of(table[1]) > x_of(nose) + chord / 2) return;
  const auto listed = static_cast<double>(table.size() - 1);
  if (upper + lower == listed) {
    table.erase(table.begin());
  } else if (length(table[0].point - table[1].point) > chord / 2) {
    throw InputError("line {} announces {:g} and {:g} points, but {:g} follow", table[0].line, upper, lower, listed);
  }
}

/// OpenFAST's files begin with the aerodynamic centre: a point inside the section, before an outline in Selig's order.
void drop_reference_point(ListedPoints& table, std::vector<std::string>& notes) {
  const auto ends = std::ranges::minmax(table, {}, x_of);
  const auto place = [&](const ListedPoint& listed) {
    return (x_of(listed) - x_of(ends.min)) / (x_of(ends.max) - x_of(ends.min));
  };
  if (!(place(table[0]) < 0.75 && place(table[1]) > 0.999 && place(table.back()) > 1 - sides_end_apart)) return;
  notes.push_back(fmt::format("line {} was taken for a reference point, and is no part of the outline", table[0].line));
  table.erase(table.begin());
}

/// Scales to a unit chord from x = 0 to 1. The section is never turned: angles of attack refer to the file's x axis.
void normalise(ListedPoints& table, std::vector<std::string>& notes) {
  const auto [nose, tail] = std::ranges::minmax(table, {}, x_of);
  const double extent = x_of(tail) - x_of(nose);
  if (extent < 1e-12) throw InputError("all points have the same x");
  const bool in_place = std::abs(x_of(nose)) < nose_at_origin * extent && std::abs(nose.point.y) < 0.25 * extent;
  const Point origin = in_place ? Point{} : nose.point;
  const double chord = x_of(tail) - origin.x;
  for (ListedPoint& listed : table) listed.point = (1 / chord) * (listed.point - origin);
  if (!in_place) notes.push_back(fmt::format("the nose was moved from ({:g}, {:g}) to the origin", origin.x, origin.y));
  if (std::abs(chord - 1) > 1e-3) notes.push_back(fmt::format("the chord of {:g} was scaled to 1", chord));
}

/// Reorders a table whose sides both run from the tail, or both from the nose, or that goes round from the nose.
void start_at_the_tail(ListedPoints& table) {
  if (x_of(table.front()) > 0.5) {
    const auto jump = std::ranges::adjacent_find(table, [](auto& a, auto& b) { return x_of(b) > x_of(a) + 0.9; });
    if (jump != table.end() && x_of(table.back()) < 0.5) std::reverse(jump + 1, table.end());
    return;
  }
  if (x_of(table.back()) > 0.5) {
    const auto jump = std::ranges::adjacent_find(table, [](auto& a, auto& b) { return x_of(b) < x_of(a) - 0.5; });
    if (jump == table.end()) throw InputError("the points run from the nose to the tail on one side only");
    std::reverse(table.begin(), jump + 1);
    return;
  }
  const auto tail = std::ranges::max_element(table, {}, x_of);
  const ListedPoint edge = *tail;
  std::rotate(table.begin(), tail, table.end());
  table.push_back(edge);
}

void drop_repeats(ListedPoints& table) {
  const auto same = [](auto& a, auto& b) { return length(a.point - b.point) < same_point; };
  table.erase(std::unique(table.begin(), table.end(), same), table.end());
}

/// Drops the points with which some files draw the base of a blunt edge: an upright stretch that ends in a corner.
void drop_base_at_the_end(ListedPoints& table) {
  const auto steepness = [&](std::size_t k) {
    const Point step = table[k].point - table[k - 1].point;
    return std::abs(step.y) / length(step);
  };
  std::size_t last = table.size() - 1;
  while (last > 1 && steepness(last) > 0.97) --last;
  if (steepness(last) < 0.6 && x_of(table[last]) > 1 - sides_end_apart) table.resize(last + 1);
}

double twice_the_area(const ListedPoints& table) {
  double sum = cross(table.back().point, table.front().point);
  for (std::size_t k = 1; k < table.size(); ++k) sum += cross(table[k - 1].point, table[k].point);
  return sum;
}

/// A side, from the nose, must move aft all the way to the trailing edge.
void check_side(const ListedPoints& side, std::string_view name, std::vector<std::string>& notes) {
  double farthest = 0;
  for (const ListedPoint& listed : side) {
    if (x_of(listed) < farthest - backward_step) {
      throw InputError("near line {} the {} side doubles back; points must be in order round one section", listed.line,
                       name);
    }
    farthest = std::max(farthest, x_of(listed));
  }
  if (farthest < 1 - sides_end_apart) {
    throw InputError("the {} side stops at {:.0f}% of the chord (line {}), short of the trailing edge", name,
                     100 * farthest, side.back().line);
  }
  if (farthest < 1 - 5e-4) {
    notes.push_back(fmt::format("the {} side stops at {:.2f}% of the chord (line {}); is a point missing?", name,
                                100 * farthest, side.back().line));
  }
}

/// Ends that lie more behind each other than above each other are no base: one side lacks its last point. That side is
/// continued as far as the other reaches, or until it meets it.
void complete_shorter_side(std::vector<Point>& points) {
  const auto way_at_end = [&] { return points.back() - points.end()[-2]; };
  for (const double up : {1, -1}) {
    const Point way = (1 / length(way_at_end())) * way_at_end();
    const Point gap = points.front() - points.back();
    if (dot(gap, way) > std::max(std::abs(cross(way, gap)), 5e-4) && way.x > 0.7)
      points.push_back(up * cross(way, gap) < 0 ? points.back() + gap.x / way.x * way : points.front());
    std::ranges::reverse(points);
  }
}

void check_thickness(const ListedPoints& lower, const ListedPoints& upper) {
  double thickest = 0;
  std::size_t k = 1;
  for (const auto& [point, line] : upper) {
    while (k + 1 < lower.size() && x_of(lower[k]) < point.x) ++k;
    const Point along = lower[k].point - lower[k - 1].point;
    const double thickness = cross(along, point - lower[k].point) / length(along);
    if (thickness < -sides_overlap) throw InputError("the upper side crosses the lower at line {}", line);
    thickest = std::max(thickest, thickness);
  }
  if (thickest < 1e-3) throw InputError("the section is less than 0.1% thick");
  if (thickest > 2) throw InputError("the section is more than twice as thick as it is long; are x and y swapped?");
}

AirfoilPoints outline_of(ListedPoints table, std::vector<std::string> notes) {
  AirfoilPoints section{{}, std::move(notes)};
  require_enough_points(table);
  require_one_element(table);
  drop_point_counts(table);
  drop_reference_point(table, section.notes);

  normalise(table, section.notes);
  start_at_the_tail(table);
  drop_repeats(table);
  for (int end = 0; end < 2; ++end) {
    require_enough_points(table);
    drop_base_at_the_end(table);
    std::ranges::reverse(table);
  }
  require_enough_points(table);
  if (twice_the_area(table) > 0) std::ranges::reverse(table);

  const auto nose = std::ranges::min_element(table, {}, x_of);
  const ListedPoints lower(std::make_reverse_iterator(nose + 1), table.rend());
  const ListedPoints upper(nose, table.end());
  check_side(lower, "lower", section.notes);
  check_side(upper, "upper", section.notes);
  check_thickness(lower, upper);
  const Point chord = 0.5 * (table.front().point + table.back().point) - nose->point;
  if (const double slope = std::atan2(-chord.y, chord.x) * 180 / std::numbers::pi; std::abs(slope) > 5) {
    section.notes.push_back(
        fmt::format("the section is turned {:.0f} degrees nose {} in its file, and stays so: flow.alpha is "
                    "measured from the x axis, and its extent along x is the unit of length",
                    std::abs(slope), slope > 0 ? "up" : "down"));
  }
  section.warnings = doubts_about_outline(table);
  for (const ListedPoint& listed : table) section.points.push_back(listed.point);
  complete_shorter_side(section.points);
  return section;
}

/// The points of an array have indices where those of a file have lines.
std::string about_array(const std::string& message) {
  const std::string indexed = std::regex_replace(message, std::regex(R"(\bline (\d))"), "index $1");
  return std::regex_replace(indexed, std::regex(R"(\bfile\b)"), "array");
}

}  // namespace

AirfoilPoints parse_airfoil(std::string_view bytes) {
  std::vector<std::string> notes;
  ListedPoints table = parse_point_table(bytes, notes);
  return outline_of(std::move(table), std::move(notes));
}

AirfoilPoints airfoil_through(const std::vector<Point>& points) {
  if (points.size() > most_section_points) throw InputError("more than {} points", most_section_points);
  ListedPoints table;
  for (const Point point : points) {
    if (!std::isfinite(point.x + point.y))
      throw InputError("the point at index {} is ({}, {})", table.size(), point.x, point.y);
    table.push_back({point, static_cast<int>(table.size())});
  }
  try {
    AirfoilPoints section = outline_of(std::move(table), {});
    for (auto* messages : {&section.notes, &section.warnings})
      std::ranges::transform(*messages, messages->begin(), about_array);
    return section;
  } catch (const InputError& error) {
    throw InputError("{}", about_array(error.what()));
  }
}

}  // namespace steadfast
