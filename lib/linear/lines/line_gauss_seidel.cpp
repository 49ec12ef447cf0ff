#include <fmt/format.h>

#include <algorithm>

#include "linear/lines/line_system.hpp"
#include "linear/preconditioner.hpp"

namespace steadfast {
namespace {

/// Riggins's vertical line Gauss-Seidel (1988, chapter V). Each line across the flow is solved exactly, with its
/// neighbours' latest corrections on the right-hand side. The sweeps go forward and back in turn; ranks sweep side
/// by side, and exchange their edges between sweeps.
class LineGaussSeidel : public Preconditioner {
 public:
  void read_options(const std::string& prefix) override {
    sweeps_ = static_cast<int>(std::ceil(positive_option(prefix, "-pc_linegs_sweeps", sweeps_)));
    cfl_ = positive_option(prefix, "-pc_linegs_cfl", cfl_);
    pentadiagonal_ = flag_option(prefix, "-pc_linegs_pentadiagonal", pentadiagonal_);
  }

  void set_up(Mat matrix) override {
    StencilOperator& stencil = StencilOperator::of(matrix, "linegs");
    stencil.evaluate(pentadiagonal_ ? StencilOperator::Kind::exact : StencilOperator::Kind::upwind);
    if (!lines_) build(stencil);
    lines_->factor(stencil, stencil.mass(cfl_));
    std::fill(between_.values.begin(), between_.values.end(), 0.0F);
    between_.add(lines_->rows().matrix.values.data(), between_.n, places_);
  }

  void apply(Vec residual, Vec correction) override {
    const SharedRows& rows = lines_->rows();
    lines_->system().gather(residual, perimeters_, b_);
    std::fill(x_.begin(), x_.end(), 0.0F);
    for (int sweep = 0; sweep < sweeps_; ++sweep) {
      if (sweep > 0) rows.fill_ghosts(x_);
      for (int n = 0; n < rows.lines(); ++n) {
        const int line = sweep % 2 == 0 ? n : rows.lines() - 1 - n;
        between_.residual(rows.line_starts[line], rows.line_starts[line + 1], b_, x_, x_);
        lines_->solve(rows.line_starts[line], rows.line_starts[line + 1], x_);
      }
    }
    lines_->system().scatter(x_, correction);
  }

  /// Takes the lines in the opposite order. Each passes its part of x on to b, and to the lines that it had read.
  void apply_transpose(Vec residual, Vec correction) override {
    const SharedRows& rows = lines_->rows();
    const int width = padded(rows.matrix.n);
    lines_->system().scatter_transposed(residual, x_);
    std::ranges::fill(b_, 0.0F);
    for (int sweep = sweeps_ - 1; sweep >= 0; --sweep) {
      for (int n = 0; n < rows.lines(); ++n) {
        const int line = sweep % 2 == 0 ? rows.lines() - 1 - n : n;
        const int first = rows.line_starts[line];
        const int last = rows.line_starts[line + 1];
        lines_->solve_transposed(first, last, x_);
        between_.subtract_transposed(first, last, x_, x_);
        for (int k = first * width; k < last * width; ++k) b_[k] += std::exchange(x_[k], 0.0F);
      }
      if (sweep > 0) rows.return_ghosts(x_);
    }
    lines_->system().gather_transposed(b_, perimeters_, correction);
  }

  std::string describe() const override {
    return fmt::format("line Gauss-Seidel: {} sweeps of block {}diagonal lines", sweeps_,
                       pentadiagonal_ ? "penta" : "tri");
  }

 private:
  void build(const StencilOperator& stencil) {
    const SharedRows& rows = lines_.emplace(stencil).rows();
    perimeters_ = stencil.perimeters();
    b_ = x_ = rows.make_vector();
    between_.n = rows.matrix.n;
    for (int row = 0; row < rows.rows(); ++row) {
      for (const int column : rows.matrix.row(row)) {
        const bool is_between = !lines_->within_line(row, column);
        places_.push_back(is_between ? static_cast<int>(between_.columns.size()) : -1);
        if (is_between) between_.columns.push_back(column);
      }
      between_.close_row();
    }
    between_.allocate();
  }

  int sweeps_ = 2;
  double cfl_ = 1e3;  ///< beyond which the sweeps themselves may diverge
  bool pentadiagonal_ = false;
  std::optional<LineFactors> lines_;
  BlockMatrix between_;      ///< the blocks that tie a line to others
  std::vector<int> places_;  ///< in `between_`, of each block of the whole matrix
  std::vector<float> perimeters_;
  CellVector b_, x_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_line_gauss_seidel_pc() { return std::make_unique<LineGaussSeidel>(); }

}  // namespace steadfast
