#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <deque>

#include "core/collective.hpp"
#include "linear/blocks/shared_rows.hpp"
#include "linear/lines/line_system.hpp"
#include "linear/preconditioner.hpp"

namespace steadfast {
namespace {

/// A level of this many cells is factored completely, and one of three times as many is copied to every rank.
constexpr double coarsest_cells = 200;

/// The Jacobian of a closed domain is singular, and single precision needs this much of a time step to stay clear.
constexpr double closed_cfl = 1e5;

/// A V-cycle of aggregation multigrid on the first-order Jacobian. Each level joins 2x2 cells of the one above, and
/// after the coarse correction is smoothed by block ILU with the cells numbered along the lines that leave the wall.
class LineMultigrid : public Preconditioner {
 public:
  void read_options(const char* prefix) override {
    most_levels_ = int_option(prefix, "-pc_linemg_levels", most_levels_);
    fill_ = int_option(prefix, "-pc_linemg_fill", fill_);
    sweeps_ = int_option(prefix, "-pc_linemg_sweeps", sweeps_);
    cfl_ = real_option(prefix, "-pc_linemg_cfl", cfl_);
  }

  void set_up(Mat matrix) override {
    StencilOperator& stencil = StencilOperator::of(matrix, "linemg");
    stencil.evaluate(StencilOperator::Kind::upwind);
    if (!system_) build(stencil);
    system_->update(stencil, stencil.mass(stencil.residual().is_closed() ? std::min(cfl_, closed_cfl) : cfl_));
    for (std::size_t l = 0; l < levels_.size(); ++l) {
      Level& level = levels_[l];
      if (level.ilu) level.ilu->factor(level.rows.matrix);
      if (l + 1 == levels_.size()) break;
      Aggregation& next = aggregations_[l];
      const BlockMatrix& fine = level.rows.matrix;
      std::fill(next.coarse.matrix.values.begin(), next.coarse.matrix.values.end(), 0.0F);
      if (level.ilu) {
        next.coarse.matrix.add(fine.values.data(), next.places);
      } else {
        const std::vector<float> own(fine.values.begin(), fine.values.begin() + fine.columns.size() * fine.n * fine.n);
        next.coarse.matrix.add(gathered(level.rows.comm, own).data(), next.places);
      }
    }
  }

  void apply(Vec residual, Vec correction) override {
    system_->gather(residual, perimeters_, levels_[0].b);
    cycle(0);
    system_->scatter(levels_[0].x, correction);
  }

  std::string describe() const override {
    return fmt::format("aggregation multigrid on the first-order Jacobian: {} levels, {} x ILU({}) smoothing",
                       levels_.size(), sweeps_, fill_);
  }

 private:
  struct Level {
    const SharedRows& rows;
    std::optional<BlockIlu> ilu;  ///< none where the level only passes its rows to every rank
    CellVector b, x, r;
  };

  void build(const StencilOperator& stencil) {
    system_.emplace(stencil, stencil.layout().line_axis);
    perimeters_ = stencil.perimeters();
    const SharedRows* rows = &system_->shared();
    for (int depth = 1;;) {
      const int ranks = size_of(rows->comm);
      const double cells = reduced(rows->comm, rows->rows(), MPI_SUM);
      const int fewest_lines = static_cast<int>(reduced(rows->comm, rows->lines(), MPI_MIN));
      Level& level =
          levels_.emplace_back(Level{*rows, {}, rows->make_vector(), rows->make_vector(), rows->make_vector()});
      if (ranks > 1 && (cells <= 3 * coarsest_cells || fewest_lines < 2)) {
        rows = &aggregations_.emplace_back(replicate(*rows)).coarse;
        continue;
      }
      const bool exact = cells <= coarsest_cells;
      level.ilu.emplace(rows->matrix, exact ? BlockIlu::complete : fill_,
                        [&](int /*row*/, int column) { return column < rows->rows(); });
      level.ilu->keep_rest(rows->matrix);
      if (exact || depth++ == most_levels_) return;
      rows = &aggregations_.emplace_back(aggregate(*rows)).coarse;
    }
  }

  /// With A = LU + rest, a sweep is x = (LU)^-1 (b - rest x), and the rest has fewer blocks than A.
  static void smooth(Level& level) {
    level.rows.fill_ghosts(level.x);
    level.ilu->rest().residual(0, level.rows.rows(), level.b, level.x, level.r);
    level.ilu->solve(0, level.rows.rows(), level.r);
    std::swap(level.x, level.r);
  }

  template <int Width>
  void correct_from_below(std::size_t l) {
    Level& level = levels_[l];
    Level& next = levels_[l + 1];
    const std::vector<int>& parents = aggregations_[l].parents;
    std::fill(next.b.begin(), next.b.end(), 0.0F);
    for (std::size_t row = 0; row < parents.size(); ++row) {
      float* __restrict sum = &next.b[parents[row] * Width];
      const float* __restrict part = &level.b[row * Width];
      for (int e = 0; e < Width; ++e) sum[e] += part[e];
    }
    cycle(l + 1);
    for (std::size_t row = 0; row < parents.size(); ++row) {
      std::memcpy(&level.x[row * Width], &next.x[parents[row] * Width], Width * sizeof(float));
    }
  }

  void solve_on_every_rank(std::size_t l) {
    Level& level = levels_[l];
    Level& next = levels_[l + 1];
    const int width = padded(level.rows.matrix.n);
    const int count = level.rows.rows() * width;
    std::ranges::copy(gathered(level.rows.comm, CellVector(level.b.begin(), level.b.begin() + count)), next.b.begin());
    cycle(l + 1);
    std::copy_n(next.x.begin() + level.rows.first_number * width, count, level.x.begin());
  }

  void cycle(std::size_t l) {
    Level& level = levels_[l];
    if (!level.ilu) return solve_on_every_rank(l);
    if (l + 1 == levels_.size()) {
      std::fill(level.x.begin(), level.x.end(), 0.0F);
    } else {
      with_block_size(level.rows.matrix.n, [&]<int N>() { correct_from_below<padded(N)>(l); });
    }
    for (int sweep = 0; sweep < sweeps_; ++sweep) smooth(level);
  }

  int most_levels_ = 30;
  int fill_ = 1;
  int sweeps_ = 1;
  double cfl_ = 1e30;
  std::optional<LineSystem> system_;
  std::vector<float> perimeters_;
  std::deque<Aggregation> aggregations_;
  std::deque<Level> levels_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_line_multigrid() { return std::make_unique<LineMultigrid>(); }

}  // namespace steadfast
