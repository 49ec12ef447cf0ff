#pragma once

#include "linear/lines/line_system.hpp"

namespace steadfast {

/// The complete LU of each line of a LineSystem on its own: block tridiagonal or pentadiagonal, with the fill that
/// a periodic line adds.
class LineFactors {
 public:
  LineFactors(const StencilOperator& stencil, int axis, bool one_direction);

  LineSystem& system() { return system_; }
  const SharedRows& rows() const { return system_.shared(); }

  /// Whether an entry of the matrix ties two cells of one line.
  bool within_line(int row, int column) const { return column < rows().rows() && lines_[row] == lines_[column]; }

  void factor(const StencilOperator& stencil, const std::vector<float>& mass);

  /// In place, for the rows [first, last) of whole lines.
  void solve(int first, int last, CellVector& x) const { factors_.solve(first, last, x); }

 private:
  LineSystem system_;
  std::vector<int> lines_;  ///< of each row
  BlockIlu factors_;
};

}  // namespace steadfast
