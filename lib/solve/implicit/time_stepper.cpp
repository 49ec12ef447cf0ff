#include <fmt/format.h>
#include <petscts.h>

#include <algorithm>

#include "core/petsc_releases.hpp"
#include "discrete/state/admissible.hpp"
#include "linear/callback.hpp"
#include "solve/control/petsc_refusals.hpp"
#include "solve/implicit/hard_step.hpp"
#include "solve/implicit/steppers.hpp"

namespace steadfast {
namespace {

constexpr int most_sub_iterations = 50;
constexpr double round_off = 1e-14;

/// A step is solved when its defect has fallen by this factor: from that of the last state, or from that of a guess
/// which the last step's rate of change has given.
constexpr double fall_from_last_state = 1e-4, fall_from_guess = 1e-3;
/// The range of the factor by which one linear solve lowers it.
constexpr double tightest_solve = 1e-3, loosest_solve = 0.3;

/// Newton's method has lost its way once it has made this many iterations, or raised the defect this many times over.
constexpr int patient_sub_iterations = 12;
constexpr double largest_rise = 10;
/// Stands for a defect that is not finite.
constexpr double lost_defect = 1e100;

/// The ranks ask each other whether to stop after so many Krylov iterations.
constexpr int iterations_between_polls = 16;

/// Follows V dQ/dt + R = 0 in time with one step for all cells, on a TS: by backward Euler at first order, and by BDF2
/// at second. Each step is solved by Newton's method, unless it is to be linearised once. An incompressible pressure
/// has no time derivative, so that fluid is never so linearised.
class TimeStepper : public Stepper {
 public:
  TimeStepper(Problem& problem, const TimeSettings& time, const LinearPlan& plan, FirstOrderStep first_order_step)
      : problem_(problem),
        time_(time),
        has_fallback_(first_order_step == FirstOrderStep::solved &&
                      !has_any_option("", "-snes_max_it -ksp_max_it -snes_type -ksp_rtol -ksp_atol -ts_type")),
        capacity_(problem.residual.capacity()),
        scales_(duplicate(capacity_)),
        residual_(duplicate(capacity_)),
        last_valid_(duplicate(capacity_)) {
    const Layout& layout = problem.layout;
    check(VecScale(capacity_, problem.equations().unit_of_speed()));
    {
      const Reading capacity(capacity_);
      const Writing scales(scales_);
      const int n = layout.unknowns;
      for (int cell = 0; cell < layout.owned_cells; ++cell)
        std::fill_n(&scales[cell * n], n, *time_.step / capacity[cell * n + 1]);
    }

    check(TSCreate(layout.comm, ts_.out()));
    require_ts_type("", "alpha bdf beuler cn eimex rosw theta", "a time-accurate run has an implicit equation");
    system_.emplace(problem, snes(), plan);
    check(TSSetDM(ts_, system_->dm()));
    check(TSSetType(ts_, time_.order == 1 ? TSBEULER : TSBDF));
    check(TSBDFSetOrder(ts_, 2));
    check(TSAdaptSetType(query(TSGetAdapt, ts_), TSADAPTNONE));
    check(TSSetTimeStep(ts_, *time_.step));
    check(TSSetMaxSteps(ts_, PETSC_MAX_INT - 1));
    check(TSSetExactFinalTime(ts_, TS_EXACTFINALTIME_STEPOVER));
    check(TSSetErrorIfStepFails(ts_, PETSC_FALSE));

    check(SNESLineSearchSetType(query(SNESGetLineSearch, snes()), SNESLINESEARCHNONE));
    const bool asks_to_iterate =
        has_any_option("", "-snes_rtol -snes_atol -snes_stol -snes_linesearch_type -snes_linesearch_damping");
    const bool linearises_once = first_order_step == FirstOrderStep::linearised && time_.order == 1 &&
                                 problem.equations().is_gas() && !asks_to_iterate;
    check(SNESSetType(snes(), linearises_once ? SNESKSPONLY : SNESNEWTONLS));
    check(SNESSetTolerances(snes(), 0, 0, 0, most_sub_iterations + 1, PETSC_MAX_INT));
    check(SNESSetMaxLinearSolveFailures(snes(), PETSC_MAX_INT));
    check(TSSetFromOptions(ts_));
    system_->finish_setup();
    check(KSPGetTolerances(ksp(), nullptr, nullptr, nullptr, &most_iterations_));
    register_tests();
    if (system_->is_unpreconditioned()) system_->scale_rows(scales_);
    register_equations();
  }

