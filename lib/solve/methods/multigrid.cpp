#include <algorithm>

#include "discrete/state/admissible.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

/// The coarse grids' corrections are weakened when so many cycles bring no new least residual.
constexpr int patience = 30;
constexpr double weakening = 0.6;

/// Brandt's full approximation storage, as Riggins uses it (1988, equations 66 to 70). The cycle is not PETSc's
/// SNESFAS, which adds a linear interpolation unchecked: ours goes through the boundary conditions and is limited.
class Multigrid : public Stepper {
 public:
  explicit Multigrid(const Site& site) : grids_(site.grids), top_(site.level), settings_(site.settings().multigrid) {
    const int count = std::min(settings_.levels, grids_.levels() - top_);
    for (int depth = 0; depth < count; ++depth) {
      const bool direct = depth > 0 && depth + 1 == count && settings_.coarsest == CoarsestSolver::direct;
      const std::string prefix = depth == 0 ? site.prefix : direct ? "coarsest_" : "coarse_";
      Problem& problem = grids_[top_ + depth];
      levels_.push_back(
          {problem, entry_of(direct ? Method::newton : settings_.smoother).make({grids_, top_ + depth, prefix}),
           direct ? 1 : settings_.steps, duplicate(problem.state), duplicate(problem.state), duplicate(problem.state)});
    }
  }

  std::optional<Ending> run(const Supervisor& supervisor) override {
    Level& top = levels_.front();
    start_norm_ = supervisor.start_norm;
    weight_ = 1;
    for (Level& level : levels_) level.is_warm = supervisor.near_solution;
    top.problem.residual(top.problem.state, top.residual);
    Step step{.norm = norm_of(top.residual)};
    Step least = step;
    std::optional<Ending> failure;
    for (std::size_t depth = 1; depth < levels_.size(); ++depth)
      levels_[depth].problem.forcing = duplicate(levels_[depth].residual);
    while (!failure && supervisor.proceed(step)) {
      correct(0);
      failure = smooth(top);
      if (supervisor.amend) supervisor.amend(top.problem.state, top.residual);
      step = {step.iteration + 1, norm_of(top.residual), top.cfl};
      if (step.norm < least.norm) least = step;
      if (step.iteration - least.iteration < patience) continue;
      weight_ *= weakening;
      least = step;
    }
    for (Level& level : levels_) level.problem.forcing = {};
    return failure;
  }

 private:
  struct Level {
    Problem& problem;
    std::unique_ptr<Stepper> smoother;
    int steps;
    OwnedVec residual;
    OwnedVec correction;
    OwnedVec scratch;
    bool is_warm = false;
    double cfl = 0;
  };

  /// Leaves the level's residual up to date.
  std::optional<Ending> smooth(Level& level) const {
    Supervisor counter{.start_norm = start_norm_, .near_solution = std::exchange(level.is_warm, true)};
    counter.proceed = [&](const Step& step) {
      level.cfl = step.cfl;
      return step.iteration < level.steps;
    };
    std::optional<Ending> failure = level.smoother->run(counter);
    level.problem.residual(level.problem.state, level.residual);
    return failure;
  }

  /// Corrects a level, whose residual is up to date, from the coarser ones.
  void correct(std::size_t depth) {
    if (depth + 1 == levels_.size()) return;
    Level& fine = levels_[depth];
    Level& coarse = levels_[depth + 1];
    const Transfer& transfer = grids_.below(top_ + static_cast<int>(depth));
    transfer.restrict_state(fine.problem.state, coarse.problem.state);
    transfer.restrict_residual(fine.residual, coarse.residual);
    coarse.problem.grid.residual(coarse.problem.state, coarse.problem.forcing);
    check(VecAXPY(coarse.problem.forcing, -weight_, coarse.residual));
    transfer.prolong(fine.correction, false);

    for (int visit = 0; visit < (settings_.cycle == CycleKind::w ? 2 : 1); ++visit) {
      if (smooth(coarse)) return;
      correct(depth + 1);
    }
    coarse.problem.grid.load(coarse.problem.state);
    transfer.prolong(fine.scratch, false);
    check(VecAXPY(fine.correction, -1, fine.scratch));
    // A coarse grid cannot resolve the sources of turbulence, so its correction to that variable is dropped.
    if (fine.problem.grid.context().turbulent)
      check(VecStrideScale(fine.correction, fine.problem.grid.unknowns() - 1, 0));
    limit_correction(fine.problem.grid, fine.problem.state, fine.correction);
    check(VecWAXPY(fine.scratch, -1, fine.correction, fine.problem.state));
    if (is_physical(fine.problem.grid, fine.scratch)) check(VecCopy(fine.scratch, fine.problem.state));
  }

  Hierarchy& grids_;
  int top_;
  MultigridSettings settings_;
  std::vector<Level> levels_;
  double start_norm_ = 0;
  double weight_ = 1;  ///< of the residual that drives the coarse grids
};

}  // namespace

std::unique_ptr<Stepper> make_multigrid(const Site& site) { return std::make_unique<Multigrid>(site); }

}  // namespace steadfast
