#include "text/table.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <tuple>

#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

using Kind = TableCell::Kind;
using TableLines = std::span<const TableLine>;

int numbers_in(const TableLine& line) {
  return static_cast<int>(std::ranges::count_if(line.cells, &TableCell::is_numeric));
}
bool has_decimals(const TableCell& cell) {
  return cell.kind != Kind::word && cell.text.find_first_of(".,") != std::string::npos;
}

/// Text that stands between tables: a comment, a header, or a title, which may hold one number, as "Table 2" does.
bool is_heading(const TableLine& line, const TableLine* before) {
  const int numbers = numbers_in(line);
  if (line.is_comment || numbers + count_of(line.cells, Kind::broken) == 0) return true;
  if (line.cells[0].kind == Kind::word && line.text.find('=') != std::string::npos) return true;  // it gives settings
  if (numbers != 1 || line.cells[0].kind != Kind::word) return false;
  if (before == nullptr || numbers_in(*before) < 2) return true;
  const bool resembles_row =
      line.cells.size() == before->cells.size() &&
      (std::ranges::any_of(line.cells, has_decimals) || line.cells[0].text.find("0.") != std::string::npos);
  return before->cells[0].kind != Kind::word && !resembles_row;
}

/// Where the numbers of a line begin and end, and how many words it has.
struct Pattern {
  std::size_t first = 0;
  std::size_t end = 0;
  int words = 0;
  bool operator==(const Pattern&) const = default;
  bool operator<(const Pattern& other) const {
    return std::tie(first, end, words) < std::tie(other.first, other.end, other.words);
  }
};

Pattern pattern_of(const TableLine& line) {
  Pattern pattern{line.cells.size(), 0, count_of(line.cells, Kind::word)};
  for (std::size_t k = 0; k < line.cells.size(); ++k) {
    if (!line.cells[k].is_numeric()) continue;
    pattern.first = std::min(pattern.first, k);
    pattern.end = k + 1;
  }
  return pattern;
}

/// Whether a line at either end of a table is a row, perhaps a faulty one, and not a title, a count or a note.
bool belongs_to_table(const TableLine& line, const TableLine& neighbour, const Pattern& usual) {
  const bool is_above = line.number < neighbour.number;
  const bool follows_closely = line.number == neighbour.number + 1;
  const Pattern own = pattern_of(line);
  if (own.words > usual.words) {
    const bool has_remark = own.first == usual.first && own.end == usual.end && numbers_in(line) >= 2;
    const bool has_word_for_number = line.cells.size() == usual.end;
    const auto is_spoilt = [](const TableCell& cell) {
      return cell.kind == Kind::word && std::ranges::any_of(cell.text, [](char c) { return c == '.' || c == ','; });
    };
    if (follows_closely && has_word_for_number && numbers_in(line) > 0 && std::ranges::any_of(line.cells, is_spoilt))
      return true;
    return (has_remark || has_word_for_number) && usual.first < line.cells.size() &&
           line.cells[usual.first].is_numeric() && (has_decimals(line.cells[usual.first]) || follows_closely);
  }
  if (line.cells.size() == 1) return has_decimals(line.cells[0]) || follows_closely;
  if (count_of(line.cells, Kind::number) != std::ssize(line.cells)) return true;
  const auto is_whole = [](const TableCell& cell) { return !has_decimals(cell); };
  const bool is_two_counts = own.end == 2 && usual.end > 2 && std::ranges::all_of(line.cells, is_whole);
  // ANSYS closes a curve with its group and the point 0.
  if (!is_above) return !(is_two_counts && usual.end > 3);
  const bool is_mses_limits = usual.end == 2 && (own.end == 4 || own.end == 5) && line.cells[0].value < 0;
  return !is_mses_limits && !(is_two_counts && line.cells[0].value >= 2 && line.cells[1].value >= 1);
}

/// The rows among lines that no heading divides: all from the first to the last that has the commonest pattern.
std::pair<TableLines, Pattern> rows_among(TableLines lines, const TableLine* heading) {
  std::map<Pattern, int> counts;
  for (const TableLine& line : lines) {
    if (numbers_in(line) >= 2) ++counts[pattern_of(line)];
  }
  if (counts.empty()) return {};
  const Pattern usual = std::ranges::max_element(counts, {}, [](const auto& entry) { return entry.second; })->first;
  const bool fits_heading =
      heading != nullptr && numbers_in(*heading) == 0 && heading->cells.size() == lines[0].cells.size();
  if (counts[usual] == 1 && usual.words > 0 && !(fits_heading && usual.words <= 2)) return {};
  auto first = std::ranges::find(lines, usual, pattern_of);
  auto end = std::ranges::find(lines.rbegin(), lines.rend(), usual, pattern_of).base();
  while (first != lines.begin() && belongs_to_table(first[-1], *first, usual)) --first;
  while (end != lines.end() && belongs_to_table(*end, end[-1], usual)) ++end;
  return {TableLines(first, end), usual};
}

