#include "run/kept_solver.hpp"

#include <utility>

#include "core/collective.hpp"
#include "run/run.hpp"

namespace steadfast {
namespace {

class NoDisplay : public Display {
 public:
  void begin(const std::vector<std::string>& /*description*/) override {}
  void show(const Iteration& /*step*/, double /*seconds*/) override {}
  void note(const std::string& /*text*/) override {}
};

bool has_met_users_limit(const Case& setup, const Recorder& recorder) {
  return setup.solver.max_iterations && recorder.iterations() >= *setup.solver.max_iterations;
}

}  // namespace

Summary KeptSolver::solve(const Job& job, const Case& setup, const Wishes& wishes) {
  const Stopwatch clock;
  const bool has_start = wishes.start != nullptr || !setup.solver.start.empty();
  const bool is_related = reduced(job.comm, std::exchange(family_, {}) == wishes.family ? 1 : 0, MPI_MIN) == 1;
  const bool is_predicted = is_related && !wishes.family.empty() && !has_start;
  if (!is_related) cold_start_.reset();
  is_predicted ? predict(job, setup) : build(job, setup);
  if (wishes.start != nullptr) {
    start_from_whole(job, *solver_, *wishes.start);
  } else if (has_start) {
    start_from_file(job, *solver_, setup.solver.start);
  }

  ResultFiles files(job.comm, setup, wishes.start != nullptr ? "" : setup.solver.start, domain_.segments,
                    wishes.mark ? wishes.mark->fingerprint : "");
  if (job.analysis != nullptr) job.analysis->prepare(*solver_, domain_);
  NoDisplay display;
  Recorder recorder(job, *solver_, files, display, clock);
  const bool is_warm = !solver_->is_cold();
  const bool is_on_trial = is_warm && is_predicted;
  recorder.solve([&](const Iteration& step) { return is_on_trial && is_worse_than_cold(step); });
  const bool may_give_way =
      is_on_trial || (wishes.start != nullptr && !setup.time.step && !has_met_users_limit(setup, recorder));
  const bool gives_way = may_give_way && recorder.may_retry();
  const int wasted_steps = gives_way ? recorder.iterations() : 0;
  if (gives_way) recorder.solve_cold();
  if (gives_way || !is_warm) cold_start_ = {recorder.starting_residual(), recorder.iterations() - wasted_steps};

  Summary summary = recorder.finish(wishes.mark);
  if (summary.outcome.status == Status::converged) family_ = wishes.family;
  if (job.analysis != nullptr && recorder.converged()) job.analysis->follow(*solver_, domain_, summary);
  return summary;
}

void KeptSolver::try_out(const Job& job, const Case& setup) {
  family_.clear();
  build(job, setup);
  if (!setup.solver.start.empty()) start_from_file(job, *solver_, setup.solver.start);
}

/// A prediction across a moving shock or a stall takes several times as long as a cold start, whose coarse grids find
/// the flow cheaply. It may also end on another branch of solutions than a single run does.
bool KeptSolver::is_worse_than_cold(const Iteration& step) const {
  constexpr double largest_residual_ratio = 3;
  if (!cold_start_) return false;
  return step.iteration == 0 ? step.residual > largest_residual_ratio * cold_start_->residual
                             : step.iteration > cold_start_->steps + cold_start_->steps / 2;
}

void KeptSolver::build(const Job& job, const Case& setup) {
  solver_.reset();
  domain_ = prepare_domain(job, setup);
  solver_ = std::make_unique<Solver>(job.comm, setup, domain_);
  on_root(job.comm, [&] { write_requested_grid(setup, domain_); });
  if (job.analysis == nullptr) domain_.blocks = {};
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
