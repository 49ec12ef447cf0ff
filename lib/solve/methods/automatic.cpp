#include "core/petsc_options.hpp"
#include "solve/implicit/steppers.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

/// The cheap linear solver has stalled once this many of its solves have ended above this relative residual.
constexpr int most_poor_solves = 2;
constexpr double poor_solve = 0.3;

/// Below this many cells, memory is no concern.
constexpr int small_grid = 50000;
/// From this many cells on, the Krylov vectors are a run's largest use of memory, and few are kept at first.
constexpr int large_grid = 200000;

/// Where columns of thin cells cross the stream, as at a step, a second sweep of the smoother halves the iterations. On
/// a finer grid than this it does not pay.
constexpr int most_cells_for_two_sweeps = 100000;

/// Flexible GMRES keeps twice the vectors, and for that applies the preconditioner once less in each solve.
LinearPlan cheap_solver(const Site& site) {
  const double cells = site.problem().layout.cell_count();
  const bool is_flexible = cells < small_grid && !has_any_option(site.prefix, "-ksp_pc_side -ksp_norm_type");
  LinearPlan plan{.ksp = is_flexible ? KSPFGMRES : KSPGMRES, .first_restart = cells >= large_grid ? 6 : 0};
  if (cells < most_cells_for_two_sweeps && !has_users_solver(site.prefix))
    plan.after_long_solve = {{"pc_linemg_sweeps", "2"}};
  return plan;
}

/// Newton-Krylov with the cheapest linear solver that serves most flows, and a stronger one where that stalls.
class SafeguardedNewton : public Stepper {
 public:
  explicit SafeguardedNewton(const Site& site)
      : site_(site), stepper_(make(cheap_solver(site))), may_change_(!has_users_solver(site.prefix)) {}

  std::optional<Ending> take_steps(Driver& driver) override {
    int poor_solves = 0;
    Stage stage;
    stage.is_finished = [&](const Step& step) {
      const bool is_poor = step.linear_iterations >= LinearPlan{}.most_iterations && step.linear_ratio > poor_solve;
      return may_change_ && is_poor && ++poor_solves == most_poor_solves;
    };
    std::optional<Ending> failure = driver.run(*stepper_, stage);
    if (failure || driver.is_over() || poor_solves < most_poor_solves) return failure;

    if (site_.level == 0) driver.note("the linear solver stalls, so a stronger one takes over");
    may_change_ = false;
    stepper_ = make({.ksp = KSPFGMRES,
                     .most_iterations = 120,
                     .options = {{"pc_linemg_fill", "2"}, {"pc_linemg_halved", "false"}},
                     .may_round = false});
    return driver.run(*stepper_, stage);
  }

 private:
  std::unique_ptr<Stepper> make(const LinearPlan& linear) const {
    return make_implicit_stepper(
        site_.problem(),
        {.control = make_continuation(site_.settings().newton_krylov.cfl), .linear = linear, .prefix = site_.prefix});
  }

  Site site_;
  std::unique_ptr<Stepper> stepper_;
  bool may_change_;
};

}  // namespace

std::unique_ptr<Stepper> method::Automatic::make(const Site& site) {
  if (site.time().step)
    return make_time_stepper(site.problem(), site.time(), cheap_solver(site), FirstOrderStep::solved);
  return std::make_unique<SafeguardedNewton>(site);
}

}  // namespace steadfast