/// In a table of fixed widths, the cells of a short row belong to the columns at which they start or end.
void align_short_rows(Table& table) {
  const auto spans_of = [](const TableLine& row) {
    std::vector<std::pair<std::size_t, std::size_t>> spans;
    for (const TableCell& cell : row.cells) {
      const std::size_t start = row.text.find(cell.text, spans.empty() ? 0 : spans.back().second);
      spans.emplace_back(start, start + cell.text.size());
    }
    return spans;
  };
  const TableLine* full = nullptr;
  for (TableLine& row : table.rows) {
    if (row.cells.size() >= table.columns.size()) full = &row;
    if (full == nullptr || full == &row || trimmed(full->text).find("  ") == std::string_view::npos) continue;
    const auto columns = spans_of(*full);
    const auto spans = spans_of(row);
    std::vector<TableCell> cells(columns.size());
    std::size_t placed = 0;
    for (std::size_t k = 0; k < columns.size() && placed < spans.size(); ++k) {
      if (spans[placed].first == columns[k].first || spans[placed].second == columns[k].second)
        cells[k] = row.cells[placed++];
    }
    if (placed < spans.size()) continue;
    row.fields = cells.size();
    row.cells = std::move(cells);
  }
}

/// Also among words, as in "Measured on 3 May".
bool holds_numbers(const TableLine& line) {
  return numbers_in(line) > 0 || std::ranges::any_of(fields_of(line.text, ' '), [](const std::string& word) {
           return to_number(word).has_value();
         });
}

/// A first row with a word in place of a number looks like a title, but a title does not follow the header.
void take_rows_under_header(Table& table, TableLines above) {
  for (auto line = above.rbegin(); table.header_line > 0 && line->number > table.header_line; ++line) {
    if (!line->is_comment && numbers_in(*line) > 0 && line->cells.size() == table.rows[0].cells.size())
      table.rows.insert(table.rows.begin(), *line);
  }
}

std::string ranges_of(const std::vector<int>& lines) {
  constexpr int most_ranges = 6;
  std::string text;
  int ranges = 0;
  for (std::size_t first = 0, last = 0; first < lines.size(); first = ++last) {
    while (last + 1 < lines.size() && lines[last + 1] == lines[last] + 1) ++last;
    if (++ranges > most_ranges) return text + " and others";
    text += fmt::format("{}{}", text.empty() ? "" : ", ", lines[first]);
    if (last > first) text += fmt::format(" to {}", lines[last]);
  }
  return text;
}

}  // namespace

const TableCell& Table::cell(const TableLine& row, std::size_t column) const {
  static const TableCell none;
  return column < std::min(row.cells.size(), columns.size()) ? row.cells[column] : none;
}

double Table::number(const TableLine& row, std::size_t column, std::string_view what) const {
  if (!cell(row, column).is_number()) throw InputError("{}", complaint(row, column, what));
  return cell(row, column).value;
}

std::string Table::complaint(const TableLine& row, std::size_t column, std::string_view what) const {
  const TableCell& given = cell(row, column);
  if (given.kind == Kind::empty)
    return fmt::format("line {}: {} is missing (column {} is empty)", row.number, what, column + 1);
  if (given.kind != Kind::ambiguous)
    return fmt::format("line {}: {} must be a number, not '{}'", row.number, what, excerpt(given.text));
  return fmt::format(
      "line {}: '{}' is ambiguous, since its mark may be decimal or one of thousands; save the numbers without marks "
      "of "
      "thousands, and with one kind of decimal mark",
      row.number, given.text);
}

std::string_view Table::unit(const TableLine& row, std::size_t column) const {
  const std::string_view unit = cell(row, column).unit.empty() ? columns[column].unit : cell(row, column).unit;
  return unit == "-" ? "" : unit;
}

void Table::require_no_extra_numbers() const {
  for (const TableLine& row : rows) {
    for (std::size_t k = columns.size(); k < row.cells.size(); ++k) {
      if (row.cells[k].text.find_first_of("0123456789") == std::string::npos || row.cells[k].kind == Kind::word) break;
      if (row.cells[0].kind == Kind::word) number(row, 0, "the first field");
      throw InputError(
          "line {} has {} fields, but the table has {} columns; is a mark of thousands or a decimal comma "
          "taken for a separator?",
          row.number, row.cells.size(), columns.size());
    }
  }
}

bool Table::is_numeric(std::size_t column) const {
  const auto count = [&](const auto& test) {
    return std::ranges::count_if(rows, [&](const TableLine& row) { return test(cell(row, column)); });
  };
  return count([](const TableCell& given) { return given.is_numeric(); }) >
         count([](const TableCell& given) { return given.kind == Kind::word || given.kind == Kind::broken; });
}

