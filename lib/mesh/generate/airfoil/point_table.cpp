#include <algorithm>
#include <optional>
#include <string>

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/generate/airfoil/coordinates.hpp"

namespace steadfast {
namespace {

constexpr std::size_t most_points = 100'000;
constexpr double largest_coordinate = 1e12;

/// The numbers between `separators`, or nothing if any field is not one. Commas that do not separate are decimal.
std::optional<std::vector<double>> numbers_between(std::string line, std::string_view separators) {
  std::ranges::replace_if(
      line, [&](char c) { return separators.find(c) != std::string_view::npos; }, ' ');
  std::vector<double> numbers;
  for (const std::string_view piece : split(line, ' ')) {
    if (piece.empty()) continue;
    std::string field(piece);
    std::ranges::replace(field, ',', '.');
    const auto number = to_number(field);
    if (!number || piece.ends_with(',')) return {};
    numbers.push_back(*number);
  }
  return numbers;
}

/// The numbers of a row; none if it is text. "0,5;0,03" and "0,5 0,03" are two numbers with decimal commas.
std::vector<double> numbers_of(std::string_view row) {
  std::string line(row);
  for (const std::string_view space : {"\u00a0", "\u202f"}) {
    for (auto at = line.find(space); at != std::string::npos; at = line.find(space, at)) {
      line.replace(at, space.size(), space.size(), ' ');
    }
  }
  const auto decimal = numbers_between(line, "\t;\"|");
  if (decimal && decimal->size() >= 2) return *decimal;
  return numbers_between(line, "\t;\"|,").value_or(std::vector<double>{});
}

bool has_digit(std::string_view line) { return line.find_first_of("0123456789") != std::string_view::npos; }

/// Whether a line begins as a row of the table would, which titles and notes seldom do.
bool starts_with_fraction(std::string_view line) {
  const std::string_view word = line.substr(0, line.find_first_of(" \t,;"));
  return word.find('.') != std::string_view::npos && to_number(word);
}

}  // namespace

std::vector<ListedPoint> parse_point_table(std::string_view bytes) {
  const std::string text = decode_text(bytes);
  std::vector<ListedPoint> table;
  std::optional<double> span_station;  // a third column, as CAD programs write it
  int interruption = 0;
  int number = 0;
  for (const std::string_view whole_line : split(text, '\n')) {
    ++number;
    const std::string_view line = whole_line.substr(0, whole_line.find_first_of("#!"));
    const std::vector<double> row = numbers_of(line);
    if (row.size() != 2 && row.size() != 3) {
      const bool breaks_table =
          table.empty() ? row.empty() && number > 1 && starts_with_fraction(line) : has_digit(line);
      if (breaks_table && interruption == 0) interruption = number;
      continue;
    }
    if (interruption != 0)
      throw InputError("line {} lies among the points but is not two numbers, x and y", interruption);
    if (row.size() == 3 && std::exchange(span_station, row[2]).value_or(row[2]) != row[2]) {
      throw InputError("line {} has three numbers, and the third varies; give x and y alone", number);
    }
    if (std::max(std::abs(row[0]), std::abs(row[1])) > largest_coordinate) {
      throw InputError("line {}: a coordinate exceeds {:g}", number, largest_coordinate);
    }
    if (table.size() == most_points) throw InputError("line {}: more than {} points", number, most_points);
    table.push_back({{row[0], row[1]}, number});
  }
  return table;
}

}  // namespace steadfast
