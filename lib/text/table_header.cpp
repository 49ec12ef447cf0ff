// Finds the names of a table's columns, and its title, among the lines above its rows.
#include <algorithm>
#include <regex>

#include "core/error.hpp"
#include "core/text.hpp"
#include "text/table.hpp"

namespace steadfast {
namespace {

using Names = std::vector<std::string>;
using TableLines = std::span<const TableLine>;

constexpr auto nowhere = std::string::npos;

/// A longer line is no header.
constexpr std::size_t longest_header = 4000;

bool is_side(const std::string& word) {
  return is_among(lower_case(word), "upper lower up low top bottom bot suction pressure");
}

bool is_bracketed(const std::string& word) {
  return word.find_first_of("([") == 0 && word.find_last_of(")]") + 1 == word.size();
}

bool is_rule(const TableLine& line) {
  return line.text.find_first_not_of("-=_+:|*# \t") == nowhere && line.text.find("--") != nowhere;
}

bool is_zone(const TableLine& line) {
  const std::string text = lower_case(trimmed(line.text));
  return text == "zone" || ((text.starts_with("zone ") || text.starts_with("zone,")) && text.find('=') != nowhere);
}

/// "Total pressure [-]" is the column total-pressure, and "X (mm)" and "x_mm" are the column x in millimetres.
Column column_named(const std::string& label) {
  std::string text = label;
  const auto is_divider = [](char letter) { return std::string_view("()[],_").find(letter) != std::string_view::npos; };
  std::ranges::replace_if(text, is_divider, ' ');
  std::vector<std::string_view> words = split(text, ' ');
  std::erase(words, "");
  Column column{lower_case(label)};
  if (const auto percent = std::ranges::find(words, "%"); percent != words.end()) words.erase(percent + 1, words.end());
  if (const auto unit = words.empty() ? std::nullopt : known_unit(words.back())) {
    column.unit = *unit;
    words.pop_back();
    if (words.size() > 1 && words.back() == "in") words.pop_back();
  }
  for (const std::string_view word : words) column.name.append(column.name.empty() ? "" : "-").append(lower_case(word));
  return column;
}

/// Joins each word to the one before it, if the two belong together.
Names joined(const Names& words, bool (*belong)(const std::string& before, const std::string& word)) {
  Names names;
  for (const std::string& word : words) {
    if (names.empty() || !belong(names.back(), word)) {
      names.push_back(word);
    } else {
      names.back() += ' ' + word;
    }
  }
  return names;
}

/// The ways to divide a line into names. Spaces may also lie within a name: "x (mm)", "Top Xtr", "Cp upper".
std::vector<Names> readings_of(const TableLine& line, char separator) {
  std::string text(without_comment_mark(line.text));
  if (lower_case(trimmed(text)).starts_with("variables")) text.erase(0, text.find('=') + 1);
  if (separator != ' ') return {fields_of(text, separator)};
  Names words = fields_of(text, ' ');
  words.erase(std::ranges::find_if(words, [](const std::string& word) { return is_among(word, "# ! //"); }),
              words.end());
  const Names names = joined(words, [](const std::string& before, const std::string& word) {
    const bool is_open = std::ranges::count(before, '(') > std::ranges::count(before, ')');
    return is_open || (word.find_first_of("([") == 0 && !is_bracketed(before)) ||
           (is_side(before) && lower_case(word).starts_with("xtr"));
  });
  return {names, fields_of(std::regex_replace(std::string(trimmed(text)), std::regex(R"(\s\s+)"), "\t"), '\t'),
          joined(names, [](const std::string&, const std::string& word) { return is_side(word) || known_unit(word); })};
}

/// A row under the header that gives the columns their units, or their sides.
std::optional<Names> second_row_in(const TableLine& line, char separator) {
  const Names fields = fields_of(without_comment_mark(line.text), separator);
  const auto is_unit = [](const std::string& field) { return known_unit(field) || is_bracketed(field); };
  const auto fits = [&](const std::string& field) {
    return field.empty() || field == "1" || is_unit(field) || is_side(field);
  };
  const bool adds = std::ranges::any_of(fields, is_unit) || std::ranges::count_if(fields, is_side) > 1;
  return adds && !is_rule(line) && std::ranges::all_of(fields, fits) ? std::optional(fields) : std::nullopt;
}

/// The name of a row has no cell in the header. R puts it in quotes, and pandas to the left of the whole header.
bool has_row_names(const Table& table, const TableLine& header, const Names& names, char separator) {
  const auto is_named = [&](const TableLine& row) {
    const TableCell& name = row.cells[0];
    const bool is_set_apart =
        row.text.starts_with('"') ? !row.text.ends_with('"') : header.text.find_first_not_of(' ') > name.text.size();
    return is_set_apart && (!name.is_number() || name.text.find_first_of(".,-") == nowhere);
  };
  const bool is_of_points = separator != ' ' && lower_case(names[0]).find_first_of("xy") == 0;
  return std::ranges::all_of(table.rows, is_named) ||
         (is_of_points && table.cell(table.rows[0], 0).value <= 1 && table.is_index(0));
}

/// The names in a line that could be the header: one for each column, unless a separator leaves no doubt about them.
/// `ruled` is the number of columns that a rule of dashes under the line marks.
std::optional<Names> names_in(const TableLine& line, const Table& table, char separator, std::size_t ruled) {
  const bool holds_numbers = std::ranges::any_of(line.cells, &TableCell::is_numeric);
  const bool names_a_side = line.cells.size() == 2 && is_side(line.cells[0].text) &&
                            is_among(lower_case(line.cells[1].text), "side surface side: surface:");
  if (holds_numbers || names_a_side || is_rule(line) || is_zone(line) || line.text.size() > longest_header)
    return std::nullopt;
  const std::size_t width = table.columns.size();
  for (const char tried : {separator, '\t', ';', ',', ' '}) {
    for (Names names : readings_of(line, tried)) {
      const auto is_setting = [](const std::string& name) { return name.find('=') < name.find_first_of("(["); };
      if (names.size() < 2 || std::ranges::all_of(names, is_setting) ||
          (tried == ' ' && std::ranges::count(names, "=") > 0))
        continue;
      if (names.size() + 1 == width && has_row_names(table, line, names, separator)) names.insert(names.begin(), "");
      const bool is_exact = tried == separator && separator != ' ';
      if (is_exact || names.size() == width || names.size() == table.rows[0].cells.size() || names.size() == ruled)
        return names;
    }
  }
  return std::nullopt;
}

/// Such as x, x/c or Cp, which a title of as many words is unlikely to hold.
bool has_symbol(const Names& names) {
  return std::ranges::any_of(names, [](const std::string& label) {
    const std::string name = column_named(label).name;
    return name.size() <= 3 && name.find_first_of("xyc") == 0;
  });
}

/// XFLR5 writes more numbers than names. The rule of dashes then shows that the names are those of the first ones.
std::size_t columns_under_rule(const TableLine& rule, const TableLine& row) {
  const std::size_t first = row.text.find(row.cells[0].text);
  const std::size_t start = rule.text.find('-');
  return first < rule.text.find(' ', start) && first + row.cells[0].text.size() > start
             ? fields_of(rule.text, ' ').size()
             : 0;
}

void add_second_row(Names& names, const Names& row, const TableLine& line, char separator) {
  if (separator == ' ' && row.size() < names.size()) {
    if (line.is_comment) return;
    throw InputError("line {}: it is not clear which columns these units belong to; write - for a column that has none",
                     line.number);
  }
  names.resize(std::max(names.size(), row.size()));
  for (std::size_t k = row.size(); k-- > 0;) {
    if (k > 0 && names[k].empty() && is_side(row[k])) names[k] = names[k - 1];  // under a merged cell
    if (!row[k].empty() && row[k] != "1" && known_unit(row[k]) != "-")
      names[k] += is_bracketed(row[k]) ? " " + row[k] : " (" + row[k] + ")";
  }
}

/// Tells repeated columns apart by a row such as "Upper,,Lower," above them.
void add_groups(Names& names, const TableLine& line, char separator) {
  const Names groups = fields_of(line.text, separator);
  const auto is_repeated = [&](const std::string& name) {
    return !name.empty() && std::ranges::count(names, name) > 1;
  };
  if (separator == ' ' || line.is_comment || groups.size() < 3 || groups.size() > names.size() ||
      std::ranges::none_of(names, is_repeated))
    return;
  std::string group;
  for (std::size_t k = 0; k < names.size(); ++k) {
    if (k < groups.size() && !groups[k].empty()) group = groups[k];
    if (!names[k].empty() && !group.empty()) names[k] += " (" + group + ")";
  }
}

void read_title(Table& table, TableLines above, const std::vector<int>& header_lines) {
  for (const TableLine& line : above) {
    table.title += lower_case(line.text) + "\n";
    if (!line.is_comment && !is_rule(line) && std::ranges::count(header_lines, line.number) == 0)
      table.caption = line.cells.size() == 1 ? line.cells[0].text : trimmed(line.text);
  }
  const auto zone = std::ranges::find_if(above, is_zone);
  if (zone == above.end()) return;
  std::string record;
  for (auto line = zone; line != above.end() && record.size() < longest_header; ++line)
    record += line->text.substr(0, longest_header) + ' ';
  if (std::regex_search(record, std::regex(R"(\b(f|datapacking|zonetype)\s*=\s*(block|fe))", std::regex::icase)))
    throw InputError("line {}: this zone is not a list of points; save it in Tecplot's POINT format", zone->number);
  std::smatch title;
  const bool has_title =
      std::regex_search(record, title, std::regex(R"x(\bt\s*=\s*(?:"([^"]*)"|([^\s,]+)))x", std::regex::icase));
  table.caption = has_title ? title.str(1) + title.str(2) : fmt::format("zone on line {}", zone->number);
}

}  // namespace

void read_header(Table& table, TableLines above, char separator) {
  constexpr int most_lines_to_header = 100;
  const TableLine* header = nullptr;
  Names names;
  std::size_t ruled = 0;
  for (auto line = above.rbegin();
       line != above.rend() && line - above.rbegin() < most_lines_to_header && !has_symbol(names); ++line) {
    if (is_rule(*line) && separator == ' ') ruled = columns_under_rule(*line, table.rows[0]);
    const auto found = second_row_in(*line, separator) ? std::nullopt : names_in(*line, table, separator, ruled);
    if (!found || (header != nullptr && !has_symbol(*found))) continue;
    header = &*line;
    names = *found;
  }
  std::vector<int> header_lines;
  if (header != nullptr) {
    header_lines = {table.header_line = header->number};
    table.has_comment_for_header = header->is_comment;
    if (header != above.data()) add_groups(names, header[-1], separator);
    for (const TableLine& line : above.subspan(header - above.data() + 1)) {
      const std::optional<Names> row = second_row_in(line, separator);
      if (!row) continue;
      add_second_row(names, *row, line, separator);
      header_lines.push_back(line.number);
    }
    if (names.size() == ruled) {
      for (TableLine& row : table.rows) row.cells.resize(row.fields = std::min(row.cells.size(), ruled));
      table.columns.resize(ruled);
    }
  }
  table.named_columns = names.size();
  table.columns.resize(std::max(table.columns.size(), names.size()));
  std::ranges::transform(names, table.columns.begin(), column_named);
  read_title(table, above, header_lines);
}

}  // namespace steadfast