std::vector<bool> Table::constant_columns() const {
  constexpr double round_off = 1e-10;  // of a CAD program, over the largest number
  double largest = 0;
  for (const TableLine& row : rows) {
    for (const TableCell& any : row.cells) largest = std::max(largest, std::abs(any.value));
  }
  std::vector<bool> is_constant(columns.size());
  for (std::size_t column = 0; column < columns.size(); ++column) {
    is_constant[column] = std::ranges::all_of(rows, [&](const TableLine& row) {
      return cell(row, column).is_number() &&
             std::abs(cell(row, column).value - cell(rows[0], column).value) <= round_off * largest;
    });
  }
  return is_constant;
}

bool Table::is_index(std::size_t column) const {
  for (std::size_t k = 0; k < rows.size(); ++k) {
    const TableCell& given = cell(rows[k], column);
    if (!given.is_number() || given.value != std::floor(given.value) || given.value < 0) return false;
    const double step = k == 0 ? 1 : given.value - cell(rows[k - 1], column).value;
    const bool starts_again = given.value == cell(rows[0], column).value;
    if (step != 0 && step != 1 && !starts_again) return false;
  }
  return true;
}

TableFile::TableFile(std::string_view bytes, std::size_t most_cells) {
  const SplitText text = split_into_cells(bytes, TableSource::user, most_cells);
  separator_ = text.separator;
  const TableLines lines = text.lines;
  const auto heads = [&](auto line) { return is_heading(*line, line == lines.begin() ? nullptr : &line[-1]); };
  auto after_last_table = lines.begin();
  for (auto first = lines.begin(), end = first; first != lines.end(); first = end) {
    while (first != lines.end() && heads(first)) ++first;
    for (end = first; end != lines.end() && !heads(end);) ++end;
    const auto [rows, pattern] = rows_among(TableLines(first, end), first == lines.begin() ? nullptr : &first[-1]);
    if (rows.empty()) continue;
    constexpr std::size_t most_tables = 10'000;
    if (tables_.size() == most_tables) throw InputError("line {}: more than {} tables", rows[0].number, most_tables);
    Table& table = tables_.emplace_back(Table{{}, 0, std::vector<Column>(pattern.end), {rows.begin(), rows.end()}});
    const TableLines above(&*after_last_table, rows.data());
    read_header(table, above, text.separator);
    text.separator == ' ' ? align_short_rows(table) : take_rows_under_header(table, above);
    after_last_table += std::ssize(above) + std::ssize(rows);
  }
  for (const TableLine& line : lines) {
    const bool is_title = &line == lines.data() && count_of(line.cells, Kind::word) > 0 &&
                          std::ranges::count_if(line.cells, has_decimals) < 2;
    const bool is_remark = line.is_comment && count_of(line.cells, Kind::word) > 0;
    if (!is_title && !is_remark && holds_numbers(line)) lines_with_numbers_.push_back(line.number);
  }
}

std::string TableFile::note_on_lines_left_out(const std::vector<const Table*>& used) const {
  std::set<int> taken;
  for (const Table* table : used) {
    for (const TableLine& row : table->rows) taken.insert(row.number);
  }
  std::vector<int> left;
  std::ranges::set_difference(lines_with_numbers_, taken, std::back_inserter(left));
  if (left.empty()) return {};
  return fmt::format("the numbers on line{} {} are no part of the table, and were left out", left.size() > 1 ? "s" : "",
                     ranges_of(left));
}

Table read_own_table(std::string_view bytes) {
  SplitText text = split_into_cells(bytes, TableSource::steadfast, -1);
  std::vector<TableLine>& lines = text.lines;
  if (lines.empty()) throw InputError("it is empty");
  const auto first =
      std::find_if(lines.begin() + 1, lines.end(), [](const TableLine& line) { return numbers_in(line) > 0; });
  Table table{{}, 0, {}, {std::make_move_iterator(first), std::make_move_iterator(lines.end())}};
  const bool has_rows = !table.rows.empty();
  if (!has_rows) table.rows.push_back(lines[0]);  // to stand for them while the header is read
  read_header(table, TableLines(lines.begin(), first), text.separator);
  const bool is_unfinished = !bytes.ends_with('\n') && table.rows.back().fields < table.columns.size();
  if (!has_rows || is_unfinished) table.rows.pop_back();
  for (const TableLine& row : table.rows) {
    if (row.fields < table.columns.size() || row.cells.size() > table.columns.size())
      throw InputError("line {}: {} fields under {} column names", row.number, row.fields, table.columns.size());
  }
  return table;
}

}  // namespace steadfast
