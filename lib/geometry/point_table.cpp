// Finds the points of a section among the tables and the columns of a file.
#include <algorithm>
#include <cmath>
#include <functional>
#include <string>

#include "core/error.hpp"
#include "core/text.hpp"
#include "geometry/coordinates.hpp"
#include "text/table.hpp"

namespace steadfast {
namespace {

using Points = std::vector<ListedPoint>;
using Indices = std::vector<std::size_t>;

constexpr double largest_coordinate = 1e12;

/// What a column's name says: "x/c" is x, and "y_upper", "Upper Y" and "yu" are the y of one side.
struct Role {
  char axis = 0;
  bool is_of_one_side = false;
};

Role role_of(std::string name) {
  constexpr std::string_view sides = "u l o d up lo low upper lower top bot bottom suction pressure";
  std::erase_if(name, [](char letter) { return letter >= '0' && letter <= '9'; });
  std::ranges::replace_if(
      name, [](char letter) { return letter == '/' || letter == '.' || letter == ':'; }, '-');
  Role role;
  bool has_other_words = false;
  for (const std::string_view word : split(name, '-')) {
    if (word.empty()) continue;
    const std::string_view rest = word.substr(1);
    const bool is_axis =
        word[0] >= 'x' && word[0] <= 'z' && (rest.empty() || is_among(rest, sides) || is_among(rest, "c coord pos"));
    if (role.axis == 0) role.axis = is_axis ? word[0] : word == "station" ? 'x' : word == "ordinate" ? 'y' : '\0';
    role.is_of_one_side = role.is_of_one_side || is_among(is_axis ? rest : word, sides);
    has_other_words = has_other_words || !is_among(word, "upper lower top bottom surface side");
  }
  if (role.axis == 0 && role.is_of_one_side && !has_other_words) role.axis = 'y';
  return role;
}

/// One pair for a whole outline, or a pair for each side.
struct ColumnPair {
  std::size_t x;
  std::size_t y;
};
using Pairs = std::vector<ColumnPair>;

[[noreturn]] void refuse_columns(const Table& table, std::string_view cause) {
  throw InputError("line {}: {}; give the columns the header x,y, or x,y_upper,y_lower",
                   table.header_line > 0 ? table.header_line : table.rows[0].number, cause);
}

/// Two ordinates without names for their sides might as well be camber and thickness, or y and z.
void require_opposite_sides(const Table& table, const Pairs& pairs) {
  const auto reaches = [&](std::size_t column, double sign) {
    return std::ranges::any_of(table.rows,
                               [&](const TableLine& row) { return sign * table.cell(row, column).value > 0; });
  };
  if ((reaches(pairs[0].y, 1) && reaches(pairs[1].y, -1)) || (reaches(pairs[0].y, -1) && reaches(pairs[1].y, 1)))
    return;
  refuse_columns(table, "three columns vary, and it is not clear that two of them are the upper and the lower side");
}

/// Nothing if the header does not name x and an ordinate.
Pairs pairs_by_name(const Table& table, const Indices& varying) {
  const auto role = [&](std::size_t column) { return role_of(table.columns[column].name); };
  std::vector<Indices> axes;
  for (const char axis : {'x', 'y', 'z'}) {
    Indices found;
    std::ranges::copy_if(varying, std::back_inserter(found), [&](std::size_t k) { return role(k).axis == axis; });
    if (std::ranges::count_if(found, [&](std::size_t k) { return role(k).is_of_one_side; }) == 2)
      std::erase_if(found, [&](std::size_t k) { return !role(k).is_of_one_side; });
    if (!found.empty()) axes.push_back(found);
  }
  if (axes.size() < 2) return {};
  if (axes.size() == 3) {
    for (const std::size_t column : {axes[2][0], axes[1][0]}) {
      for (const TableLine& row : table.rows) table.number(row, column, table.columns[column].name);
    }
    refuse_columns(table, "x, y and z all vary, so the section does not lie in a plane of two axes");
  }
  // A table may give its points twice: as lengths, and over the chord.
  const auto is_over_chord = [&](std::size_t k) { return table.columns[k].name.ends_with("/c"); };
  if (std::ranges::all_of(axes, [&](const Indices& axis) { return std::ranges::count_if(axis, is_over_chord) == 1; })) {
    for (Indices& axis : axes) std::erase_if(axis, std::not_fn(is_over_chord));
  }
  const Indices& xs = axes[0];
  const Indices& ys = axes[1];
  if (ys.size() > 2 || xs.size() > ys.size()) refuse_columns(table, "several columns may be x and y");
  for (const std::size_t column : varying) {
    if (table.header_line > 0 && column > std::max(xs.back(), ys.back()) && table.columns[column].name.empty() &&
        !table.is_index(column))
      refuse_columns(table, fmt::format("the numbers in column {} have no name in the header", column + 1));
  }
  if (ys.size() == 1) return {{xs[0], ys[0]}};
  Pairs pairs{{xs.front(), ys[0]}, {xs.back(), ys[1]}};
  if (xs.size() == 1 && !role(ys[0]).is_of_one_side) require_opposite_sides(table, pairs);
  return pairs;
}

Pairs pairs_by_content(const Table& table, Indices varying) {
  while (varying.size() > 2 && table.is_index(varying[0])) varying.erase(varying.begin());
  while (varying.size() > 2 && table.is_index(varying.back())) varying.pop_back();
  if (varying.size() == 2) return {{varying[0], varying[1]}};
  if (varying.size() == 4) return {{varying[0], varying[1]}, {varying[2], varying[3]}};
  if (varying.size() != 3) refuse_columns(table, fmt::format("{} columns of numbers vary", varying.size()));
  for (const TableLine& row : table.rows) {
    for (const std::size_t column : varying) table.number(row, column, "a coordinate");
  }
  Pairs pairs{{varying[0], varying[1]}, {varying[0], varying[2]}};
  require_opposite_sides(table, pairs);
  return pairs;
}

Pairs pairs_of(const Table& table) {
  Indices numeric;
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    if (table.is_numeric(column)) numeric.push_back(column);
  }
  Indices varying = numeric;
  if (numeric.size() > 2) {
    const std::vector<bool> is_constant = table.constant_columns();
    std::erase_if(varying, [&](std::size_t column) { return is_constant[column]; });
  }
  if (varying.size() < 2) varying = numeric;
  Pairs pairs = pairs_by_name(table, varying);
  if (pairs.empty()) pairs = pairs_by_content(table, varying);
  for (const auto& [x, y] : pairs) {
    for (const std::string& name : {table.columns[x].name, table.columns[y].name}) {
      if (role_of(name).axis != 0 && (name.starts_with('-') || name.ends_with("/t")))
        refuse_columns(table, fmt::format("'{}' is not a plain coordinate", excerpt(name)));
    }
  }
  return pairs;
}

/// Brings coordinates to the first unit that the file names. One without a unit is taken to have that one too.
class UnitConverter {
 public:
  double operator()(const Table& table, const TableLine& row, std::size_t column, std::string_view what) {
    const double value = table.number(row, column, what);
    if (std::abs(value) > largest_coordinate)
      throw InputError("line {}: {} exceeds {:g}", row.number, what, largest_coordinate);
    const std::string_view unit = table.unit(row, column);
    if (unit == "%") return value / 100;
    if (unit.empty()) return value;
    const std::optional<double> metres = metres_in(unit);
    if (!metres) throw InputError("line {}: {} is in {}, which is no unit of length", row.number, what, unit);
    if (first_metres_ == 0) first_metres_ = *metres;
    return *metres == first_metres_ ? value : value * *metres / first_metres_;
  }

