#include "core/collective.hpp"
#include "core/error.hpp"
#include "run/case_identity.hpp"
#include "run/run.hpp"
#include "solve/methods/methods.hpp"
#include "study/branch_follower.hpp"
#include "study/progress.hpp"
#include "study/studies.hpp"

namespace steadfast {
namespace {

void require_a_use_for(Parameter parameter, const Case& setup) {
  if (setup.time.step) throw InputError("a polar is made of steady states: leave out time.step");
  if (parameter == Parameter::mach && setup.flow.fluid == Fluid::incompressible) {
    throw InputError("--mach has no effect on an incompressible flow");
  }
  if (parameter == Parameter::reynolds && !setup.flow.model->viscous) {
    throw InputError("--reynolds needs a viscous flow.model");
  }
}

/// Also checks the case and the grid of every point, and shows the first.
std::vector<PolarPoint> plan_points(const Job& job, const Case& study, const Sweep& sweep) {
  std::vector<PolarPoint> points;
  CaseIdentity identity;
  Domain domain;
  for (const double value : sweep.values) {
    const Case setup = case_at(study, sweep.parameter, value);
    if (points.empty() || may_change_grid(sweep.parameter, study)) {
      domain = points.empty() ? prepare_domain(job, setup, true) : reload_domain(job, setup);
      if (points.empty()) introduce_study(job, setup, domain);
    }
    with_defaults(setup, domain);
    const std::string name = fmt::format("{}_{}", name_of(sweep.parameter), value);
    PolarPoint point{value, run_of_study(setup, name), broadcast(job.comm, identity.of(setup)), {}};
    point.earlier = find_earlier_run(job.comm, point.setup.output.directory, point.fingerprint);
    require_replaceable_run(job.comm, point.setup, domain, point.earlier, points.empty());
    points.push_back(std::move(point));
  }
  require_replaceable_table(job.comm, study, domain, "polar.csv");
  return points;
}

std::string polar_csv(const Sweep& sweep, bool has_transition, const StudyRuns& runs) {
  const bool has_own_column = sweep.parameter != Parameter::alpha;
  std::string text = "alpha,cl,cd,cm,dcl_dalpha,converged,iterations,seconds";
  if (has_own_column) text += ',' + name_of(sweep.parameter);
  text += has_transition ? ",transition_upper,transition_lower\n" : "\n";
  for (std::size_t k = 0; k < runs.size(); ++k) {
    const std::optional<Summary>& run = runs[k];
    if (!run || run->interrupted) continue;
    const Forces& forces = run->outcome.forces;
    text +=
        fmt::format("{},{},{},{},{},{},{},{:.6f}", run->setup.flow.alpha, csv_number(forces.cl), csv_number(forces.cd),
                    csv_number(forces.cm), csv_number(run->study ? run->study->dcl_dalpha : std::nullopt),
                    run->succeeded(), run->outcome.iterations, run->seconds);
    if (has_own_column) text += fmt::format(",{}", sweep.values[k]);
    const SurfacePair transition = run->transition.value_or(SurfacePair{});
    text += has_transition ? fmt::format(",{},{}\n", csv_number(transition.upper), csv_number(transition.lower)) : "\n";
  }
  return text;
}

}  // namespace

StudyRuns run_polar(const Job& job, const Case& setup, const Sweep& sweep) {
  require_a_use_for(sweep.parameter, setup);
  const OutputDirectory directory(job.comm, setup.output.directory);
  const std::vector<PolarPoint> points = plan_points(job, setup, sweep);

  StudyRuns runs;
  std::vector<Progress::Run> plan;
  for (const PolarPoint& point : points) {
    const EarlierRun& earlier = point.earlier;
    runs.push_back(earlier.converged);
    plan.push_back({fmt::format("{} {:g}", name_of(sweep.parameter), point.value), earlier.converged ? 0.0 : 1.0});
  }
  const auto table = [&] { return polar_csv(sweep, setup.flow.transition == Transition::free, runs); };

  Progress progress(job.console, plan);
  BranchFollower branch(job, sweep.parameter, progress);
  for (std::size_t k = 0; k < points.size(); ++k) {
    std::optional<Summary>& run = runs[k];
    if (run) {
      branch.anchor_at(points[k]);
      progress.keep_run(*run);
      continue;
    }
    const Summary& summary = run.emplace(branch.solve(points[k]));
    write_table(job.comm, setup, "polar.csv", table);
    progress.end_run(summary);
    if (summary.interrupted) break;
  }
  write_table(job.comm, setup, "polar.csv", table);
  job.console.line("\npolar in " + (directory / "polar.csv").string());
  return runs;
}

}  // namespace steadfast
