#include <fmt/format.h>
#include <petscts.h>

#include "core/petsc_options.hpp"
#include "discrete/state/admissible.hpp"
#include "linear/callback.hpp"
#include "linear/solver_dm.hpp"
#include "solve/control/petsc_refusals.hpp"
#include "solve/explicit/residual_smoothing.hpp"
#include "solve/explicit/stable_time_steps.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

constexpr const char* four_stages = "jameson4";

/// An impulsive start can need shorter steps than the flow that follows, so a failed step is tried again at half the
/// CFL number. That would only hide a CFL number beyond the limit of stability, which the default keeps clear of.
constexpr int most_retries = 30;
constexpr double limit_over_default = 1.15;
constexpr double failing_growth = 30;  ///< of the norm, over the last one and the uniform state's
constexpr double cfl_recovery = 1.01;

/// A start that those retries cannot save is made once more, at this share of the CFL number, which recovers slowly.
constexpr double gentle_share = 0.25;
constexpr double gentle_recovery = 1.001;

void register_four_stages() {
  static const PetscErrorCode code = [] {
    constexpr std::array<PetscReal, 16> a{0, 0, 0, 0, 1.0 / 4, 0, 0, 0, 0, 1.0 / 3, 0, 0, 0, 0, 1.0 / 2, 0};
    constexpr std::array<PetscReal, 4> b{0, 0, 0, 1};
    return TSRKRegister(four_stages, 2, 4, a.data(), b.data(), nullptr, nullptr, 0, nullptr);
  }();
  check(code);
}

/// An inviscid upwind flux has nothing to freeze, and the turbulence model needs its viscous terms at every stage.
bool freezes(const Problem& problem) {
  const Model model = problem.equations().model();
  return problem.settings.runge_kutta.freeze &&
         (model->viscous ? !model->turbulent() : !problem.equations().scheme().flux->upwind);
}

/// Marches dQ/dt = -R/V in local time steps, by the stages 1/4, 1/3, 1/2, 1 of Jameson, Schmidt and Turkel. The step
/// of its TS is the CFL number. The settings are the case's [runge-kutta].
class RungeKuttaStepper : public Stepper {
 public:
  RungeKuttaStepper(Problem& problem, const std::string& prefix)
      : problem_(problem),
        dm_(problem.residual),
        steps_(problem),
        residual_(problem.layout.make_vector()),
        last_valid_(duplicate(residual_)) {
    const Layout& layout = problem.layout;
    const RungeKuttaSettings& settings = problem.settings.runge_kutta;
    for (const Patch& patch : layout.patches) {
      if (settings.smoothing > 0) smoothing_.emplace_back(patch, layout.unknowns, settings.smoothing);
    }
    if (freezes(problem)) frozen_ = duplicate(residual_);

    const auto after_step = [](TS ts) {
      return guarded([&] { owner_of<RungeKuttaStepper>(TSGetApplicationContext, ts).finish_step(); });
    };
    register_four_stages();
    check(TSCreate(layout.comm, ts_.out()));
    if (!prefix.empty()) check(TSSetOptionsPrefix(ts_, prefix.c_str()));
    require_ts_type(prefix, "euler pseudo rk ssp", "runge-kutta marches in pseudo-time");
    check(TSSetDM(ts_, dm_));
    if (name_option(prefix, "-ts_type") != TSPSEUDO) check(SNESSetOptionsPrefix(query(TSGetSNES, ts_), idle_prefix));
    check(TSSetApplicationContext(ts_, this));
    check(TSSetRHSFunction(ts_, nullptr, Callback<&RungeKuttaStepper::find_rate>::call, this));
    check(TSSetPostStep(ts_, after_step));
    check(TSSetType(ts_, TSRK));
    check(TSRKSetType(ts_, four_stages));
    check(TSAdaptSetType(query(TSGetAdapt, ts_), TSADAPTNONE));
    check(TSSetTimeStep(ts_, cfl_of(problem.equations(), settings)));
    check(TSSetMaxSteps(ts_, PETSC_MAX_INT - 1));
    check(TSSetExactFinalTime(ts_, TS_EXACTFINALTIME_STEPOVER));
    check(TSSetFromOptions(ts_));
    full_cfl_ = cfl();
    retries_ = full_cfl_ <= limit_over_default * stable_cfl(problem.equations(), settings) ? most_retries : 0;
  }

  std::optional<Ending> take_steps(Driver& driver) override {
    driver_ = &driver;
    ending_.reset();
    retries_left_ = retries_;
    recovery_ = cfl_recovery;
    start_ = retries_ > 0 && !driver.goal().near_solution ? copy_of(problem_.state) : OwnedVec();
    check(TSSetTime(ts_, 0));
    check(TSSetStepNumber(ts_, 0));
    check(TSSetTimeStep(ts_, full_cfl_));
    problem_.evaluate(problem_.state, residual_);
    norm_ = norm_of(residual_);
    if (!driver.begin(norm_)) return std::nullopt;
    prepare_step();
    check(TSSolve(ts_, problem_.state));
    const TSConvergedReason reason = query(TSGetConvergedReason, ts_);
    if (reason == TS_CONVERGED_USER) return ending_;
    return Ending{Status::stopped, fmt::format("TS stopped with {}", TSConvergedReasons[reason])};
  }