 private:
  double first_metres_ = 0;
};

double extent_of(const Points& points) {
  const auto [nose, tail] = std::ranges::minmax(points, {}, x_of);
  return x_of(tail) - x_of(nose);
}

constexpr double travel_round_section = 1.96;  // along x, in chords

/// Whether the points cover the chord twice, as both sides of a section do.
bool is_whole(const Points& points) {
  double travel = 0;
  for (std::size_t k = 1; k < points.size(); ++k) travel += std::abs(points[k].point.x - points[k - 1].point.x);
  return points.size() > 4 && travel > travel_round_section * extent_of(points);
}

/// Rows that alternate between the labels of the two sides are sorted by side.
void group_by_side(Table& table) {
  for (std::size_t column = 0; column < table.columns.size(); ++column) {
    const auto is_labelled = [&](const TableLine& row) {
      return role_of(lower_case(table.cell(row, column).text)).is_of_one_side;
    };
    if (table.is_numeric(column) || !std::ranges::all_of(table.rows, is_labelled)) continue;
    const std::string first = table.cell(table.rows[0], column).text;
    const auto is_of_first = [&](const TableLine& row) { return table.cell(row, column).text == first; };
    if (!is_of_first(table.rows.back())) std::stable_partition(table.rows.begin(), table.rows.end(), is_of_first);
  }
}

Points points_in(Table table, const Pairs& pairs, UnitConverter& convert) {
  table.require_no_extra_numbers();
  group_by_side(table);
  Points points;
  for (const auto& [x, y] : pairs) {
    // Of two sides in columns of their own, one may end before the other.
    std::size_t rows = table.rows.size();
    const auto is_blank = [&](std::size_t column) { return table.cell(table.rows[rows - 1], column).text.empty(); };
    while (pairs.size() == 2 && pairs[0].x != pairs[1].x && rows > 1 && is_blank(x) && is_blank(y)) --rows;
    Points side;
    for (std::size_t k = 0; k < rows; ++k) {
      const TableLine& row = table.rows[k];
      side.push_back({{convert(table, row, x, "x"), convert(table, row, y, "y")}, row.number});
    }
    if (pairs.size() == 2) {
      if (is_whole(side))
        refuse_columns(table, "two of the columns make a whole outline, and further columns vary too");
      if ((side.front().point.x < side.back().point.x) == points.empty()) std::ranges::reverse(side);
    }
    points.insert(points.end(), side.begin(), side.end());
  }
  return points;
}

bool names(const Table& table, char axis) {
  return std::ranges::any_of(table.columns, [&](const Column& column) { return role_of(column.name).axis == axis; });
}
bool names_x(const Table& table) { return names(table, 'x'); }
bool names_ordinate(const Table& table) { return names(table, 'y') || names(table, 'z'); }

bool mentions(const Table& table, std::initializer_list<const char*> words) {
  return std::ranges::any_of(words, [&](const char* word) { return table.title.find(word) != std::string::npos; });
}

/// A camber line or the chord, which may stand anywhere among the sides.
bool is_other_curve(const Table& table, const Points& points) {
  return mentions(table, {"camber line", "camberline", "mean line", "meanline", "chord line"}) &&
         !mentions(table, {"upper", "lower"}) && !is_whole(points);
}

/// Settings or a reference point above the outline.
bool is_preamble(const Table& table, const Table& next) {
  return (table.rows.size() < 3 && next.header_line > 0) ||
         (table.header_line > 0 && table.rows.size() < 7 && !names_x(table) && names_x(next));
}

/// A table after a whole outline is a camber line or the like, unless it only completes the trailing edge.
bool completes(const Points& outline, const Points& further) {
  const double reach = 0.05 * extent_of(outline);
  return extent_of(further) < reach && length(further.front().point - outline.back().point) < reach;
}

[[noreturn]] void refuse_second_element(int line) {
  throw InputError(
      "line {} starts a second element: the file has several elements, and only single sections are meshed", line);
}

/// The same points in another unit.
bool is_scaled_copy(const Points& outline, const Points& further) {
  const double scale = extent_of(outline) / extent_of(further);
  const double tolerance = 1e-3 * extent_of(outline);
  const auto agree = [&](Point a, Point b) { return length(a - scale * b) < tolerance; };
  return std::ranges::equal(outline, further, agree, &ListedPoint::point, &ListedPoint::point);
}

/// A side of a flap or of a slat is shorter than the outline, and reaches beyond it.
bool is_side_of_element(const Points& outline, const Points& further) {
  Points both = outline;
  both.insert(both.end(), further.begin(), further.end());
  return extent_of(further) < extent_of(outline) && extent_of(both) > 1.01 * extent_of(outline);
}

/// How many points make the first loop: of those that have gone round, it ends at the nearest to its start.
std::size_t size_of_first_loop(const Points& points) {
  const double least_chord = 0.02 * extent_of(points);
  double nose = x_of(points[0]);
  double tail = nose;
  double travel = 0;
  double least_gap = HUGE_VAL;
  std::size_t size = points.size();
  for (std::size_t k = 1; k < points.size(); ++k) {
    nose = std::min(nose, x_of(points[k]));
    tail = std::max(tail, x_of(points[k]));
    travel += std::abs(x_of(points[k]) - x_of(points[k - 1]));
    const double gap = length(points[k].point - points[0].point);
    if (tail - nose > least_chord && travel > travel_round_section * (tail - nose) && gap < least_gap)
      std::tie(least_gap, size) = std::pair(gap, k + 1);
  }
  return size;
}

}  // namespace