  std::optional<Ending> take_steps(Driver& driver) override {
    driver_ = &driver;
    check(KSPSetTolerances(ksp(), PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, most_iterations_));
    check(VecCopy(problem_.state, last_valid_));
    problem_.evaluate(problem_.state, residual_);
    if (!driver.begin(norm_of(residual_), 0.0)) return std::nullopt;
    last_size_ = size_of(residual_);
    check(TSSetTime(ts_, 0));
    check(TSSetStepNumber(ts_, 0));
    check(TSSolve(ts_, problem_.state));
    const TSConvergedReason reason = query(TSGetConvergedReason, ts_);
    if (reason == TS_CONVERGED_USER) return std::nullopt;
    if (reason > 0) return Ending{Status::stopped, fmt::format("TS stopped with {}", TSConvergedReasons[reason])};
    check(VecCopy(last_valid_, problem_.state));
    if (driver.is_interrupted()) return std::nullopt;
    if (reason == TS_DIVERGED_NONLINEAR_SOLVE && query(SNESGetConvergedReason, snes()) != snes_not_finite) {
      return Ending{Status::stopped, fmt::format("the equations of step {} were not solved to their tolerance; {}",
                                                 driver.last().iteration + 1, advice())};
    }
    return Ending{Status::diverged, fmt::format("step {} left no valid state in {}; shorten time.step",
                                                driver.last().iteration + 1, worst_cell(problem_.residual, residual_))};
  }

 private:
  SNES snes() const { return query(TSGetSNES, ts_); }
  KSP ksp() const { return query(SNESGetKSP, snes()); }

  const char* advice() const {
    if (has_users_solver("") || has_option("", "-snes_max_it")) return "try it without your PETSc options";
    return problem_.settings.method == Methods::choose<method::Automatic>()
               ? "shorten time.step"
               : "shorten time.step, or set solver.method = auto";
  }

  void register_equations() {
    const auto after_step = [](TS ts) {
      return guarded([&] { owner_of<TimeStepper>(TSGetApplicationContext, ts).finish_step(); });
    };
    check(TSSetApplicationContext(ts_, this));
    check(TSSetIFunction(ts_, nullptr, Callback<&TimeStepper::find_defect>::call, this));
    check(TSSetIJacobian(ts_, system_->product(), system_->preconditioner_matrix(),
                         Callback<&TimeStepper::linearise>::call, this));
    check(TSSetPostStep(ts_, after_step));
  }

  void register_tests() {
    check(KSPMonitorSet(ksp(), Callback<&TimeStepper::poll>::call, this, nullptr));
    // The unknown of a Rosenbrock stage is an increment, and no state.
    if (!is_type(TS(ts_), TSROSW))
      check(SNESLineSearchSetPreCheck(query(SNESGetLineSearch, snes()), Callback<&TimeStepper::limit>::call, this));
    if (is_bdf()) check(SNESSetComputeInitialGuess(snes(), Callback<&TimeStepper::predict>::call, this));
    if (!has_any_option("", "-snes_rtol -snes_atol -snes_stol"))
      check(SNESSetConvergenceTest(snes(), Callback<&TimeStepper::test>::call, this, nullptr));
    if (!system_->has_users_tolerance()) check(KSPSetPreSolve(ksp(), Callback<&TimeStepper::aim_at>::call, this));
  }

  /// A Krylov method has no way to be stopped from outside but by its limit on iterations.
  void poll(KSP, PetscInt iteration, PetscReal) {
    if (iteration > 0 && iteration % iterations_between_polls == 0 && driver_->is_asked_to_stop())
      check(KSPSetTolerances(ksp(), PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, iteration));
  }

  /// The preconditioner that a step begins with serves for as long as Newton's method does well.
  void linearise(TS, double time, Vec state, Vec, double shift, Mat, Mat) {
    const double step = time - query(TSGetTime, ts_);
    if (is_starting()) shift = (1 + weight_of_last_step(step)) / step;
    check(VecAXPBY(system_->mass(), shift, 0, capacity_));
    const bool is_first = query(SNESGetIterationNumber, snes()) == 0;
    system_->linearise(state, !has_fallback_ || is_first || size_ > 0.1 * first_size_);
  }

  void limit(SNESLineSearch, Vec state, Vec correction, PetscBool* changed) {
    limit_correction(problem_.residual, state, correction);
    *changed = PETSC_TRUE;
  }

  void test(SNES, PetscInt iteration, PetscReal, PetscReal, PetscReal norm, SNESConvergedReason* reason) {
    *reason = judge_iteration(iteration, norm);
  }

  bool is_bdf() const { return is_type(TS(ts_), TSBDF); }

  /// The first two steps have their rate of change found here. TS cannot be given the history of an earlier run. And a
  /// run without one starts by backward Euler, since its first step is an impulse that BDF2 would ring with.
  bool is_starting() const { return query(TSGetStepNumber, ts_) < 2 && is_bdf(); }

