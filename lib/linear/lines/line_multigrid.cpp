#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <deque>
#include <numeric>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "linear/lines/line_system.hpp"
#include "linear/preconditioner.hpp"

namespace steadfast {
namespace {

/// A level of this many cells is factored completely, and one of three times as many is copied to every rank.
constexpr double coarsest_cells = 200;

/// The Jacobian of a closed domain is singular, and single precision needs this much of a time step to stay clear.
constexpr double closed_cfl = 1e5;

/// The coarse levels leave out a model that solves for a logarithm. Its equations, summed over aggregates, make their
/// factors so unstable that single precision leaves hardly a correct digit.
int coarse_unknowns(const FlowEquations& equations) {
  const bool has_logarithm = std::ranges::any_of(equations.model()->variables, &TurbulenceVariable::is_logarithmic);
  return has_logarithm ? equations.flow_unknowns() : equations.unknowns();
}

/// An overlap may add this share to a rank's cells, and so many cells besides as take about as long as the messages of
/// a cycle.
constexpr double largest_overlap = 0.06, free_overlap = 3000;

/// Four layers make up for one cut between ranks. What the flow carries across many cuts needs more.
int affordable_overlap(const SharedRows& rows) {
  const double wanted = std::clamp(3 * std::log2(size_of(rows.comm)), 4.0, 12.0);
  const double layers = (largest_overlap * rows.rows() + free_overlap) / static_cast<double>(rows.ghosts.size() + 1);
  return static_cast<int>(reduced(rows.comm, std::min(layers, wanted), MPI_MIN));
}

/// A V-cycle of aggregation multigrid on the first-order Jacobian. Each level joins 2x2 cells of the one above, and
/// after the coarse correction is smoothed by block ILU with the cells numbered along the lines that leave the wall.
/// Between ranks the smoother is restricted additive Schwarz (Cai and Sarkis, SIAM J. Sci. Comput. 21, 1999).
class LineMultigrid : public Preconditioner {
 public:
  void read_options(const std::string& prefix) override {
    most_levels_ = int_option(prefix, "-pc_linemg_levels", most_levels_);
    fill_ = int_option(prefix, "-pc_linemg_fill", fill_);
    overlap_ = int_option(prefix, "-pc_linemg_overlap", overlap_);
    sweeps_ = static_cast<int>(std::ceil(positive_option(prefix, "-pc_linemg_sweeps", sweeps_)));
    cfl_ = positive_option(prefix, "-pc_linemg_cfl", cfl_);
    is_halved_ = flag_option(prefix, "-pc_linemg_halved", is_halved_);
    sharpening_ = real_option(prefix, "-pc_linemg_sharpening", fill_ == 1 ? sharpening_ : 0);
    if (!(sharpening_ >= 0 && sharpening_ <= 1))
      throw InputError("{} must be from 0 to 1", prefixed(prefix, "-pc_linemg_sharpening"));
  }

  void set_up(Mat matrix) override {
    StencilOperator& stencil = StencilOperator::of(matrix, "linemg");
    stencil.evaluate(StencilOperator::Kind::upwind, sharpening_);
    if (!system_) build(stencil);
    system_->update(stencil, stencil.mass(stencil.residual().is_closed() ? std::min(cfl_, closed_cfl) : cfl_));
    for (std::size_t l = 0; l < levels_.size(); ++l) {
      Level& level = levels_[l];
      if (level.ilu) {
        level.rows.fill_overlap();
        level.ilu->factor(level.rows.matrix);
      }
      if (l + 1 == levels_.size()) break;
      Aggregation& next = aggregations_[l];
      const BlockMatrix& fine = level.rows.matrix;
      std::fill(next.coarse.matrix.values.begin(), next.coarse.matrix.values.end(), 0.0F);
      if (level.ilu) {
        next.coarse.matrix.add(fine.values.data(), fine.n, next.places);
      } else {
        const std::vector<float> own(fine.values.begin(), fine.values.begin() + fine.columns.size() * fine.n * fine.n);
        next.coarse.matrix.add(gathered(level.rows.comm, own).data(), fine.n, next.places);
      }
    }
  }

