#include <glob.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "config/table.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "study/ranges.hpp"
#include "study/sweep/plan.hpp"

namespace steadfast {
namespace {

std::vector<std::string> items_of(std::string_view list) {
  std::vector<std::string> items(1);
  bool is_quoted = false;
  for (const char letter : list) {
    if (letter == '"') {
      is_quoted = !is_quoted;
    } else if (letter == ',' && !is_quoted) {
      items.emplace_back();
    } else {
      items.back() += letter;
    }
  }
  if (is_quoted) throw InputError("a quote is not closed");
  for (std::string& item : items) {
    item = std::string(trimmed(item));
    if (item.empty()) throw InputError("a value is missing");
  }
  return items;
}

/// In the order of their bytes, which does not depend on the locale. A file's own name is never taken for a pattern.
std::vector<std::string> files_matching(const std::string& pattern) {
  std::error_code absent;
  const bool is_pattern = pattern.find_first_of("*?[") != std::string::npos || pattern.starts_with("~/");
  if (!is_pattern || std::filesystem::exists(pattern, absent)) return {pattern};
  glob_t found{};
  glob(pattern.c_str(), GLOB_MARK | GLOB_NOSORT | GLOB_TILDE, nullptr, &found);
  std::vector<std::string> files(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  std::erase_if(files, [](const std::string& name) { return name.ends_with('/'); });
  if (files.empty()) throw InputError("no file matches {}", pattern);
  std::ranges::sort(files);
  return files;
}

/// What an item stands for.
std::vector<std::string> expanded(const std::string& item, const SweepAxis& axis) {
  if (axis.names_files) return files_matching(item);
  if (item.find(':') == std::string::npos || !to_number(split(item, ':')[0])) return {item};
  std::vector<double> numbers;
  append_numbers(item, numbers);
  std::vector<std::string> texts(numbers.size());
  std::ranges::transform(numbers, texts.begin(), [](double number) { return fmt::to_string(number); });
  return texts;
}

void read_values(SweepAxis& axis, const Option& option, std::string_view list) {
  if (axis.key.starts_with("output.") || axis.key == "solver.max-seconds")
    throw InputError("this key holds for the whole sweep, and cannot be varied");
  axis.is_limit = option.role == Role::limit;
  axis.names_files = option.kind == Option::Kind::path || option.kind == Option::Kind::name_or_path;
  std::set<std::string> seen;
  for (const std::string& item : items_of(list)) {
    for (const std::string& text : expanded(item, axis)) {
      option.assign(text);
      OptionValue value = option.value();
      if (double* number = std::get_if<double>(&value)) *number += 0.0;  // without the sign of -0
      axis.is_numeric = std::holds_alternative<double>(value) || std::holds_alternative<int>(value);
      axis.values.push_back(std::holds_alternative<std::monostate>(value) ? text : to_text(value));
      if (!seen.insert(axis.values.back()).second) throw InputError("{} comes twice", axis.values.back());
    }
  }
  std::set<std::filesystem::path> names;
  axis.is_told_by_name = axis.names_files && std::ranges::all_of(axis.values, [&](const std::filesystem::path& file) {
                           return names.insert(file.filename()).second;
                         });
}

}  // namespace

SweepAxis parse_axis(std::string_view text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos)
    throw InputError("--vary: '{}' is not KEY=VALUES, such as flow.alpha=-4:12:2", excerpt(text));
  SweepAxis axis{lower_case(trimmed(text.substr(0, equals))), {}};
  Case trial;
  OptionTable table(trial);
  const Option* option = at_place("--vary", [&] { return &table.at(axis.key); });
  at_place("--vary " + axis.key, [&] { read_values(axis, *option, text.substr(equals + 1)); });
  return axis;
}

}  // namespace steadfast
