#include "study/kept_solver.hpp"

#include <utility>

#include "core/collective.hpp"
#include "study/run.hpp"

namespace steadfast {
namespace {

/// A prediction that has cost as much as a cold start is far off, as across a moving shock or a stall. It would take
/// several times as long, and might end on another branch of solutions than a single run does.
int steps_worth_trying(int cold_steps) { return cold_steps + cold_steps / 2 + 2; }

bool has_met_users_limit(const Case& setup, const Recorder& recorder) {
  return setup.solver.max_iterations && recorder.iterations() >= *setup.solver.max_iterations;
}

}  // namespace

Summary KeptSolver::solve(const Job& job, const Case& setup, Display& display, const Wishes& wishes) {
  const Stopwatch clock;
  const bool has_start = wishes.start != nullptr || !setup.solver.start.empty();
  const bool is_related = std::exchange(family_, {}) == wishes.family && !wishes.family.empty();
  const bool is_predicted = reduced(job.comm, is_related && !has_start ? 1 : 0, MPI_MIN) == 1;
  is_predicted ? predict(job, setup) : build(job, setup);
  if (wishes.start != nullptr) {
    start_from_whole(job, *solver_, *wishes.start);
  } else if (has_start) {
    start_from_file(job, *solver_, setup.solver.start);
  }

  ResultFiles files(job.comm, setup, wishes.start != nullptr ? "" : setup.solver.start, domain_.segments,
                    wishes.mark ? wishes.mark->fingerprint : "");
  Recorder recorder(job, *solver_, files, display, clock);
  const bool is_warm = !solver_->is_cold();
  recorder.solve(is_warm && is_predicted ? std::optional(steps_worth_trying(cold_steps_)) : std::nullopt);
  const bool may_give_way =
      is_predicted || (wishes.start != nullptr && !setup.time.step && !has_met_users_limit(setup, recorder));
  const int first_steps = recorder.iterations();
  if (is_warm && may_give_way && recorder.may_retry()) {
    recorder.solve_cold();
    cold_steps_ = recorder.iterations() - first_steps;
  } else if (!is_warm || !is_predicted) {
    cold_steps_ = first_steps;
  }

  Summary summary = recorder.finish(wishes.mark);
  if (summary.outcome.status == Status::converged) family_ = wishes.family;
  return summary;
}

void KeptSolver::build(const Job& job, const Case& setup) {
  solver_.reset();
  domain_ = prepare_domain(job, setup);
  solver_ = std::make_unique<Solver>(job.comm, setup, domain_);
  on_root(job.comm, [&] { write_requested_grid(setup, domain_); });
  domain_.blocks = {};
}

/// Only a new angle leaves the grid and the defaults as they are.
void KeptSolver::predict(const Job& job, const Case& setup) {
  const FlowSettings last = solver_->setup().flow;
  const FlowSettings& next = setup.flow;
  if (last.is_axisymmetric() && next.alpha != last.alpha) return build(job, setup);
  if (!next.lift && next.alpha != last.alpha) solver_->move_to(Parameter::alpha, next.alpha);
  if (next.mach == last.mach && next.reynolds == last.reynolds && !next.lift && !last.lift) return;

  if (next.fluid == Fluid::compressible && next.mach && next.mach != last.mach)
    solver_->move_to(Parameter::mach, *next.mach);
  if (solver_->is_cold()) return build(job, setup);
  const Restart prediction = whole_state_of(job, *solver_);
  build(job, setup);
  start_from_whole(job, *solver_, prediction);
}

}  // namespace steadfast