  void apply(Vec residual, Vec correction) override {
    system_->gather(residual, perimeters_, levels_[0].b);
    cycle(0);
    system_->scatter(levels_[0].x, correction);
  }

  void apply_transpose(Vec residual, Vec correction) override {
    system_->scatter_transposed(residual, levels_[0].b);
    transposed_cycle(0);
    system_->gather_transposed(levels_[0].x, perimeters_, correction);
  }

  std::string describe() const override {
    return fmt::format("aggregation multigrid on the first-order Jacobian: {} levels, {} x ILU({}) smoothing",
                       levels_.size(), sweeps_, fill_);
  }

 private:
  struct Level {
    SharedRows& rows;
    std::optional<BlockIlu> ilu;  ///< none where the level only passes its rows to every rank
    CellVector b, x, r;
  };

  void build(const StencilOperator& stencil) {
    system_.emplace(stencil);
    perimeters_ = stencil.perimeters();
    SharedRows* rows = &system_->shared();
    double finer_cells = 0;
    for (int depth = 1;;) {
      const int ranks = size_of(rows->comm);
      const double cells = reduced(rows->comm, rows->rows(), MPI_SUM);
      const int fewest_lines = static_cast<int>(reduced(rows->comm, rows->lines(), MPI_MIN));
      const bool is_replicated = ranks > 1 && (cells <= 3 * coarsest_cells || fewest_lines < 2);
      if (!is_replicated) rows->add_overlap(overlap_ >= 0 ? overlap_ : affordable_overlap(*rows));
      Level& level =
          levels_.emplace_back(Level{*rows, {}, rows->make_vector(), rows->make_vector(), rows->make_vector()});
      if (is_replicated) {
        rows = &aggregations_.emplace_back(replicate(*rows)).coarse;
        continue;
      }
      const bool exact = cells <= coarsest_cells;
      level.ilu = smoother_of(*rows, exact ? BlockIlu::complete : fill_);
      // Lines of one cell that are not side by side cannot be joined any further.
      if (exact || depth++ == most_levels_ || cells == std::exchange(finer_cells, cells)) return;
      rows = &aggregations_.emplace_back(aggregate(*rows, coarse_unknowns(stencil.residual().equations()))).coarse;
    }
  }

  /// The rows of the overlap take the turns that they would have on one rank.
  BlockIlu smoother_of(const SharedRows& rows, int fill) const {
    const auto planned_for = [&](const BlockMatrix& pattern) {
      BlockIlu ilu(
          pattern, fill, [&](int /*row*/, int column) { return column < pattern.rows(); }, is_halved_);
      ilu.keep_rest(pattern);
      return ilu;
    };
    if (!rows.has_overlap) return planned_for(rows.matrix);
    std::vector<int> order(rows.matrix.rows());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](int row) { return rows.global_number(row); });
    BlockIlu ilu = planned_for(rows.matrix.permuted(order));
    ilu.renumber(order);
    return ilu;
  }

  /// With A = LU + rest, a sweep is x = (LU)^-1 (b - rest x), and the rest has fewer blocks than A.
  static void smooth(Level& level) {
    level.rows.fill_ghosts(level.x);
    level.ilu->sweep(level.b, level.x, level.r);
    std::swap(level.x, level.r);
  }

  /// Sums a vector of level l over each aggregate, into the right-hand side of the next level.
  void restrict_from(std::size_t l, const CellVector& fine) {
    CellVector& coarse = levels_[l + 1].b;
    const std::vector<int>& parents = aggregations_[l].parents;
    std::ranges::fill(coarse, 0.0F);
    const int fine_width = padded(levels_[l].rows.matrix.n);
    with_block_size(levels_[l + 1].rows.matrix.n, [&]<int N>() {
      // The rows of a line join in pairs, and one sum for both halves the waits for memory.
      for (std::size_t row = 0; row < parents.size();) {
        float* __restrict sum = &coarse[parents[row] * padded(N)];
        const float* __restrict first = &fine[row * fine_width];
        const bool is_pair = row + 1 < parents.size() && parents[row + 1] == parents[row];
        if (is_pair) {
          for (int e = 0; e < padded(N); ++e) sum[e] += first[e] + first[fine_width + e];
        } else {
          for (int e = 0; e < padded(N); ++e) sum[e] += first[e];
        }
        row += is_pair ? 2 : 1;
      }
    });
  }

