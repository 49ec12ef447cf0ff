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
class FasCycle : public Stepper {
 public:
  explicit FasCycle(const Site& site) : grids_(site.grids), top_(site.level), settings_(site.settings().multigrid) {
    const int count = std::min(settings_.levels, grids_.levels() - top_);
    for (int depth = 0; depth < count; ++depth) {
      const bool direct = depth > 0 && depth + 1 == count && settings_.coarsest == CoarsestSolver::direct;
      const std::string prefix = depth == 0 ? site.prefix : direct ? "coarsest_" : "coarse_";
      Problem& problem = grids_[top_ + depth];
      levels_.push_back({problem,
                         make_stepper(direct ? Methods::choose<method::Newton>() : settings_.smoother,
                                      {grids_, top_ + depth, prefix}),
                         direct ? 1 : settings_.steps, duplicate(problem.state), duplicate(problem.state),
                         duplicate(problem.state)});
    }
  }

  std::optional<Ending> take_steps(Driver& driver) override {
    Level& top = levels_.front();
    uniform_norm_ = driver.goal().uniform_norm;
    weight_ = 1;
    for (Level& level : levels_) level.is_warm = driver.goal().near_solution;
    top.problem.evaluate(top.problem.state, top.residual);
    double least_norm = norm_of(top.residual);
    int idle_cycles = 0;
    std::optional<Ending> failure;
    for (std::size_t depth = 1; depth < levels_.size(); ++depth)
      levels_[depth].problem.forcing = duplicate(levels_[depth].residual);
    const OwnedVec last_good = duplicate(top.problem.state);
    for (bool goes_on = driver.begin(least_norm); goes_on;) {
      check(VecCopy(top.problem.state, last_good));
      correct(0);
      failure = smooth(top);
      if (failure) {
        check(VecCopy(last_good, top.problem.state));
        break;
      }
      driver.extrapolate(top.problem.state, top.residual);
      const double norm = norm_of(top.residual);
      goes_on = driver.accept({norm, top.cfl});
      if (norm >= least_norm && ++idle_cycles < patience) continue;
      if (norm >= least_norm) weight_ *= weakening;
      least_norm = norm;
      idle_cycles = 0;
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
    Driver counter(level.problem, {.uniform_norm = uniform_norm_, .near_solution = std::exchange(level.is_warm, true)});
    std::optional<Ending> failure = counter.run(*level.smoother, {.most_steps = level.steps});
    level.cfl = counter.last().cfl;
    level.problem.evaluate(level.problem.state, level.residual);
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
    coarse.problem.residual.evaluate(coarse.problem.state, coarse.problem.forcing);
    check(VecAXPY(coarse.problem.forcing, -weight_, coarse.residual));
    transfer.prolong(coarse.problem.state, fine.correction, false);

    for (int visit = 0; visit < (settings_.cycle == CycleKind::w ? 2 : 1); ++visit) {
      if (smooth(coarse)) return;
      correct(depth + 1);
    }
    transfer.prolong(coarse.problem.state, fine.scratch, false);
    check(VecAXPY(fine.correction, -1, fine.scratch));
    // A coarse grid cannot resolve the sources of turbulence, so its corrections to those variables are dropped.
    for (int e = fine.problem.equations().flow_unknowns(); e < fine.problem.layout.unknowns; ++e)
      check(VecStrideScale(fine.correction, e, 0));
    limit_correction(fine.problem.residual, fine.problem.state, fine.correction);
    check(VecWAXPY(fine.scratch, -1, fine.correction, fine.problem.state));
    if (is_physical(fine.problem.residual, fine.scratch)) check(VecCopy(fine.scratch, fine.problem.state));
  }

  Hierarchy& grids_;
  int top_;
  MultigridSettings settings_;
  std::vector<Level> levels_;
  double uniform_norm_ = 0;
  double weight_ = 1;  ///< of the residual that drives the coarse grids
};

}  // namespace

std::unique_ptr<Stepper> method::Multigrid::make(const Site& site) { return std::make_unique<FasCycle>(site); }

}  // namespace steadfast
