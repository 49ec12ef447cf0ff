#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "text/table_cells.hpp"

namespace steadfast {

struct Column {
  std::string label{};  ///< as the header has it, in lower case, with what further rows of the header add in brackets
  std::string name{};   ///< in lower case, with "-" between its words and without its unit; empty if it has none
  std::string_view unit{};
};

/// Rows of numbers under one header. A faulty row stays among them, and is refused when its numbers are asked for.
struct Table {
  std::string title;    ///< the text between the table before and this one's rows, in lower case
  int header_line = 0;  ///< 0 if there is no header
  std::vector<Column> columns;
  std::vector<TableLine> rows;
  bool has_comment_for_header = false;  ///< so it may be a mere remark
  std::size_t named_columns = 0;        ///< the fields of the header
  std::string caption{};  ///< the nearest line of the title that is no comment, or the title of a Tecplot zone

  const TableCell& cell(const TableLine& row, std::size_t column) const;

  /// Throws InputError, naming the line and calling the number `what`, if the cell holds none.
  double number(const TableLine& row, std::size_t column, std::string_view what) const;

  /// That error's message.
  std::string complaint(const TableLine& row, std::size_t column, std::string_view what) const;

  /// The cell's own, or else the column's.
  std::string_view unit(const TableLine& row, std::size_t column) const;

  /// Throws InputError for a row with numbers beyond the last column.
  void require_no_extra_numbers() const;

  // What a column holds.
  bool is_numeric(std::size_t column) const;
  std::vector<bool> constant_columns() const;
  bool is_index(std::size_t column) const;  ///< it counts the rows, or groups of them
};

/// Gives a table that has its rows, and a column for each of their numbers, its header and its title. They are found
/// among the lines `above` it. Throws InputError for a layout that cannot be read as rows under names.
void read_header(Table& table, std::span<const TableLine> above, char separator);

/// The tables in a text file, as a spreadsheet, a CAD program or a person saved it.
class TableFile {
 public:
  /// Throws InputError for a file that is no text, or whose commas are ambiguous.
  explicit TableFile(std::string_view bytes, std::size_t most_cells = 1'000'000);

  const std::vector<Table>& tables() const { return tables_; }

  char separator() const { return separator_; }

  /// Names the lines that hold numbers but are no rows of the tables `used`; empty if there are none. A title on the
  /// first line does not count.
  std::string note_on_lines_left_out(const std::vector<const Table*>& used) const;

 private:
  char separator_;
  std::vector<Table> tables_;
  std::vector<int> lines_with_numbers_;
};

/// The one table of a CSV file that steadfast wrote, without a last row that is still being written. Throws InputError.
Table read_own_table(std::string_view bytes);

}  // namespace steadfast
