#include "mesh/inflow_table.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/read/place.hpp"

namespace steadfast {
namespace {

/// The share of a range, at each end, that a table may leave out: it may come from the cells of a coarser grid.
constexpr double uncovered_share = 0.05;

constexpr std::size_t longest_shown = 40;

struct Row {
  int line;
  std::vector<double> numbers;
};

/// The header shows what separates the fields.
char separator_in(std::string_view header) {
  for (const char separator : {';', '\t', ','})
    if (header.find(separator) != std::string_view::npos) return separator;
  return ' ';
}

/// A spreadsheet's mark of an error is no comment: its row must not vanish.
std::string_view without_comment(std::string_view line) {
  const std::size_t hash = std::min(line.find('#'), line.size());
  for (const char* mark : {"#N/A", "#DIV/0", "#VALUE", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#NV", "#WERT!"})
    if (line.substr(hash).starts_with(mark)) return line;
  return line.substr(0, hash);
}

/// Without their quotes, and without the empty ones that a spreadsheet adds at the end.
std::vector<std::string> fields_of(std::string_view line, char separator) {
  std::vector<std::string> fields;
  for (std::string_view field : split(line, separator)) {
    if (field.size() > 1 && field.starts_with('"') && field.ends_with('"'))
      field = trimmed(field.substr(1, field.size() - 2));
    if (separator != ' ' || !field.empty()) fields.emplace_back(field);
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::vector<std::string> names_in(std::vector<std::string> header, const std::vector<ProfileKey>& keys) {
  std::string known;
  for (const ProfileKey& key : keys) known += fmt::format("{}{}", known.empty() ? "" : ", ", key.name);
  for (std::string& name : header) {
    name = lower_case(name);
    std::ranges::replace_if(
        name, [](char c) { return c == '_' || c == ' '; }, '-');
    if (name != "x" && name != "y" && std::ranges::count(keys, name, &ProfileKey::name) == 0) {
      throw InputError("'{}' names no column; the header holds x or y, and any of: {}", name.substr(0, longest_shown),
                       known);
    }
  }
  for (const std::string& name : header)
    if (std::ranges::count(header, name) > 1) throw InputError("there are two columns {}", name);
  const auto stations = std::ranges::count(header, "x") + std::ranges::count(header, "y");
  if (stations == 0) throw InputError("the header has no column x or y");
  if (stations == std::ssize(header)) throw InputError("the header has none of the columns {}", known);
  return header;
}

std::vector<double> numbers_in(std::vector<std::string> fields, const std::vector<std::string>& names) {
  if (fields.size() != names.size())
    throw InputError("the header has {} columns, and this row has {}", names.size(), fields.size());
  std::vector<double> numbers;
  for (std::size_t n = 0; n < fields.size(); ++n) {
    std::string with_point = fields[n];
    std::ranges::replace(with_point, ',', '.');
    const std::optional<double> number = to_number(with_point);
    if (!number) throw InputError("{} must be a number, not '{}'", names[n], fields[n].substr(0, longest_shown));
    numbers.push_back(*number);
  }
  return numbers;
}

/// The column of the stations: of x and y, the one that ranges further.
std::size_t station_column(const std::vector<std::string>& names, const std::vector<Row>& rows) {
  std::size_t found = 0;
  double widest = -1;
  for (std::size_t n = 0; n < names.size(); ++n) {
    if (names[n] != "x" && names[n] != "y") continue;
    const auto [low, high] = std::ranges::minmax_element(rows, {}, [n](const Row& row) { return row.numbers[n]; });
    if (const double width = high->numbers[n] - low->numbers[n]; width > widest)
      std::tie(found, widest) = std::pair(n, width);
  }
  return found;
}

InflowTable table_of(const std::vector<std::string>& names, std::vector<Row> rows,
                     const std::vector<ProfileKey>& keys) {
  if (rows.size() < 2) throw InputError("a profile needs a header and at least two rows");
  const std::size_t along = station_column(names, rows);
  std::ranges::stable_sort(rows, {}, [along](const Row& row) { return row.numbers[along]; });
  InflowTable table;
  table.axis = names[along] == "x" ? &Point::x : &Point::y;
  for (std::size_t k = 0; k < rows.size(); ++k) {
    table.stations.push_back(rows[k].numbers[along]);
    if (k > 0 && table.stations[k] == table.stations[k - 1])
      throw InputError("lines {} and {} have the same {}", rows[k - 1].line, rows[k].line, names[along]);
  }
  for (std::size_t n = 0; n < names.size(); ++n) {
    const auto key = std::ranges::find(keys, names[n], &ProfileKey::name);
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
  const std::string text = decode_text(bytes);
  std::vector<std::string> names;
  std::vector<Row> rows;
  char separator = ',';
  int number = 0;
  for (const std::string_view whole_line : split(text, '\n')) {
    ++number;
    std::string line = with_plain_spaces(whole_line);
    if (names.empty()) separator = separator_in(whole_line);
    if (separator != ' ') line = whole_line;
    const std::vector<std::string> fields = fields_of(without_comment(line), separator);
    if (fields.empty() || fields[0].starts_with("sep=")) continue;
    at_place(fmt::format("line {}", number), [&] {
      if (names.empty()) {
        names = names_in(fields, keys);
      } else {
        rows.push_back({number, numbers_in(fields, names)});
      }
    });
  }
  return table_of(names, std::move(rows), keys);
}

void fit_table(const Domain& domain, Segment& segment) {
  const InflowTable& table = *segment.table;
  const char name = table.axis == &Point::x ? 'x' : 'y';
  std::vector<double> centres;
  ConditionValues means = segment.values;
  for (int k = segment.begin; k < segment.end; ++k) {
    const Point from = node_on(domain.grid, segment.side, k);
    const Point to = node_on(domain.grid, segment.side, k + 1);
    if (std::abs((to - from).*table.axis) < 1e-6 * length(to - from))
      throw InputError("{} gives its values along {}, which does not vary on {}", table.file, name,
                       name_of(segment.side));
    centres.push_back((0.5 * (from + to)).*table.axis);
    const ConditionValues here = table.at(0.5 * (from + to), {});
    for (const auto& [member, column] : table.columns)
      means.*member = (means.*member).value_or(0) + *(here.*member) * domain.area_of(from, to) / segment.area;
  }
  const auto [low, high] = std::ranges::minmax(centres);
  const double margin = uncovered_share * (high - low);
  if (table.stations.front() > low + margin || table.stations.back() < high - margin) {
    throw InputError("{} reaches from {} = {:g} to {:g}, but the faces on {} lie from {:g} to {:g}", table.file, name,
                     table.stations.front(), table.stations.back(), name_of(segment.side), low, high);
  }
  segment.values = means;
}

}  // namespace steadfast
