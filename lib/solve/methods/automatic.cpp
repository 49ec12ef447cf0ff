#include "linear/preconditioner.hpp"
#include "solve/control/relay.hpp"
#include "solve/implicit/continuation.hpp"
#include "solve/implicit/homotopy.hpp"
#include "solve/implicit/implicit_stepper.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

/// The cheap linear solver has stalled once this many of its solves have ended above this relative residual.
constexpr int most_poor_solves = 2;
constexpr double poor_solve = 0.3;

/// From this many cells on, the Krylov vectors are a run's largest use of memory, and fewer are kept.
constexpr int large_grid = 200000;

LinearPlan cheap_solver(const Discretization& grid) {
  const Extent cells = grid.partition().cells();
  LinearPlan plan;
  if (cells.ni * cells.nj >= large_grid) plan.options = {{"ksp_gmres_restart", "20"}};
  return plan;
}

/// Newton-Krylov with the cheapest linear solver that serves most flows, and a stronger one where that stalls.
class Automatic : public Stepper {
 public:
  explicit Automatic(const Site& site) : site_(site), stepper_(make(cheap_solver(site.problem().grid))) {
    for (const char* option : {"-ksp_type", "-pc_type", "-ksp_max_it", "-ksp_rtol", "-snes_type"}) {
      may_change_ = may_change_ && !has_option(site.prefix.c_str(), option);
    }
  }

  std::optional<Ending> run(const Supervisor& supervisor) override {
    Relay relay(supervisor);
    int poor_solves = 0;
    std::optional<Ending> failure = relay.run(*stepper_, [&](Step& step) {
      if (step.linear_iterations >= LinearPlan{}.most_iterations && step.linear_ratio > poor_solve) ++poor_solves;
      return !may_change_ || poor_solves < most_poor_solves;
    });
    if (failure || relay.is_over()) return failure;

    if (site_.level == 0) supervisor.note("the linear solver stalls, so a stronger one takes over");
    may_change_ = false;
    stepper_ = make({.ksp = KSPFGMRES, .most_iterations = 120, .options = {{"pc_linemg_fill", "2"}}});
    return relay.run(*stepper_);
  }

 private:
  std::unique_ptr<Stepper> make(const LinearPlan& linear) const {
    ImplicitPlan plan{.control = std::make_unique<Continuation>(site_.settings().newton_krylov.cfl)};
    plan.linear = linear;
    plan.prefix = site_.prefix;
    return std::make_unique<ImplicitStepper>(site_.problem(), std::move(plan));
  }

  Site site_;
  std::unique_ptr<Stepper> stepper_;
  bool may_change_ = true;
};

}  // namespace

std::unique_ptr<Stepper> make_automatic(const Site& site) {
  return eased(site.problem(), std::make_unique<Automatic>(site));
}

}  // namespace steadfast
