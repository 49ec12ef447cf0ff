#include "mesh/conditions/inflow_table.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"
#include "text/table.hpp"

namespace steadfast {
namespace {

/// The share of a range, at each end, that a table may leave out: it may come from the cells of a coarser grid.
constexpr double uncovered_share = 0.05;

/// A table with a unit that is this many times as long as its range is taken to be in another unit than the grid.
constexpr double other_unit = 2;

/// Without units, these ratios to the range and to the free stream's values show another unit.
constexpr double suspect_length = 8, suspect_pressure = 1e4, suspect_temperature = 100;

struct Row {
  int line;
  std::vector<double> numbers;
};

bool is_station(const Column& column) { return column.name == "x" || column.name == "y"; }

/// The columns that the profile takes. Labels and counters are left aside, but a name that may be misspelt is refused.
std::vector<std::size_t> columns_of(const Table& table, const std::vector<ProfileKey>& keys) {
  std::string known;
  for (const ProfileKey& key : keys) known += fmt::format("{}{}", known.empty() ? "" : ", ", key.name);
  if (table.header_line == 0) {
    throw InputError("line {}: the numbers have no header; give one that holds x or y, and any of: {}",
                     table.rows[0].number, known);
  }
  const std::vector<bool> is_constant = table.constant_columns();
  std::vector<std::size_t> taken;
  return at_place(fmt::format("line {}", table.header_line), [&] {
    for (std::size_t k = 0; k < table.columns.size(); ++k) {
      const std::string& name = table.columns[k].name;
      if (is_station(table.columns[k]) || std::ranges::count(keys, name, &ProfileKey::name) > 0) {
        if (std::ranges::count(table.columns, name, &Column::name) > 1)
          throw InputError("there are two columns {}", name);
        taken.push_back(k);
      } else if (table.is_numeric(k) && !(is_constant[k] ? name == "z" : table.is_index(k) && taken.empty())) {
        throw InputError("'{}' names no column; the header holds x or y, and any of: {}", excerpt(name), known);
      }
    }
    const auto stations = std::ranges::count_if(table.columns, is_station);
    if (stations == 0) throw InputError("the header has no column x or y");
    if (stations == std::ssize(taken)) throw InputError("the header has none of the columns {}", known);
    return taken;
  });
}

/// Stations are in the grid's unit, angles in degrees, and all else is a ratio to the free stream's value.
double value_in(const Table& table, const TableLine& row, std::size_t column) {
  const std::string& name = table.columns[column].name;
  const double value = table.number(row, column, name);
  const std::string_view unit = table.unit(row, column);
  if (is_station(table.columns[column])) {
    if (unit != table.unit(table.rows[0], column) && !unit.empty())
      throw InputError("line {}: {} changes its unit to {}", row.number, name, unit);
    if (metres_in(unit)) return value;
  }
  if (unit.empty() || (name == "angle" && unit == "deg")) return value;
  if (name == "angle" && unit == "rad") return value * 180 / std::numbers::pi;
  if (name != "angle" && unit == "%") return value / 100;
  throw InputError("line {}: {} is in {}, but a profile's values are ratios to those of the free stream", row.number,
                   name, unit);
}

/// Which of the `taken` columns holds the stations: of x and y, the one that ranges further.
std::size_t station_among(const std::vector<std::size_t>& taken, const Table& table, const std::vector<Row>& rows) {
  const auto width = [&](std::size_t n) {
    const auto [low, high] = std::ranges::minmax_element(rows, {}, [n](const Row& row) { return row.numbers[n]; });
    return is_station(table.columns[taken[n]]) ? high->numbers[n] - low->numbers[n] : -1;
  };
  std::size_t found = 0;
  for (std::size_t n = 1; n < taken.size(); ++n) found = std::ranges::max(found, n, {}, width);
  return found;
}

InflowTable profile_in(const Table& whole, const std::vector<ProfileKey>& keys) {
  const std::vector<std::size_t> taken = columns_of(whole, keys);
  whole.require_no_extra_numbers();
  std::vector<Row> rows;
  for (const TableLine& line : whole.rows) {
    Row& row = rows.emplace_back(Row{line.number, {}});
    for (const std::size_t column : taken) row.numbers.push_back(value_in(whole, line, column));
  }
  if (rows.size() < 2) throw InputError("a profile needs a header and at least two rows");
  const std::size_t along = station_among(taken, whole, rows);
  const std::string& axis = whole.columns[taken[along]].name;
  std::ranges::stable_sort(rows, {}, [along](const Row& row) { return row.numbers[along]; });
  InflowTable table;
  table.axis = axis == "x" ? &Point::x : &Point::y;
  table.unit = whole.unit(whole.rows[0], taken[along]);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    table.stations.push_back(rows[k].numbers[along]);
    if (k > 0 && table.stations[k] == table.stations[k - 1])
      throw InputError("lines {} and {} have the same {}", rows[k - 1].line, rows[k].line, axis);
  }
  for (std::size_t n = 0; n < taken.size(); ++n) {
    const auto key = std::ranges::find(keys, whole.columns[taken[n]].name, &ProfileKey::name);
    if (key == keys.end()) continue;
    std::vector<double>& column = table.columns.emplace_back(key->member, std::vector<double>()).second;
    for (const Row& row : rows) {
      if (key->positive && row.numbers[n] <= 0)
        throw InputError("line {}: {} must be positive, not {}", row.line, key->name, row.numbers[n]);
      // An angle turns the short way round.
      const bool turns = key->member == &ConditionValues::angle && !column.empty();
      column.push_back(turns ? column.back() + std::remainder(row.numbers[n] - column.back(), 360) : row.numbers[n]);
    }
  }
  return table;
}

}  // namespace

