#include <fmt/core.h>

#include <deque>

#include "core/gather.hpp"
#include "core/tune.hpp"
#include "linear/aggregation.hpp"
#include "linear/line_system.hpp"
#include "linear/preconditioner.hpp"

namespace steadfast {
namespace {

class LineMultigrid : public Preconditioner {
 public:
  void read_options(const char* prefix) override {
    most_levels_ = int_option(prefix, "-pc_linemg_levels", most_levels_);
    fill_ = int_option(prefix, "-pc_linemg_fill", fill_);
    visits_ = int_option(prefix, "-pc_linemg_visits", visits_);
    cfl_ = real_option(prefix, "-pc_linemg_cfl", cfl_);
  }

  void set_up(Mat matrix) override {
    StencilOperator& stencil = StencilOperator::of(matrix, "linemg");
    stencil.evaluate(StencilOperator::Kind::upwind);
    if (!system_) build(stencil);
    system_->update(stencil, stencil.mass(cfl_));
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
    cycle(0, false);
    system_->scatter(levels_[0].x, correction);
  }

  std::string describe() const override {
    return fmt::format("aggregation multigrid on the first-order Jacobian: {} levels, ILU({}) smoothing, {} visits",
                       levels_.size(), fill_, visits_);
  }

 private:
  struct Level {
    const SharedRows& rows;
    std::optional<BlockIlu> ilu;  ///< none where the level only passes its rows to every rank
    CellVector b, x, r;
  };

  void build(const StencilOperator& stencil) {
    system_.emplace(stencil, tune("flip", 0) ? 1 - stencil.grid().line_axis() : stencil.grid().line_axis());
    perimeters_ = perimeters_of(stencil.grid());
    const SharedRows* rows = &system_->shared();
    for (int depth = 1;;) {
      const int ranks = size_of(rows->comm);
      const double cells = reduced(rows->comm, rows->rows(), MPI_SUM);
      const int fewest_lines = static_cast<int>(reduced(rows->comm, rows->lines(), MPI_MIN));
      Level& level =
          levels_.emplace_back(Level{*rows, {}, rows->make_vector(), rows->make_vector(), rows->make_vector()});
      if (ranks > 1 && (cells <= 600 || fewest_lines < 2)) {
        rows = &aggregations_.emplace_back(replicate(*rows)).coarse;
        continue;
      }
      const bool exact = cells <= tune("coarsest", 200);
      level.ilu.emplace(rows->matrix,
                        exact       ? BlockIlu::complete
                        : depth > 1 ? (int)tune("cfill", fill_)
                                    : fill_,
                        [&](int /*row*/, int column) { return column < rows->rows(); });
      if (exact || depth++ == most_levels_) return;
      rows = &aggregations_.emplace_back(aggregate(*rows, tune("across", 2), tune("along", 2))).coarse;
    }
  }

  void find_residual(Level& level) {
    level.rows.fill_ghosts(level.x);
    level.rows.matrix.residual(0, level.rows.rows(), level.b, level.x, level.r);
  }

  void smooth(Level& level, bool has_guess, float damping) {
    if (!has_guess) {
      level.x = level.b;
      level.ilu->solve(0, level.rows.rows(), level.x);
      return;
    }
    find_residual(level);
    level.ilu->solve(0, level.rows.rows(), level.r);
    for (std::size_t k = 0; k < level.x.size(); ++k) level.x[k] += damping * level.r[k];
  }

  void cycle(std::size_t l, bool has_guess) {
    static const int pre = tune("pre", 0), post = tune("post", 1), cpre = tune("cpre", 0), cpost = tune("cpost", 1);
    static const float omega = tune("omega", 1), damp = tune("damp", 1);
    Level& level = levels_[l];
    const int width = padded(level.rows.matrix.n);
    if (l + 1 == levels_.size()) {
      for (int s = 0; s < (l == 0 ? post : 1); ++s) smooth(level, has_guess || s > 0, 1);
      return;
    }
    Level& next = levels_[l + 1];
    if (!level.ilu) {
      const std::vector<float> all =
          gathered(level.rows.comm, std::vector<float>(level.b.begin(), level.b.begin() + level.rows.rows() * width));
      std::copy(all.begin(), all.end(), next.b.begin());
      cycle(l + 1, has_guess);
      std::copy_n(next.x.begin() + level.rows.first_number * width, level.rows.rows() * width, level.x.begin());
      return;
    }
    for (int s = 0; s < (l == 0 ? pre : cpre); ++s) {
      smooth(level, has_guess, damp);
      has_guess = true;
    }
    if (has_guess)
      find_residual(level);
    else
      std::fill(level.x.begin(), level.x.end(), 0.0F);
    const CellVector& r = has_guess ? level.r : level.b;
    const std::vector<int>& parents = aggregations_[l].parents;
    std::fill(next.b.begin(), next.b.end(), 0.0F);
    for (std::size_t row = 0; row < parents.size(); ++row) {
      for (int e = 0; e < width; ++e) next.b[parents[row] * width + e] += r[row * width + e];
    }
    for (int visit = 0; visit < visits_; ++visit) cycle(l + 1, visit > 0);
    for (std::size_t row = 0; row < parents.size(); ++row) {
      for (int e = 0; e < width; ++e) level.x[row * width + e] += omega * next.x[parents[row] * width + e];
    }
    for (int s = 0; s < (l == 0 ? post : cpost); ++s) smooth(level, true, damp);
  }

  int most_levels_ = 30;
  int fill_ = 1;
  int visits_ = 1;
  double cfl_ = 1e30;
  std::optional<LineSystem> system_;
  std::vector<float> perimeters_;
  std::deque<Aggregation> aggregations_;
  std::deque<Level> levels_;
};

}  // namespace

std::unique_ptr<Preconditioner> make_line_multigrid() { return std::make_unique<LineMultigrid>(); }

}  // namespace steadfast
