#include "linear/lines/line_factors.hpp"

namespace steadfast {
namespace {

std::vector<int> line_of_each_row(const SharedRows& rows) {
  std::vector<int> lines;
  for (int line = 0; line < rows.lines(); ++line) lines.resize(rows.line_starts[line + 1], line);
  return lines;
}

}  // namespace

LineFactors::LineFactors(const StencilOperator& stencil, int axis, bool one_direction)
    : system_(stencil, axis, one_direction),
      lines_(line_of_each_row(rows())),
      factors_(rows().matrix, BlockIlu::complete, [&](int row, int column) { return within_line(row, column); }) {}

void LineFactors::factor(const StencilOperator& stencil, const std::vector<float>& mass) {
  system_.update(stencil, mass);
  factors_.factor(rows().matrix);
}

}  // namespace steadfast