  /// BDF2's rate of change is that over the new step, and this share of its excess over the last step's.
  double weight_of_last_step(double step) const {
    return problem_.last_rate != nullptr ? step / (step + problem_.last_step) : 0;
  }

  /// The first guess needs only the last step, so that a resumed run makes the same.
  void predict(SNES, Vec state) {
    check(VecCopy(last_valid_, state));
    if (problem_.last_rate == nullptr) return;
    const OwnedVec correction = copy_of(problem_.last_rate);
    check(VecScale(correction, -query(TSGetTimeStep, ts_)));
    limit_correction(problem_.residual, state, correction);
    check(VecAXPY(state, -1, correction));
  }

  void remember_step(Vec state) {
    if (problem_.last_rate == nullptr) problem_.last_rate = duplicate(state);
    problem_.last_step = query(TSGetTime, ts_) - query(TSGetPrevTime, ts_);
    check(VecWAXPY(problem_.last_rate, -1, last_valid_, state));
    check(VecScale(problem_.last_rate, 1 / problem_.last_step));
  }

  /// Without a preconditioner the rows are scaled to the paper's (I + dt/V dR/dQ) dQ = -dt/V R.
  void find_defect(TS, double time, Vec state, Vec rate, Vec defect) {
    problem_.evaluate(state, residual_);
    if (is_starting()) {
      const double step = time - query(TSGetTime, ts_);
      const double weight = weight_of_last_step(step);
      check(VecWAXPY(defect, -1, last_valid_, state));
      check(VecScale(defect, (1 + weight) / step));
      if (weight > 0) check(VecAXPY(defect, -weight, problem_.last_rate));
      rate = defect;
    }
    check(VecPointwiseMult(defect, capacity_, rate));
    check(VecAXPY(defect, 1, residual_));
    if (system_->is_unpreconditioned()) check(VecPointwiseMult(defect, defect, scales_));
    // SNES would end at once, and never ask `judge_iteration`.
    if (has_fallback_ && !std::isfinite(norm_of(defect))) check(VecSet(defect, lost_defect));
  }

  /// By how much the one linear solve of a step must lower its defect. As a change of the unknowns that must end below
  /// dt squared, which is the paper's rule. It would skip the solve where the flow changes little in a step, so the
  /// tolerance shrinks with such a change, and the defect must fall in any case.
  double linearised_tolerance(Vec defect) const {
    constexpr double small_change = 1e-2, least_fall = 0.1;
    const OwnedVec change = copy_of(defect);
    if (!system_->is_unpreconditioned()) check(VecPointwiseMult(change, change, scales_));
    const double size = norm_of(change);
    const double wanted = std::min(square(*time_.step) * std::min(1.0, size / small_change), least_fall * size);
    return std::min(0.5, std::max(wanted, round_off * norm_of(last_valid_)) / size);
  }

  /// SNES's defect, as the net outflow of each cell over its perimeter.
  OwnedVec unscaled_defect() const {
    Vec defect = nullptr;
    check(SNESGetFunction(snes(), &defect, nullptr, nullptr));
    OwnedVec rows = copy_of(defect);
    if (system_->is_unpreconditioned()) check(VecPointwiseDivide(rows, rows, scales_));
    return rows;
  }

  /// With its rows brought to one size. In an incompressible fluid the next step must remove the divergence that this
  /// one leaves, by a pressure that is V/dt times as large.
  double size_of(Vec defect) const {
    const OwnedVec rows = copy_of(defect);
    const int n = problem_.layout.unknowns;
    RowScaling(problem_.equations().stream()).apply<double>(Writing(rows), n);
    if (!problem_.equations().is_gas()) {
      const Reading scales(scales_);
      const Writing entries(rows);
      for (std::size_t k = 0; k < entries.size(); k += n) entries[k] *= 1 + 1 / scales[k];
    }
    return norm_of(rows);
  }

  /// A later sub-iteration has only to finish what the first began.
  void aim_at(KSP, Vec defect, Vec) {
    const bool is_once = is_type(snes(), SNESKSPONLY);
    const double fall = size_ > 0 ? 0.5 * tolerance_ / size_ : 0;  // the user's own test sets neither
    system_->aim_at(is_once ? linearised_tolerance(defect) : std::clamp(fall, tightest_solve, loosest_solve));
  }

