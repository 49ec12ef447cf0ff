#pragma once

#include "linear/lines/line_system.hpp"

namespace steadfast {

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
