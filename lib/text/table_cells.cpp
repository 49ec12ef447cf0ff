#include "text/table_cells.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <set>

#include "core/error.hpp"
#include "core/text.hpp"
#include "text/decode.hpp"

namespace steadfast {
namespace {

using namespace std::string_view_literals;
using Kind = TableCell::Kind;

constexpr std::size_t most_fields = 500;  // of one line; the last takes the rest
constexpr std::size_t longest_line = 100'000;
constexpr std::size_t longest_number = 100;

/// Of two that serve a file equally well, the first is taken.
constexpr std::array separators{';', '|', '\t', ' ', ','};

struct Unit {
  std::string_view name;
  std::string_view spellings;
  double metres = 0;
};
constexpr std::array units{Unit{"mm", "mm", 1e-3},
                           Unit{"cm", "cm", 1e-2},
                           Unit{"m", "m", 1},
                           Unit{"um", "um µm μm", 1e-6},
                           Unit{"in", "in inch inches \"", 0.0254},
                           Unit{"ft", "ft feet", 0.3048},
                           Unit{"%", "% %c percent pct"},
                           Unit{"chord", "chord chords"},
                           Unit{"counts", "count counts cts"},
                           Unit{"s", "s"},
                           Unit{"deg", "deg degree degrees °"},
                           Unit{"rad", "rad radians"},
                           Unit{"m/s", "m/s"},
                           Unit{"ft/s", "ft/s"},
                           Unit{"Pa", "pa"},
                           Unit{"kPa", "kpa"},
                           Unit{"bar", "bar"},
                           Unit{"psi", "psi"},
                           Unit{"K", "k"},
                           Unit{"°C", "°c"},
                           Unit{"-", "- -- / none nd dimensionless"}};

constexpr std::string_view digits = "0123456789";

/// A spreadsheet's mark of an error is no comment: its row must not vanish.
bool starts_with_error_mark(std::string_view text) {
  if (text.starts_with("###")) {  // a number that was too wide for its column, if other cells follow
    const std::string_view rest = text.substr(std::min(text.find_first_not_of('#'), text.size()));
    const bool is_numbers = rest.find_first_not_of("0123456789+-.,eE# ") == std::string_view::npos;
    return rest.find_first_of(digits) != std::string_view::npos ? rest.find_first_of(",;\t") == 0 || is_numbers
                                                                : rest.find('#') == 1 && rest[0] != ' ';
  }
  constexpr std::array marks{"#N/A",  "#DIV/0", "#VALUE", "#REF!",  "#NAME?",
                             "#NUM!", "#NULL!", "#NV",    "#WERT!", "#ZAHL!"};
  return std::ranges::any_of(marks, [&](const char* mark) { return text.starts_with(mark); });
}

std::string_view without_comment(std::string_view line) {
  if (line.find_first_of("#!%/") == std::string_view::npos) return line;
  bool is_quoted = false;
  for (std::size_t k = 0; k < line.size(); ++k) {
    const std::string_view rest = line.substr(k);
    if (line[k] == '#' && starts_with_error_mark(rest)) return line;
    if (line[k] == '"' && (is_quoted || rest.find('"', 1) != std::string_view::npos)) is_quoted = !is_quoted;
    // Elsewhere a per cent sign is a unit.
    const bool is_matlabs = line[k] == '%' && k == line.find_first_not_of(' ') && rest.size() > 1 &&
                            rest.find_first_of(",;\t") != 1 && !rest.starts_with("% %") && !rest.starts_with("% -");
    const bool is_slashes = rest.starts_with("//") && (k == 0 || line[k - 1] != ':');
    if (!is_quoted && (line[k] == '#' || line[k] == '!' || is_matlabs || is_slashes)) return line.substr(0, k);
  }
  return line;
}

/// Whether the text is one to three digits, followed by groups of three that each begin with `mark`.
bool is_grouped(std::string_view text, char mark) {
  text.remove_prefix(std::min(text.find_first_of(digits), text.size()));
  const auto groups = split(text, mark);
  const auto is_group = [](std::string_view group) {
    return group.size() == 3 && group.find_first_not_of(digits) == std::string_view::npos;
  };
  return groups.size() > 1 && groups[0].size() <= 3 && !text.starts_with('0') &&
         std::all_of(groups.begin() + 1, groups.end(), is_group);
}

/// How a number is written.
struct Spelling {
  double value = 0;
  char decimal = 0;             ///< its decimal mark, if it has one
  char group = 0;               ///< its mark of thousands
  bool may_be_grouped = false;  ///< "1,500" or "1.500": `value` takes the mark to be decimal
};

std::optional<Spelling> spelling_of(std::string text) {
  if (text.ends_with(',')) return std::nullopt;
  Spelling spelling;
  std::size_t mark = text.find_last_of(".,");
  if (mark != std::string::npos && text.find(text[mark]) != mark) mark = std::string::npos;
  if (mark != std::string::npos) spelling.decimal = text[mark];
  const std::string whole = text.substr(0, mark);
  if (const std::size_t first = whole.find_first_of("., '"); first != std::string::npos) {
    if (!is_grouped(whole, whole[first])) return std::nullopt;
    spelling.group = whole[first];
    std::erase(text, spelling.group);
  }
  spelling.may_be_grouped = spelling.decimal != 0 && spelling.group == 0 && is_grouped(text, spelling.decimal);
  std::ranges::replace(text, ',', '.');
  const std::optional<double> value = to_number(text);
  if (!value) return std::nullopt;
  spelling.value = *value;
  return spelling;
}

/// The number of a cell, and the unit after it.
std::pair<std::string, std::string_view> number_and_unit(const std::string& text) {
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  const auto unit = end > 0 && end < text.size() ? known_unit(trimmed(text.substr(end))) : std::nullopt;
  return unit && unit != "-" ? std::pair(text.substr(0, end), *unit) : std::pair(text, ""sv);
}

bool marks_a_missing_number(const std::string& text) {
  constexpr std::array words{"nan"sv, "-nan"sv, "inf"sv, "-inf"sv, "n/a"sv, "na"sv, "null"sv, "?"sv};
  return text.starts_with('#') || std::ranges::count(words, lower_case(text)) > 0;
}

/// Such as "[0.5", or "O.25" and "l.00" from a scanned page.
bool is_spoilt_number(std::string_view text) {
  const std::size_t end = text.find_first_not_of("+-([{~<>OoIl0123456789");
  if (text.find_first_of(digits) == std::string_view::npos) return false;
  if (end == std::string_view::npos) return text.find_first_of("([{") == 0;
  return (text[end] == '.' || (text[end] == ',' && end > 1)) && text.find(' ') == std::string_view::npos;
}

TableCell cell_of(std::string text) {
  TableCell cell{std::move(text)};
  if (cell.text.empty()) return cell;
  const char* end = cell.text.data() + cell.text.size();
  if (const auto read = std::from_chars(cell.text.data(), end, cell.value);
      read.ptr == end && read.ec == std::errc() && std::isfinite(cell.value)) {
    cell.kind = Kind::number;
    return cell;
  }
  cell.value = 0;
  const std::size_t digit = cell.text.find_first_of(digits);
  const bool begins_as_number = digit <= 4 && cell.text.find_first_not_of("+-.,\u2212") == digit;
  cell.kind =
      begins_as_number || is_spoilt_number(cell.text) || marks_a_missing_number(cell.text) ? Kind::broken : Kind::word;
  if (!begins_as_number || cell.text.size() > longest_number) return cell;
  const auto [number, unit] = number_and_unit(cell.text);
  if (const auto spelling = spelling_of(number)) return {cell.text, Kind::number, spelling->value, unit};
  return cell;
}

std::vector<TableCell> cells_of(std::string_view line, char separator) {
  std::vector<TableCell> cells;
  for (std::string& field : fields_of(line, separator)) {
    const bool follows_number =
        separator == ' ' && !cells.empty() && cells.back().is_number() && cells.back().unit.empty();
    if (const auto unit = follows_number ? known_unit(field) : std::nullopt; unit && unit != "-") {
      cells.back().unit = *unit;
    } else {
      cells.push_back(cell_of(std::move(field)));
    }
  }
  return cells;
}

bool is_sound_row(const std::vector<TableCell>& cells) {
  return count_of(cells, Kind::number) >= 2 && count_of(cells, Kind::broken) == 0;
}

/// Files that were edited by hand mix their separators, a program may put brackets round a row or a semicolon after
/// it, and a spreadsheet may hold a whole row in one cell.
std::vector<TableCell> cells_by_any_separator(std::string_view line, char usual) {
  constexpr std::string_view wrapping = "([{}]);, \t";
  std::vector<TableCell> cells = cells_of(line, usual);
  if (count_of(cells, Kind::broken) == 0) return cells;
  std::string text(cells.size() == 1 ? cells[0].text : line);
  text.erase(text.find_last_not_of(wrapping) + 1).erase(0, text.find_first_not_of("([{ "));
  if (text.find_first_of("()") != std::string::npos || (line.ends_with(')') && !line.starts_with('('))) return cells;
  std::string spaced = text;
  if (text.find('.') != std::string::npos)
    std::ranges::replace_if(
        spaced, [](char c) { return c == ',' || c == ';'; }, ' ');
  for (const auto& [tried, separator] : {std::pair{text, ';'}, {text, ' '}, {text, ','}, {spaced, ' '}}) {
    std::vector<TableCell> other = cells_of(tried, separator);
    const bool keeps_decimal_commas = separator != ',' || usual != ';' || cells.size() == 1;
    if (keeps_decimal_commas && is_sound_row(other) && count_of(other, Kind::number) == std::ssize(other)) return other;
  }
  return cells;
}

/// Printed tables put a dash or a row of dots where a number is missing.
void mark_blanks_among_numbers(std::vector<TableCell>& cells) {
  if (count_of(cells, Kind::number) == 0) return;
  for (TableCell& cell : cells) {
    if (cell.kind == Kind::word && cell.text.find_first_not_of("-.\u2026") == std::string::npos)
      cell.kind = Kind::broken;
  }
}

/// pandas heads columns that have no names with their numbers.
bool numbers_its_columns(const std::vector<TableCell>& cells) {
  for (std::size_t k = 1; k < cells.size(); ++k) {
    if (cells[k].text != std::to_string(k - 1)) return false;
  }
  return cells.size() > 2 && cells[0].kind == Kind::empty;
}

/// The one that makes the most rows of numbers. Tabs mark empty cells only if every row has as many of them.
char separator_of(const std::vector<std::string_view>& lines) {
  const std::size_t stride = 1 + lines.size() / 1000;
  std::pair best{0, ' '};
  for (const char separator : separators) {
    std::map<std::ptrdiff_t, int> rows_by_tabs;
    for (std::size_t k = 0; k < lines.size(); k += stride) {
      const std::string_view line = without_comment(lines[k]);
      if (is_sound_row(cells_of(line, separator)))
        ++rows_by_tabs[separator == '\t' ? std::ranges::count(line, '\t') : 0];
    }
    if (rows_by_tabs.size() == 1 && rows_by_tabs.begin()->second > best.first)
      best = {rows_by_tabs.begin()->second, separator};
  }
  return best.second;
}

/// Decides the cells like "1,500" by the other numbers of the file.
void settle_marks(std::vector<TableLine>& lines, char separator) {
  const auto may_be_grouped = [](const TableCell& cell) {
    return cell.text.find_first_of(", '") != std::string::npos || std::ranges::count(cell.text, '.') > 1;
  };
  if (std::ranges::none_of(lines, [&](const TableLine& line) {
        return std::ranges::any_of(line.cells,
                                   [&](const TableCell& cell) { return cell.is_number() && may_be_grouped(cell); });
      }))
    return;
  std::map<char, int> as_decimal;
  std::map<char, int> as_group;
  std::set<std::ptrdiff_t> columns_with_decimals;
  bool has_large_integers = false;
  std::vector<std::tuple<TableCell*, char, std::ptrdiff_t>> undecided;
  for (TableLine& line : lines) {
    if (line.is_comment || count_of(line.cells, Kind::number) < 2) continue;
    for (TableCell& cell : line.cells) {
      if (!cell.is_number()) continue;
      const Spelling spelling = spelling_of(number_and_unit(cell.text).first).value_or(Spelling{});
      if (spelling.may_be_grouped) {
        undecided.emplace_back(&cell, spelling.decimal, &cell - line.cells.data());
        continue;
      }
      ++as_decimal[spelling.decimal];
      ++as_group[spelling.group];
      if (spelling.decimal != 0) columns_with_decimals.insert(&cell - line.cells.data());
      has_large_integers = has_large_integers || (spelling.decimal == 0 && std::abs(spelling.value) >= 100);
    }
  }
  for (const auto& [cell, mark, column] : undecided) {
    const int rivals = as_decimal[mark == ',' ? '.' : ','];
    if (as_decimal[mark] > rivals || (rivals == 0 && as_group[mark] == 0 && (mark == '.' || !has_large_integers)))
      continue;
    const bool is_quoted_whole = mark == separator && rivals > 0 && !columns_with_decimals.contains(column);
    if ((as_group[mark] > 0 || is_quoted_whole) && as_decimal[mark] == 0) {
      cell->value = std::round(1000 * cell->value);
    } else {
      cell->kind = Kind::ambiguous;
    }
  }
}

/// In "0,993,0,001" the commas both separate and mark decimals, which shows in fields such as "001".
void refuse_commas_of_two_kinds(const std::vector<TableLine>& lines) {
  int witness = 0;
  for (const TableLine& line : lines) {
    if (line.is_comment || !is_sound_row(line.cells)) continue;
    for (const TableCell& cell : line.cells) {
      if (!cell.is_number()) continue;
      if (cell.text.find_first_of(".,") != std::string::npos) return;
      const bool is_fraction = cell.text.size() > 1 && cell.text[0] == '0' && line.cells.size() > 2;
      if (is_fraction && witness == 0) witness = line.number;
    }
  }
  if (witness == 0) return;
  throw InputError(
      "line {}: commas seem both to separate the numbers and to mark their decimals; save the file with "
      "semicolons, or with decimal points",
      witness);
}

/// The header of a table of ours has more of its separator than of any other.
char separator_in_header(std::string_view text) {
  const std::string_view header = text.substr(0, text.find('\n', text.find_first_of(",;\t")));
  constexpr std::array marks{',', ';', '\t'};
  return *std::ranges::max_element(marks, {}, [&](char mark) { return std::ranges::count(header, mark); });
}

/// Whether a line goes on in the next: in a quoted cell that holds a line break, or in Tecplot's list of variables.
bool goes_on(std::string_view line, std::string_view next) {
  const std::size_t quote = next.find('"');
  if (quote == std::string_view::npos) return false;
  if (lower_case(trimmed(line).substr(0, 9)) == "variables")
    return quote == next.find_first_not_of(" \t,") && next.find_first_of("0123456789.+-") != quote + 1;
  const std::size_t opening = line.rfind('"');
  return std::ranges::count(line, '"') % 2 == 1 &&
         (opening == 0 || line.find_first_of(",;\t", opening - 1) == opening - 1) &&
         (quote + 1 == next.size() || next.find_first_of(",;\t", quote) == quote + 1);
}

/// A line that goes on takes in the next, and leaves that one empty.
std::vector<std::string_view> lines_of(std::string& text) {
  std::vector<std::string_view> lines;
  for (std::size_t start = 0, end = 0, last = 0; start < text.size(); start = end + 1) {
    end = std::min(text.find('\n', start), text.size());
    if (end - start > longest_line)
      throw InputError("line {} has more than {} characters", lines.size() + 1, longest_line);
    const std::string_view line = std::string_view(text).substr(start, end - start);
    if (!lines.empty() && lines[last].size() < longest_line && goes_on(lines[last], line)) {
      text[start - 1] = ' ';
      lines[last] = {lines[last].data(), lines[last].size() + 1 + line.size()};
      lines.emplace_back();
    } else {
      last = lines.size();
      lines.push_back(line);
    }
  }
  return lines;
}

}  // namespace

bool TableCell::is_missing() const {
  return text.find_first_not_of('-') == std::string::npos ||
         (!is_number() &&
          is_among(lower_case(text), "nan -nan +nan inf -inf +inf infinity -infinity n/a na #n/a #nv null none"));
}

std::string_view without_comment_mark(std::string_view line) {
  if (!trimmed(without_comment(line)).empty()) return line;
  return line.substr(std::min(line.find_first_not_of("#!%/", line.find_first_of("#!%/")), line.size()));
}

std::vector<std::string> fields_of(std::string_view line, char separator) {
  const std::string plain = separator == ' ' ? with_plain_spaces(line) : std::string(line);
  const std::string_view padding = separator == '\t' ? " " : " \t";
  std::vector<std::string> fields;
  for (std::string_view rest = plain; !rest.empty();) {
    rest.remove_prefix(std::min(rest.find_first_not_of(padding), rest.size()));
    // An apostrophe that is not closed within the field guards text against a spreadsheet.
    const bool is_quoted = rest.starts_with('"') ||
                           (rest.starts_with('\'') &&
                            (separator == ' ' || trimmed(rest.substr(1, rest.find(separator) - 1)).ends_with('\'')));
    std::size_t closing = is_quoted ? rest.find(rest[0], 1) : std::string_view::npos;
    while (rest.starts_with('"') && closing < rest.size() && rest.substr(closing).starts_with("\"\""))
      closing = rest.find('"', closing + 2);
    std::size_t end = rest.find(separator, closing == std::string_view::npos ? 0 : closing);
    if (end == std::string_view::npos || fields.size() == most_fields) end = rest.size();
    std::string_view field = trimmed(rest.substr(0, end));
    if (is_quoted) field.remove_prefix(1);
    if (is_quoted && field.ends_with(rest[0])) field.remove_suffix(1);
    std::string& text = fields.emplace_back(with_plain_spaces(trimmed(field)));
    for (std::size_t k = 0; is_quoted && (k = text.find("\"\"", k)) != std::string::npos;) text.erase(k++, 1);
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::optional<std::string_view> known_unit(std::string_view text) {
  const std::string word = lower_case(text);
  for (const Unit& unit : units) {
    if (is_among(word, unit.spellings)) return unit.name;
  }
  return std::nullopt;
}

std::optional<double> metres_in(std::string_view unit) {
  const auto* const found = std::ranges::find(units, unit, &Unit::name);
  return found != units.end() && found->metres > 0 ? std::optional(found->metres) : std::nullopt;
}

int count_of(const std::vector<TableCell>& cells, Kind kind) {
  return static_cast<int>(std::ranges::count(cells, kind, &TableCell::kind));
}

SplitText split_into_cells(std::string_view bytes, TableSource source, std::size_t most_cells) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError("this is a workbook or an archive, not text; save the sheet as CSV");
  const bool is_own = source == TableSource::steadfast;
  std::string text = is_own ? decode_text(bytes) : with_plain_letters(decode_text(bytes));
  if (const std::size_t most_lines = most_cells / 5 * 2;
      static_cast<std::size_t>(std::ranges::count(text, '\n')) > most_lines)
    throw InputError("the file has more than {} lines", most_lines);
  const std::vector<std::string_view> lines = lines_of(text);

  SplitText result{is_own ? separator_in_header(text) : separator_of(lines), {}};
  std::size_t cells = 0;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    TableLine line{static_cast<int>(k) + 1, std::string(lines[k]), {}};
    const std::string_view content = is_own ? lines[k] : without_comment(lines[k]);
    line.cells = is_own ? cells_of(content, result.separator) : cells_by_any_separator(content, result.separator);
    line.is_comment = line.cells.empty() && content.size() < lines[k].size();
    if (line.is_comment) line.cells = cells_of(without_comment_mark(lines[k].substr(content.size())), result.separator);
    if ((cells += line.cells.size()) > most_cells) throw InputError("the file has more than {} cells", most_cells);
    const std::string_view tail = content.substr(content.find_last_not_of(std::string(" \"") + result.separator) + 1);
    line.fields = line.cells.size() + (result.separator == ' ' ? 0 : std::ranges::count(tail, result.separator));
    mark_blanks_among_numbers(line.cells);
    if (k == 0 && numbers_its_columns(line.cells)) continue;
    if (!line.cells.empty()) result.lines.push_back(std::move(line));
  }
  settle_marks(result.lines, result.separator);
  if (result.separator == ',') refuse_commas_of_two_kinds(result.lines);
  return result;
}

}  // namespace steadfast