ConditionValues InflowTable::at(Point place, ConditionValues values) const {
  const auto high = std::lower_bound(stations.begin() + 1, stations.end() - 1, place.*axis) - stations.begin();
  const double share = std::clamp((place.*axis - stations[high - 1]) / (stations[high] - stations[high - 1]), 0.0, 1.0);
  for (const auto& [member, column] : columns) values.*member = std::lerp(column[high - 1], column[high], share);
  return values;
}

InflowTable parse_inflow_table(std::string_view bytes, const std::vector<ProfileKey>& keys) {
  const TableFile file(bytes);
  const std::vector<Table>& tables = file.tables();
  if (tables.empty()) throw InputError("a profile needs a header and at least two rows");
  const auto has_stations = [](const Table& table) { return std::ranges::any_of(table.columns, is_station); };
  auto part = std::ranges::find_if(tables, has_stations);
  if (part == tables.end()) part = tables.begin();

  // A comment or a repeated header may divide the rows.
  Table whole = *part;
  std::vector<const Table*> used{&*part};
  for (++part; part != tables.end(); ++part) {
    const bool repeats_header = std::ranges::equal(part->columns, whole.columns, {}, &Column::name, &Column::name);
    if (has_stations(*part) && !repeats_header)
      throw InputError("line {} starts a second profile; keep one in a file", part->header_line);
    if (part->header_line > 0 && !repeats_header && !part->has_comment_for_header) break;
    whole.rows.insert(whole.rows.end(), part->rows.begin(), part->rows.end());
    used.push_back(&*part);
  }

  InflowTable table = profile_in(whole, keys);
  table.note = file.note_on_lines_left_out(used);
  return table;
}

bool is_in_table(const Segment& segment, InflowTable::Member value) {
  return segment.table &&
         std::ranges::any_of(segment.table->columns, [&](const auto& column) { return column.first == value; });
}

void fit_table(Domain& domain, Segment& segment) {
  const InflowTable& table = *segment.table;
  const char name = table.axis == &Point::x ? 'x' : 'y';
  std::vector<double> centres;
  ConditionValues means = segment.values;
  for (int k = segment.begin; k < segment.end; ++k) {
    const Point from = domain.node(segment, k);
    const Point to = domain.node(segment, k + 1);
    if (std::abs((to - from).*table.axis) < 1e-6 * length(to - from))
      throw InputError("{} gives its values along {}, which does not vary on {}", table.file, name, side_name(segment));
    centres.push_back((0.5 * (from + to)).*table.axis);
    const ConditionValues here = table.at(0.5 * (from + to), {});
    for (const auto& [member, column] : table.columns)
      means.*member = (means.*member).value_or(0) + *(here.*member) * domain.area_of(from, to) / segment.area;
  }
  const auto [low, high] = std::ranges::minmax(centres);
  const double margin = uncovered_share * (high - low);
  if (table.stations.front() > low + margin || table.stations.back() < high - margin) {
    throw InputError("{} reaches from {} = {:g} to {:g}, but the faces on {} lie from {:g} to {:g}", table.file, name,
                     table.stations.front(), table.stations.back(), side_name(segment), low, high);
  }
  if (table.stations.back() - table.stations.front() >
      (metres_in(table.unit) ? other_unit : suspect_length) * (high - low + 2 * margin)) {
    throw InputError(
        "{} reaches from {} = {:g} to {:g}{}{}, but the faces on {} lie from {:g} to {:g}; give {} in the grid's unit, "
        "or leave out the rows beyond the inlet",
        table.file, name, table.stations.front(), table.stations.back(), table.unit.empty() ? "" : " ", table.unit,
        side_name(segment), low, high, name);
  }
  if (std::max(means.total_pressure, means.pressure) > suspect_pressure ||
      std::max(means.total_temperature, means.temperature) > suspect_temperature) {
    throw InputError(
        "{} seems to be in pascals or kelvin, but a profile's values are ratios to the free stream's static pressure "
        "and temperature",
        table.file);
  }
  if (!table.note.empty()) domain.notes.push_back(fmt::format("{}: {}", table.file, table.note));
  segment.values = means;
}

}  // namespace steadfast