void require_one_element(const Points& points) {
  for (const auto& [point, line] : points) {
    if (point.x == point.y && (point.x == 999 || point.x == 9999.9)) refuse_second_element(line);
  }
  const Points rest(points.begin() + static_cast<std::ptrdiff_t>(size_of_first_loop(points)), points.end());
  if (is_whole(rest) && extent_of(rest) > 0.02 * extent_of(points)) refuse_second_element(rest[0].line);
}

std::vector<ListedPoint> parse_point_table(std::string_view bytes, std::vector<std::string>& notes) {
  const TableFile file(bytes);
  const std::vector<Table>& tables = file.tables();
  std::vector<const Table*> used;
  UnitConverter convert;
  Points points;
  Points beside;  // the curves that may be sides of another element
  Pairs pairs;
  bool has_ended = false;  // the later tables are only searched for other elements
  for (std::size_t k = 0; k < tables.size(); ++k) {
    const Table& table = tables[k];
    if (points.empty() && k + 1 < tables.size() && is_preamble(table, tables[k + 1])) continue;
    const bool goes_on = !used.empty() && !names_x(table) && table.columns.size() == used[0]->columns.size();
    const bool is_further = is_whole(points);
    Points more;
    try {
      const Pairs own_pairs = goes_on ? pairs : pairs_of(table);
      if (!is_further) pairs = own_pairs;
      Table under_first_header = table;
      if (goes_on) under_first_header.columns = used[0]->columns;
      more = points_in(std::move(under_first_header), own_pairs, convert);
    } catch (const InputError&) {
      if (!is_further) throw;
      has_ended = true;
      continue;
    }
    if (tables.size() > 1 && is_other_curve(table, more)) continue;
    if (is_further) {
      const bool has_same_header =
          goes_on || std::ranges::equal(table.columns, used[0]->columns, {}, &Column::name, &Column::name);
      if (has_same_header || (names_x(table) && names_ordinate(table) && !is_scaled_copy(points, more))) {
        if (is_whole(more)) refuse_second_element(more[0].line);
        if (is_side_of_element(points, more)) beside.insert(beside.end(), more.begin(), more.end());
        if (is_whole(beside)) refuse_second_element(beside[0].line);
      }
      if (!has_ended && used.size() > 1 && extent_of(more) > 0.9 * extent_of(points) && (goes_on || names_x(table)) &&
          !is_whole(more)) {
        throw InputError(
            "line {} starts a third curve along the chord; keep only the two sides, or give the other curve the "
            "title 'camber line'",
            table.rows[0].number);
      }
      has_ended = has_ended || !(goes_on && completes(points, more));
    }
    if (has_ended) continue;
    points.insert(points.end(), more.begin(), more.end());
    used.push_back(&table);
    if (points.size() > most_section_points)
      throw InputError("line {}: more than {} points", points.back().line, most_section_points);
  }
  if (const std::string note = file.note_on_lines_left_out(used); !note.empty()) notes.push_back(note);
  return points;
}

}  // namespace steadfast