 private:
  double cfl() const { return query(TSGetTimeStep, ts_); }

  void find_rate(TS, double time, Vec stage, Vec rate) {
    const bool is_first = time == query(TSGetTime, ts_);
    const bool adds_frozen = !is_first && frozen_ != nullptr;
    if (adds_frozen) {
      problem_.evaluate(stage, rate, Residual::Terms::convective);
    } else if (!is_first) {
      problem_.evaluate(stage, rate);
    }

    const std::span<const double> factors = steps_.factors();
    const Writing change(rate);
    const Reading known(adds_frozen ? frozen_ : residual_);
    if (is_first) {
      for (std::size_t k = 0; k < change.size(); ++k) change[k] = -factors[k] * known[k];
    } else if (adds_frozen) {
      for (std::size_t k = 0; k < change.size(); ++k) change[k] = -factors[k] * (change[k] + known[k]);
    } else {
      for (std::size_t k = 0; k < change.size(); ++k) change[k] *= -factors[k];
    }
    if (smoothing_.empty()) return;
    for (const ResidualSmoothing& on_patch : smoothing_) on_patch.apply(change);
    const std::span<const double> roots = steps_.factors_after_smoothing();
    for (std::size_t k = 0; k < change.size(); ++k) change[k] *= roots[k];
  }

  void finish_step() {
    Vec state = problem_.state;
    restore_level(problem_.residual, state);
    problem_.evaluate(state, residual_);
    double norm = norm_of(residual_);
    bool goes_on = true;
    if (has_succeeded(norm)) {
      if (driver_->extrapolate(state, residual_)) norm = norm_of(residual_);
      norm_ = norm;
      goes_on = driver_->accept({norm, cfl()});
      if (cfl() < full_cfl_) check(TSSetTimeStep(ts_, std::min(recovery_ * cfl(), full_cfl_)));
    } else {
      goes_on = take_back_step();
    }
    if (goes_on) return prepare_step();
    check(TSSetConvergedReason(ts_, TS_CONVERGED_USER));
  }

  bool has_succeeded(double norm) const {
    if (retries_left_ > 0 && norm > failing_growth * std::max(norm_, driver_->goal().uniform_norm)) return false;
    return std::isfinite(norm) && is_physical(problem_.residual, problem_.state);
  }

  /// Returns whether the march may go on, with shorter steps.
  bool take_back_step() {
    double next_cfl = 0.5 * cfl();
    if (retries_left_ == 0 && start_ != nullptr) {
      driver_->note("the march diverged, and starts again with shorter steps");
      last_valid_ = std::exchange(start_, {});
      retries_left_ = retries_;
      recovery_ = gentle_recovery;
      next_cfl = gentle_share * full_cfl_;
    } else if (retries_left_-- == 0) {
      ending_ = {Status::diverged, fmt::format("a step at CFL {:.3g} left no valid state in {}; lower runge-kutta.cfl",
                                               cfl(), worst_cell(problem_.residual, residual_))};
    }
    check(VecCopy(last_valid_, problem_.state));
    problem_.evaluate(problem_.state, residual_);
    norm_ = norm_of(residual_);
    check(TSSetTimeStep(ts_, next_cfl));
    return !ending_;
  }

  void prepare_step() {
    check(VecCopy(problem_.state, last_valid_));
    steps_.update(cfl());
    if (frozen_ == nullptr) return;
    problem_.evaluate(problem_.state, frozen_, Residual::Terms::convective);
    check(VecAYPX(frozen_, -1, residual_));
  }

  Problem& problem_;
  SolverDm dm_;
  StableTimeSteps steps_;
  std::vector<ResidualSmoothing> smoothing_;
  Handle<TS, TSDestroy> ts_;
  OwnedVec residual_;    ///< of the state that the step starts from
  OwnedVec last_valid_;  ///< that state
  OwnedVec frozen_;      ///< the terms of its residual that the later stages keep; null if they keep none
  double full_cfl_ = 0;
  int retries_ = 0;  ///< that a failed step may have, each at half the CFL number

  Driver* driver_ = nullptr;
  double norm_ = 0;  ///< of `residual_`
  int retries_left_ = 0;
  double recovery_ = 1;  ///< of a lowered CFL number, in each step
  OwnedVec start_;       ///< while the run may still go back to it
  std::optional<Ending> ending_;
};

}  // namespace

std::unique_ptr<Stepper> method::RungeKutta::make(const Site& site) {
  return std::make_unique<RungeKuttaStepper>(site.problem(), site.prefix);
}

}  // namespace steadfast
