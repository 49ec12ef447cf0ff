#pragma once

#include <string>
#include <variant>
#include <vector>

namespace steadfast {

/// A number that is not finite gives an empty field.
using CsvField = std::variant<double, bool, std::string>;

/// A line of a CSV file, with all the digits of its numbers. Text stays text: an apostrophe goes before what a
/// spreadsheet would take for a formula, a number or a date, and before what begins with an apostrophe.
std::string csv_line(const std::vector<CsvField>& fields);

}  // namespace steadfast