  /// Gives each cell of level l the solution of its aggregate.
  void prolong_to(std::size_t l, CellVector& fine) {
    const CellVector& coarse = levels_[l + 1].x;
    const std::vector<int>& parents = aggregations_[l].parents;
    const int fine_size = levels_[l].rows.matrix.n;
    const int fine_width = padded(fine_size);
    with_block_size(levels_[l + 1].rows.matrix.n, [&]<int N>() {
      if (N < fine_size) std::ranges::fill(fine, 0.0F);
      for (std::size_t row = 0; row < parents.size(); ++row)
        std::memcpy(&fine[row * fine_width], &coarse[parents[row] * padded(N)], N * sizeof(float));
    });
  }

  void solve_on_every_rank(std::size_t l, void (LineMultigrid::*solve)(std::size_t)) {
    Level& level = levels_[l];
    Level& next = levels_[l + 1];
    const int width = padded(level.rows.matrix.n);
    const int count = level.rows.rows() * width;
    std::ranges::copy(gathered(level.rows.comm, CellVector(level.b.begin(), level.b.begin() + count)), next.b.begin());
    (this->*solve)(l + 1);
    std::copy_n(next.x.begin() + level.rows.first_number * width, count, level.x.begin());
  }

  /// From a level's b to its x.
  void cycle(std::size_t l) {
    Level& level = levels_[l];
    if (!level.ilu) return solve_on_every_rank(l, &LineMultigrid::cycle);
    if (l + 1 == levels_.size()) {
      std::ranges::fill(level.x, 0.0F);
    } else {
      restrict_from(l, level.b);
      cycle(l + 1);
      prolong_to(l, level.x);
    }
    if (level.rows.has_overlap) level.rows.fill_ghosts(level.b);
    for (int sweep = 0; sweep < sweeps_; ++sweep) smooth(level);
  }

  /// The sweeps now come first. Each leaves in b what remains to be solved.
  void transposed_cycle(std::size_t l) {
    Level& level = levels_[l];
    if (!level.ilu) return solve_on_every_rank(l, &LineMultigrid::transposed_cycle);
    const auto add_to_x = [&](const CellVector& part) {
      std::ranges::transform(level.x, part, level.x.begin(), std::plus());
    };
    std::ranges::fill(level.x, 0.0F);
    for (int sweep = 0; sweep < sweeps_; ++sweep) {
      std::swap(level.b, level.r);
      level.ilu->solve_transposed(0, level.rows.matrix.rows(), level.r);
      add_to_x(level.r);
      std::ranges::fill(level.b, 0.0F);
      level.ilu->rest().subtract_transposed(0, level.rows.matrix.rows(), level.r, level.b);
      level.rows.return_ghosts(level.b);
    }
    level.rows.return_ghosts(level.x);
    if (l + 1 == levels_.size()) return;
    restrict_from(l, level.b);
    transposed_cycle(l + 1);
    prolong_to(l, level.r);
    add_to_x(level.r);
  }

  int most_levels_ = 30;
  int fill_ = 1;
  int sweeps_ = 1;
  int overlap_ = -1;  ///< in layers of cells; negative for what each level can afford
  double cfl_ = 1e30;
  bool is_halved_ = true;
  double sharpening_ = 1;  ///< only ILU(1) has proved stable with it
  std::optional<LineSystem> system_;
  std::vector<float> perimeters_;
  std::deque<Aggregation> aggregations_;
  std::deque<Level> levels_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_line_multigrid() { return std::make_unique<LineMultigrid>(); }

}  // namespace steadfast
