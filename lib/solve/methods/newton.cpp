#include <algorithm>

#include "core/petsc_options.hpp"
#include "solve/implicit/direct_solver.hpp"
#include "solve/implicit/steppers.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

/// From a state near the solution, factors made at a small CFL number would be out of date at once.
constexpr double warm_cfl = 1e4;

/// With such a preconditioner an iteration gains much, so the linear solves are tighter than Newton-Krylov's.
constexpr double loosest_tolerance = 1e-2;
constexpr double tightest_tolerance = 1e-8;

constexpr double infinite_cfl = 1e12;

/// Continuation, with the factors of a complete LU kept for later steps. Under a Krylov method they precondition
/// the new Jacobian; without one this is the chord method, as Riggins has it.
class FactorReuse : public StepControl {
 public:
  explicit FactorReuse(const NewtonSettings& settings)
      : settings_(settings), continuation_(make_continuation(settings.cfl)) {}

  StepOrder first(const Goal& goal, double norm) override {
    StepOrder order = continuation_->first(goal, norm);
    if (goal.near_solution && !settings_.cfl) order.cfl = std::max(order.cfl, warm_cfl);
    order.linear_tolerance = loosest_tolerance;
    order.refresh = !keep_ || !goal.near_solution;
    return order;
  }

  std::optional<StepOrder> next(const Goal& goal, const StepOrder& last, const StepResult& result) override {
    if (result.refresh_cost == 0) return continuation_->next(goal, last, result);
    if (last.refresh) {
      age_ = 0;
      spent_ = result.refresh_cost;
      gained_ = 0;
    }
    const bool failed = result.linear_ratio ? result.linear_solve_failed() : result.length < 1;
    const bool pay = still_pay(goal, last, result);
    keep_ = !failed && (settings_.reuse ? age_ < *settings_.reuse : pay);
    ++age_;

    // Where old factors failed, the time step is not to blame.
    std::optional<StepOrder> order = failed && !last.refresh ? last : continuation_->next(goal, last, result);
    if (!order) return order;
    order->refresh = !keep_;
    if (order->cfl > last.cfl)
      order->cfl =
          std::clamp(last.cfl * result.norm_before / result.norm, order->cfl, std::max(order->cfl, infinite_cfl));
    if (keep_ && result.is_chord()) order->cfl = last.cfl;
    // Eisenstat and Walker's second choice, which keeps the convergence quadratic.
    order->linear_tolerance = std::min(
        loosest_tolerance,
        std::max({square(result.norm / result.norm_before), tightest_tolerance, 0.01 * goal.final_norm / result.norm}));
    return order;
  }

 private:
  /// Factors pay while the last step bought its fall in the residual more cheaply than they have on average, their
  /// making included; and whenever finishing with them would cost less than new ones.
  bool still_pay(const Goal& goal, const StepOrder& last, const StepResult& result) {
    const double fall = result.linear_ratio.value_or(result.norm / result.norm_before);
    const double gain = -std::log(std::max(fall, square(last.linear_tolerance)));
    const double work = std::max(result.linear_iterations, 1);
    spent_ += work;
    gained_ += gain;
    if (!(gain > 0)) return false;
    const double price = work / gain;
    if (price * std::log(result.norm / goal.final_norm) < result.refresh_cost) return true;
    // A chord step keeps the time step of its factors, so its price says nothing of what a longer one would gain.
    return !result.is_chord() && price * gained_ <= spent_;
  }

  NewtonSettings settings_;
  std::unique_ptr<StepControl> continuation_;
  bool keep_ = false;  ///< the factors, for the next step, which may be another run's
  int age_ = 0;        ///< steps since they were made
  double spent_ = 0;   ///< on them so far, in Krylov iterations
  double gained_ = 0;  ///< the logarithm of the fall in the residual that they have bought
};

}  // namespace

/// With new factors in double precision, the first iteration of FGMRES is the direct solve and no second follows.
std::unique_ptr<Stepper> method::Newton::make(const Site& site) {
  ImplicitPlan plan{.control = std::make_unique<FactorReuse>(site.settings().newton), .prefix = site.prefix};
  plan.linear.ksp = KSPFGMRES;
  plan.linear.pc = direct_solver_for(site.problem()) == DirectSolver::band ? "bandlu" : PCLU;
  if (site.settings().newton.lu == DirectSolver::automatic && !has_option(site.prefix, "-pc_type"))
    plan.linear.options = {{"pc_bandlu_single", "true"}};
  return make_implicit_stepper(site.problem(), std::move(plan));
}

}  // namespace steadfast
