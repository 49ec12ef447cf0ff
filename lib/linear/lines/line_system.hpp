#pragma once

#include "discrete/layout/lines.hpp"
#include "linear/blocks/shared_rows.hpp"
#include "linear/stencil_operator.hpp"

namespace steadfast {

/// A StencilOperator, dealt out again so that each rank holds whole lines, joined across cuts and interfaces. What is
/// solved along a line is then the same on any number of ranks.
class LineSystem {
 public:
  /// The lines leave the walls. With a `direction` they run along that axis, and the matrix is its part of a split
  /// operator.
  explicit LineSystem(const StencilOperator& stencil, std::optional<int> direction = std::nullopt);

  const SharedRows& shared() const { return shared_; }
  SharedRows& shared() { return shared_; }

  /// Takes the operator's present blocks, with `mass` on the diagonal.
  void update(const StencilOperator& stencil, const std::vector<float>& mass);

  /// Brings a vector, times a factor for each owned unknown or cell, into the order of the lines; and back.
  void gather(Vec from, const std::vector<float>& factors, CellVector& to);
  void scatter(const CellVector& from, Vec to);

  /// The transposes of `scatter` and of `gather`.
  void scatter_transposed(Vec from, CellVector& to);
  void gather_transposed(const CellVector& from, const std::vector<float>& factors, Vec to);

 private:
  /// Calls visit(owned cell, its row's record) for the cells whose lines are this rank's.
  template <class T, class Visit>
  void for_each_kept_cell(T* records, int pitch, const Visit& visit) const;
  /// Calls record_of(owned cell, record) to fill each row's record in `records`, where they lie `pitch` numbers apart.
  template <class T, class RecordOf>
  void fill_records(T* records, int pitch, const RecordOf& record_of) const;

  void find_rows(const Layout& layout, const Lines& lines, PetscInt first);
  void set_rows(std::span<const int> rows, int slots, const float* blocks, const float* mass);

  SharedRows shared_;
  std::optional<int> direction_;
  std::vector<int> rows_of_owned_;  ///< negative for a cell whose line is another rank's
  std::vector<int> lent_cells_;     ///< those cells
  /// The other cells, each with its row, in an order that goes through a vector and the rows in whole cache lines.
  std::vector<std::pair<int, int>> kept_cells_;
  std::vector<int> rows_of_remote_;
  StarForest remote_;        ///< from the lent cells to their rows
  std::vector<int> places_;  ///< of each row's slots
};

/// The complete LU of each line of a LineSystem on its own: block tridiagonal or pentadiagonal, with the fill that
/// a periodic line adds.
class LineFactors {
 public:
  explicit LineFactors(const StencilOperator& stencil, std::optional<int> direction = std::nullopt)
      : system_(stencil, direction),
        lines_(line_of_each_row(rows())),
        factors_(rows().matrix, BlockIlu::complete, [&](int row, int column) { return within_line(row, column); }) {}

  LineSystem& system() { return system_; }
  const SharedRows& rows() const { return system_.shared(); }

  /// Whether an entry of the matrix ties two cells of one line.
  bool within_line(int row, int column) const { return column < rows().rows() && lines_[row] == lines_[column]; }

  void factor(const StencilOperator& stencil, const std::vector<float>& mass) {
    system_.update(stencil, mass);
    factors_.factor(rows().matrix);
  }

  /// In place, for the rows [first, last) of whole lines.
  void solve(int first, int last, CellVector& x) const { factors_.solve(first, last, x); }
  void solve_transposed(int first, int last, CellVector& x) const { factors_.solve_transposed(first, last, x); }

 private:
  static std::vector<int> line_of_each_row(const SharedRows& rows) {
    std::vector<int> lines;
    for (int line = 0; line < rows.lines(); ++line) lines.resize(rows.line_starts[line + 1], line);
    return lines;
  }

  LineSystem system_;
  std::vector<int> lines_;  ///< of each row
  BlockIlu factors_;
};

}  // namespace steadfast
