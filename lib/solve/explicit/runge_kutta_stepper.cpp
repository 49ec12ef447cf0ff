#include "solve/explicit/runge_kutta_stepper.hpp"

#include <fmt/core.h>

#include "discrete/state/admissible.hpp"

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
bool freezes(const Case& setup) {
  if (!setup.solver.runge_kutta.freeze) return false;
  return setup.flow.model == Model::euler ? setup.scheme.flux == FluxKind::central : setup.flow.model == Model::laminar;
}

}  // namespace

ExplicitStepper::ExplicitStepper(Problem& problem, const std::string& prefix)
    : problem_(problem),
      steps_(problem.grid),
      residual_(problem.grid.make_vector()),
      last_valid_(duplicate(residual_)) {
  const Discretization& grid = problem.grid;
  if (const double theta = grid.setup().solver.runge_kutta.smoothing; theta > 0)
    smoothing_.emplace(grid.box(), grid.unknowns(), theta);
  if (freezes(grid.setup())) frozen_ = duplicate(residual_);

  const auto rate = [](TS, PetscReal time, Vec stage, Vec result, void* self) {
    return guarded([&] { static_cast<ExplicitStepper*>(self)->find_rate(time, stage, result); });
  };
  const auto after_step = [](TS ts) {
    return guarded([&] {
      ExplicitStepper* self = nullptr;
      check(TSGetApplicationContext(ts, static_cast<void*>(&self)));
      self->finish_step();
    });
  };
  register_four_stages();
  check(TSCreate(grid.comm(), ts_.out()));
  if (!prefix.empty()) check(TSSetOptionsPrefix(ts_, prefix.c_str()));
  check(TSSetApplicationContext(ts_, this));
  check(TSSetRHSFunction(ts_, nullptr, rate, this));
  check(TSSetPostStep(ts_, after_step));
  check(TSSetType(ts_, TSRK));
  check(TSRKSetType(ts_, four_stages));
  TSAdapt adapt = nullptr;
  check(TSGetAdapt(ts_, &adapt));
  check(TSAdaptSetType(adapt, TSADAPTNONE));
  check(TSSetTimeStep(ts_, cfl_of(grid.setup())));
  check(TSSetMaxSteps(ts_, PETSC_MAX_INT - 1));
  check(TSSetExactFinalTime(ts_, TS_EXACTFINALTIME_STEPOVER));
  check(TSSetFromOptions(ts_));
  full_cfl_ = cfl();
  retries_ = full_cfl_ <= limit_over_default * stable_cfl(grid.setup()) ? most_retries : 0;
}

double ExplicitStepper::cfl() const {
  PetscReal step = 0;
  check(TSGetTimeStep(ts_, &step));
  return step;
}

void ExplicitStepper::find_rate(double time, Vec stage, Vec rate) {
  PetscReal start = 0;
  check(TSGetTime(ts_, &start));
  const bool is_first = time == start;
  const bool adds_frozen = !is_first && frozen_ != nullptr;
  if (adds_frozen) {
    problem_.convective_residual(stage, rate);
  } else if (!is_first) {
    problem_.residual(stage, rate);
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
  if (!smoothing_) return;
  smoothing_->apply(change);
  const std::span<const double> roots = steps_.factors_after_smoothing();
  for (std::size_t k = 0; k < change.size(); ++k) change[k] *= roots[k];
}

void ExplicitStepper::prepare_step() {
  check(VecCopy(problem_.state, last_valid_));
  steps_.update(cfl());
  if (frozen_ == nullptr) return;
  problem_.convective_residual(problem_.state, frozen_);
  check(VecAYPX(frozen_, -1, residual_));
}

/// Returns whether the march may go on, with shorter steps.
bool ExplicitStepper::take_back_step() {
  double next_cfl = 0.5 * cfl();
  if (retries_left_ == 0 && start_ != nullptr) {
    supervisor_->note("the march diverged, and starts again with shorter steps");
    last_valid_ = std::exchange(start_, {});
    retries_left_ = retries_;
    recovery_ = gentle_recovery;
    next_cfl = gentle_share * full_cfl_;
  } else if (retries_left_-- == 0) {
    ending_ = {Status::diverged, fmt::format("a step at CFL {:.3g} left no valid state in {}; lower runge-kutta.cfl",
                                             cfl(), worst_cell(problem_.grid, residual_))};
  }
  check(VecCopy(last_valid_, problem_.state));
  problem_.residual(problem_.state, residual_);
  step_.norm = norm_of(residual_);
  check(TSSetTimeStep(ts_, next_cfl));
  return !ending_;
}

bool ExplicitStepper::has_succeeded(double norm) const {
  // A cell cannot lose its pressure or overflow while the norm falls, so a good step is spared the test.
  if (norm < step_.norm) return true;
  if (retries_left_ > 0 && norm > failing_growth * std::max(step_.norm, supervisor_->start_norm)) return false;
  return std::isfinite(norm) && is_physical(problem_.grid, problem_.state);
}

void ExplicitStepper::finish_step() {
  Vec state = problem_.state;
  restore_level(problem_.grid, state);
  problem_.residual(state, residual_);
  double norm = norm_of(residual_);
  bool goes_on = true;
  if (has_succeeded(norm)) {
    if (supervisor_->amend && supervisor_->amend(state, residual_)) norm = norm_of(residual_);
    step_ = {step_.iteration + 1, norm, cfl()};
    goes_on = supervisor_->proceed(step_);
    if (cfl() < full_cfl_) check(TSSetTimeStep(ts_, std::min(recovery_ * cfl(), full_cfl_)));
  } else {
    goes_on = take_back_step();
  }
  if (goes_on) return prepare_step();
  check(TSSetConvergedReason(ts_, TS_CONVERGED_USER));
}

std::optional<Ending> ExplicitStepper::run(const Supervisor& supervisor) {
  supervisor_ = &supervisor;
  ending_.reset();
  retries_left_ = retries_;
  recovery_ = cfl_recovery;
  start_ = retries_ > 0 && !supervisor.near_solution ? copy_of(problem_.state) : OwnedVec();
  check(TSSetTime(ts_, 0));
  check(TSSetStepNumber(ts_, 0));
  check(TSSetTimeStep(ts_, full_cfl_));
  problem_.residual(problem_.state, residual_);
  step_ = {.norm = norm_of(residual_)};
  if (!supervisor.proceed(step_)) return std::nullopt;
  prepare_step();
  check(TSSolve(ts_, problem_.state));
  TSConvergedReason reason = TS_CONVERGED_ITERATING;
  check(TSGetConvergedReason(ts_, &reason));
  if (reason == TS_CONVERGED_USER) return ending_;
  return Ending{Status::stopped, fmt::format("TS stopped with {}", TSConvergedReasons[reason])};
}

}  // namespace steadfast
