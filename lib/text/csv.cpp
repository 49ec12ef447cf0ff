#include "text/csv.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <cmath>

#include "core/text.hpp"

namespace steadfast {
namespace {

/// Such as MAR1 or 2-sep.
bool is_named_date(std::string_view text) {
  const std::size_t first = text.find_first_not_of("0123456789-/. ");
  if (first == std::string_view::npos || text.find_first_of("0123456789") == std::string_view::npos) return false;
  const std::string word = lower_case(text.substr(first, text.find_last_not_of("0123456789-/. ") + 1 - first));
  const auto begins_so = [&](std::string_view month) { return word.size() > 2 && month.starts_with(word); };
  return std::ranges::any_of(
      split("january february march april may june july august september october november december", ' '), begins_so);
}

std::string csv_text(std::string_view text) {
  constexpr auto nowhere = std::string_view::npos;
  const bool is_formula = text.find_first_of("=+-@' \t\r\n") == 0;
  const bool is_number_or_date = !text.empty() && text.find_first_not_of("0123456789.,:/+-eE%$() ") == nowhere &&
                                 text.find_first_of("0123456789") != nowhere && text[0] != 'e' && text[0] != 'E';
  std::string field = is_formula || is_number_or_date || is_named_date(text) ? "'" : "";
  for (const char letter : text) field.append(letter == '"' ? 2 : 1, letter);
  return field.find_first_of(",;|#!%\"\t\r\n") == nowhere && !field.starts_with("//") ? field : '"' + field + '"';
}

}  // namespace

std::string csv_line(const std::vector<CsvField>& fields) {
  std::string line;
  for (const CsvField& field : fields) {
    if (&field != fields.data()) line += ',';
    if (const auto* text = std::get_if<std::string>(&field)) line += csv_text(*text);
    if (const auto* truth = std::get_if<bool>(&field)) line += *truth ? "true" : "false";
    if (const auto* number = std::get_if<double>(&field); number != nullptr && std::isfinite(*number))
      fmt::format_to(std::back_inserter(line), FMT_COMPILE("{}"), *number);
  }
  return line + '\n';
}

}  // namespace steadfast
