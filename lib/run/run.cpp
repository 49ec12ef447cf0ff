#include "run/run.hpp"

#include <fmt/format.h>

#include <utility>

#include "config/table.hpp"
#include "core/cgns_support.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "discrete/state/flow_field.hpp"
#include "mesh/reference.hpp"
#include "platform/processor.hpp"
#include "run/adaptation.hpp"
#include "run/analyses.hpp"
#include "run/display.hpp"
#include "run/memory_need.hpp"
#include "solve/continuation/turning_points.hpp"
#include "solve/control/petsc_refusals.hpp"

namespace steadfast {
namespace {

bool has_met_users_limit(const Case& setup, const Recorder& recorder) {
  return setup.solver.max_iterations && recorder.iterations() >= *setup.solver.max_iterations;
}

void introduce(const Job& job, const Case& setup, const Domain& domain) {
  if (!job.console.prints()) return;
  job.console.line(fmt::format("steadfast {}: {}", STEADFAST_VERSION, setup.name));
  show_domain(job.console, domain);
  job.console.paragraph("flow: " + flow_text(setup));
  job.console.paragraph(reference_text(setup, domain));
  for (const std::string& warning : idle_options(setup)) job.console.warn(warning);
}

Domain load_together(const Job& job, const Case& setup, const SizeCheck& admit) {
  Domain domain;
  collectively(job.comm, [&] {
    domain = load_domain(setup, admit);
    require_complete_flow(setup.flow);
  });
  return domain;
}

}  // namespace

Summary KeptSolver::solve(const Job& given_job, const Case& setup, Beginning beginning) {
  const Stopwatch clock;
  Job job = given_job;
  const bool has_start = beginning.state != nullptr || !setup.solver.start.empty();
  const bool is_related = reduced(job.comm, std::exchange(family_, {}) == beginning.family ? 1 : 0, MPI_MIN) == 1;
  const bool is_predicted = is_related && !beginning.family.empty() && !has_start;
  if (!is_related) cold_start_.reset();

  ResultFiles files(job.comm, setup, beginning.state != nullptr ? "" : setup.solver.start);
  is_predicted ? predict(job, setup) : build(job, setup, std::move(beginning.domain));
  if (beginning.is_in_polar && !is_predicted) solver_->check_slopes();
  start_from(job, setup, beginning.state);
  if (job.analysis != nullptr) job.yields_to_success = prepare_analysis(job, files.directory().files());
  if (!domain_.blocks.empty()) on_root(job.comm, [&] { write_requested_grid(setup, domain_); });
  if (job.analysis == nullptr && !setup.solver.accuracy) domain_.blocks = {};

  std::vector<std::string> description = solver_->description();
  if (!setup.solver.start.empty()) description.push_back("start: " + setup.solver.start.string());
  for (Watcher* watcher : job.watchers) watcher->begin(description);
  Recorder recorder(job, *solver_, files, clock);
  bool is_warm = !solver_->is_cold();
  const bool is_on_trial = is_warm && is_predicted && !beginning.is_in_polar;
  const auto exceeds_budget = [left = beginning.budget](const Iteration& step) mutable {
    return (left -= std::pow(0.25, step.level)) < 0;
  };
  if (is_on_trial) recorder.solve([&](const Iteration& step) { return is_worse_than_cold(step); });
  if (!is_on_trial && (is_warm || beginning.neighbours.empty())) recorder.solve(exceeds_budget);
  for (const Solution& neighbour : beginning.neighbours) {
    if (!recorder.may_retry()) break;
    const Restart origin = fitted(job, neighbour);
    solver_->come_from(origin.field, origin.flow);
    is_warm = !solver_->is_cold();
    recorder.solve(exceeds_budget);
  }
  const bool may_give_way = (is_warm && (is_predicted || beginning.may_drop_start)) ||
                            (beginning.state != nullptr && !setup.time.step && !has_met_users_limit(setup, recorder));
  const bool gives_way = may_give_way && recorder.may_retry();
  const int wasted_steps = gives_way ? recorder.iterations() : 0;
  if (gives_way) recorder.solve_cold(exceeds_budget);
  if (gives_way || !is_warm) cold_start_ = {recorder.starting_residual(), recorder.iterations() - wasted_steps};

  if (!folds_of(recorder.summary().outcome.way).empty())
    recorder.warn("the flow has jumped to another branch of steady states, since its own ends in a fold");
  if (gives_way && beginning.is_in_polar && may_fold(solver_->problem()) && recorder.converged())
    recorder.warn("the branch could not be followed to this point, so the flow may have jumped to another");

  if (beginning.family.empty()) solver_->release_method();
  Adaptation adaptation;
  adaptation.reach_accuracy(job, setup, domain_, recorder);
  const bool has_slope = beginning.is_in_polar && recorder.converged() && !solver_->setup().flow.is_axisymmetric();
  Summary summary = recorder.finish(has_slope ? std::optional(recorder.solver().slope().cl()) : std::nullopt);
  if (recorder.converged()) family_ = beginning.family;
  if (job.analysis == nullptr || !recorder.converged()) return summary;
  job.analysis->follow(job, recorder.solver(),
                       recorder.adapted_domain() != nullptr ? *recorder.adapted_domain() : domain_, summary,
                       files.directory().files());
  if (job.analysis->failure.empty()) on_root(job.comm, [&] { files.finish_analysis(); });
  return summary;
}

Restart KeptSolver::whole_state(const Job& job) const {
  return {whole_field(job.comm, solver_->field()), solver_->setup().flow};
}

void KeptSolver::try_out(const Job& job, const Case& setup) {
  family_.clear();
  build(job, setup);
  start_from(job, setup, nullptr);
}

/// Returns whether the directory holds the results of an earlier analysis.
bool KeptSolver::prepare_analysis(const Job& job, const Manifest* files) {
  job.analysis->prepare(job, *solver_, domain_);
  collectively(job.comm, [&] {
    for (const char* extension : {".json", ".h5"}) {
      if (files != nullptr) files->require_replaceable(job.analysis->name() + extension);
    }
  });
  const bool has_earlier = files != nullptr && (files->owns("gradient.json") || files->owns("stability.json"));
  return reduced(job.comm, has_earlier ? 1 : 0, MPI_MAX) == 1;
}

/// A prediction across a moving shock or a stall takes several times as long as a cold start, whose coarse grids find
/// the flow cheaply. It may also end on another branch of solutions than a single run does.
bool KeptSolver::is_worse_than_cold(const Iteration& step) const {
  constexpr double largest_residual_ratio = 3;
  if (!cold_start_ || step.level > 0) return false;
  return step.iteration == 0 ? step.residual > largest_residual_ratio * cold_start_->residual
                             : step.iteration > cold_start_->steps + cold_start_->steps / 2;
}

void KeptSolver::build(const Job& job, const Case& setup, std::optional<Domain> domain) {
  solver_.reset();
  domain_ = domain ? std::move(*domain) : prepare_domain(job, setup);
  solver_ = std::make_unique<Solver>(job.comm, setup, domain_);
}

Restart KeptSolver::fitted(const Job& job, const Solution& solution) const {
  return solution.state != nullptr ? fitted_restart(job.comm, *solution.state, solver_->field())
                                   : read_restart(job.comm, solution.file, solver_->field());
}

void KeptSolver::start_from(const Job& job, const Case& setup, const Restart* state) {
  if (state == nullptr && setup.solver.start.empty()) return;
  const Restart restart = fitted(job, {state, setup.solver.start});
  solver_->start_from(restart.field, restart.flow);
}

/// Only a new angle or lift leaves the grid and the defaults as they are.
void KeptSolver::predict(const Job& job, const Case& setup) {
  const FlowSettings last = solver_->setup().flow;
  const FlowSettings& next = setup.flow;
  if (last.is_axisymmetric() && next.alpha != last.alpha) return build(job, setup);
  if (next.mach == last.mach && next.reynolds == last.reynolds) return solver_->turn_to(next);
  const Restart state = whole_state(job);
  build(job, setup);
  solver_->come_from(fitted(job, {&state, {}}).field, last);
}

Summary run_case(const Job& job, const Case& setup) {
  Domain domain = prepare_domain(job, setup);
  introduce(job, setup, domain);
  IterationTable table(job.console);
  return KeptSolver().solve(job.watched_by(table), setup, {.domain = std::move(domain)});
}

Domain prepare_domain(const Job& job, const Case& setup, bool needs_slopes) {
  collectively(job.comm, require_capable_processor);
  if (setup.output.cgns && !has_cgns) throw InputError("output.cgns: {}; leave the key out", built_without_cgns);
  require_usable_petsc_options();
  const double free = job.free_bytes();
  const int ranks = size_of(job.comm);
  return load_together(job, setup,
                       [&](const GridSize& size) { require_memory_to_solve(setup, size, ranks, free, needs_slopes); });
}

Domain reload_domain(const Job& job, const Case& setup) { return load_together(job, setup, admit_any); }

void introduce_study(const Job& job, const Case& setup, const Domain& domain) {
  introduce(job, setup, domain);
  on_root(job.comm, [&] { write_requested_grid(setup, domain); });
}

}  // namespace steadfast
