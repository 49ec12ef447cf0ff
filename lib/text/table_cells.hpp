#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace steadfast {

struct TableCell {
  enum class Kind {
    empty,
    number,
    broken,     ///< it begins as a number does, or marks a missing one: "0.5x", "nan", "#DIV/0!"
    ambiguous,  ///< "1,500" in a file that does not show whether the comma is decimal
    word
  };

  std::string text;
  Kind kind = Kind::empty;
  double value = 0;
  std::string_view unit{};  ///< as `known_unit` spells it

  bool is_number() const { return kind == Kind::number; }
  bool is_numeric() const { return is_number() || kind == Kind::ambiguous; }

  /// It is empty, or says that there is no value: "nan", "n/a", "-".
  bool is_missing() const;
};

int count_of(const std::vector<TableCell>& cells, TableCell::Kind kind);

struct TableLine {
  int number = 0;
  std::string text;              ///< with its comment
  std::vector<TableCell> cells;  ///< without the empty ones at the end; for a comment, those of its text
  bool is_comment = false;
  std::size_t fields = 0;  ///< with those empty ones
};

/// The lines of a file that are not empty.
struct SplitText {
  char separator = ' ';
  std::vector<TableLine> lines;
};

/// A table that steadfast wrote may have been saved again by a spreadsheet, but has no comments and no loose rows.
enum class TableSource { user, steadfast };

/// Finds the file's encoding, its separator and its decimal mark, and cuts it into cells.
SplitText split_into_cells(std::string_view bytes, TableSource source, std::size_t most_cells);

/// A comment's text without its mark; any other line as it is.
std::string_view without_comment_mark(std::string_view line);

/// The fields of a line, without their quotes, and without the empty ones at its end. The separator ' ' stands for any
/// run of white space.
std::vector<std::string> fields_of(std::string_view line, char separator);

/// The usual spelling of a unit, such as "mm", "%" or "deg"; "-" for none. Nothing if the text is no unit.
std::optional<std::string_view> known_unit(std::string_view text);

/// The metres in a unit of length.
std::optional<double> metres_in(std::string_view unit);

}  // namespace steadfast