  SNESConvergedReason judge_iteration(int iteration, double norm) {
    if (!std::isfinite(norm)) return snes_not_finite;
    OwnedVec defect = unscaled_defect();
    size_ = size_of(defect);
    if (iteration == 0) begin_solve(std::move(defect));
    if (first_size_ >= lost_defect) return snes_not_finite;
    if (size_ <= tolerance_) return SNES_CONVERGED_FNORM_ABS;
    if (iteration > 1 && driver_->is_asked_to_stop()) return SNES_DIVERGED_MAX_IT;
    const bool is_lost = iteration >= patient_sub_iterations || size_ > largest_rise * first_size_;
    if (has_fallback_ && is_lost) return solve_as_hard_step() ? SNES_CONVERGED_FNORM_ABS : SNES_DIVERGED_MAX_IT;
    return iteration < most_sub_iterations ? SNES_CONVERGED_ITERATING : SNES_DIVERGED_MAX_IT;
  }

  void begin_solve(OwnedVec defect) {
    first_defect_ = std::move(defect);
    first_guess_ = copy_of(query(SNESGetSolution, snes()));
    first_size_ = size_;
    // The defect has a term of V/dt times the state's own round-off.
    const OwnedVec stored = duplicate(last_valid_);
    check(VecPointwiseMult(stored, capacity_, last_valid_));
    const double noise = RowScaling(problem_.equations().stream()).noise();
    const double least = round_off * noise * (norm_of(last_valid_) + norm_of(stored) / *time_.step);
    // A poor guess must not loosen it.
    const bool is_guessed = problem_.last_rate != nullptr && is_bdf();
    const double wanted = is_guessed ? fall_from_guess * std::min(size_, last_size_) : fall_from_last_state * size_;
    tolerance_ = std::max(wanted, least);
  }

  /// Whatever the TS, its defect is R(Q) and a part that is linear in Q, which the first guess tells.
  bool solve_as_hard_step() {
    OwnedVec shift = copy_of(system_->mass());
    OwnedVec forcing = duplicate(shift);
    problem_.evaluate(first_guess_, residual_);
    check(VecPointwiseMult(forcing, shift, first_guess_));
    check(VecAXPBYPCZ(forcing, 1, -1, 1, residual_, first_defect_));
    Vec state = query(SNESGetSolution, snes());
    check(VecCopy(first_guess_, state));
    if (!hard_steps_) hard_steps_.emplace(problem_);
    hard_iterations_ += hard_steps_->solve(state, std::move(shift), std::move(forcing), [&](Vec defect) {
      size_ = size_of(defect);
      return size_ <= tolerance_ || driver_->is_asked_to_stop();
    });
    return size_ <= tolerance_;
  }

  void finish_step() {
    if (query(TSGetConvergedReason, ts_) < 0) return;
    Vec state = problem_.state;
    if (!problem_.equations().is_gas()) restore_level(problem_.residual, state);
    problem_.evaluate(state, residual_);
    if (!is_physical(problem_.residual, state)) return check(TSSetConvergedReason(ts_, TS_DIVERGED_STEP_REJECTED));
    if (driver_->is_interrupted() || (is_type(snes(), SNESKSPONLY) && system_->has_failed()))
      return check(TSSetConvergedReason(ts_, TS_DIVERGED_NONLINEAR_SOLVE));
    if (time_.order > 1 && (problem_.last_rate != nullptr || query(TSGetStepNumber, ts_) > 1)) remember_step(state);
    last_size_ = size_of(residual_);
    check(VecCopy(state, last_valid_));

    const int iterations = system_->new_iterations() + std::exchange(hard_iterations_, 0);
    problem_.work.linear_iterations += iterations;
    const Step step{.norm = norm_of(residual_), .linear_iterations = iterations, .time = query(TSGetTime, ts_)};
    if (!driver_->accept(step)) check(TSSetConvergedReason(ts_, TS_CONVERGED_USER));
  }

  Problem& problem_;
  TimeSettings time_;
  bool has_fallback_;
  std::optional<HardStepSolver> hard_steps_;
  Handle<TS, TSDestroy> ts_;
  std::optional<LinearSystem> system_;
  OwnedVec capacity_;  ///< V over the perimeter, for each unknown that has a time derivative
  OwnedVec scales_;    ///< dt over that, which turns a residual into a change of the unknown
  OwnedVec residual_, last_valid_;

  Driver* driver_ = nullptr;
  OwnedVec first_guess_, first_defect_;               ///< of the equations in hand
  double first_size_ = 0, size_ = 0, tolerance_ = 0;  ///< of their defect
  double last_size_ = 0;                              ///< of the residual of the last whole step
  int hard_iterations_ = 0;
  PetscInt most_iterations_ = 0;  ///< of a linear solve
};

}  // namespace

std::unique_ptr<Stepper> make_time_stepper(Problem& problem, const TimeSettings& time, const LinearPlan& plan,
                                           FirstOrderStep first_order_step) {
  return std::make_unique<TimeStepper>(problem, time, plan, first_order_step);
}

}  // namespace steadfast
