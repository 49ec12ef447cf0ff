#include "run/adaptation.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "discrete/state/flow_field.hpp"
#include "mesh/describe.hpp"
#include "output/solution/restart.hpp"
#include "run/memory_need.hpp"

namespace steadfast {
namespace {

/// The forces that `solver.accuracy` is about, each with the least value that its error is taken relative to.
constexpr std::array<std::pair<std::string_view, double>, 2> judged_forces{{{"cl", 0.1}, {"cd", 0.005}}};

/// A new grid aims at this share of the allowed error, so that it is likely to be the last.
constexpr double aim = 0.85;
/// The first need gain less by this factor, since the bar of an adapted grid has a smaller factor of safety.
constexpr double first_relief = 1.45;
/// One adaptation aims at no less than the first share of the present error, and no more than the second. Its estimate
/// of where the errors arise is too rough for more.
constexpr double least_reduction = 0.12, most_reduction = 0.55;
/// The share of the error that is taken to arise evenly. What one adaptation has left is mostly what its estimate
/// missed.
constexpr double first_even_share = 0.1, later_even_share = 0.5;
/// The run gives up after so many grids in a row whose bars are no narrower than an earlier one's.
constexpr int most_idle_grids = 3;
/// A grid that may not grow by this factor is not worth solving.
constexpr double least_growth = 1.2;

/// What the iteration may leave in an integral of order 1, over the accuracy. The lower tolerance that it then gets
/// aims at a tenth of that, within what round-off allows.
constexpr double iteration_share = 0.005, least_tolerance = 1e-12;

/// The error bars of the judged forces over what is allowed; NaN where they are unknown.
Forces over_allowed(const Forces& bars, const Forces& forces, double accuracy) {
  Forces ratios;
  for (const auto& [name, least] : judged_forces) {
    const Functional& force = *functional_named(name);
    ratios[force] = bars[force] / (accuracy * std::max(std::abs(forces[force]), least));
  }
  return ratios;
}

Forces bars_of(const ErrorBars& error) {
  Forces bars;
  for (const Functional& force : functionals) bars[force] = error[force.name];
  return bars;
}

/// By what factor each force's bar has to fall, in the part that a finer grid removes; 0 if it is narrow enough. Throws
/// InputError if nothing is left to gain, since the rest is due to the far field.
Forces excess_of(const Recorder::Answer& answer, double accuracy) {
  const auto ratios_of = [&](const Forces& bars) { return over_allowed(bars, answer.outcome.forces, accuracy); };
  const Forces whole = ratios_of(bars_of(answer.error));
  const Forces fixed = ratios_of(far_field_errors(answer.solver->problem(), answer.solver->chord()));
  constexpr double least_room = 0.1;
  Forces excess;
  for (const Functional& force : functionals) {
    const double room = fixed[force] < 1 - least_room ? 1 - fixed[force] : 1;
    excess[force] = std::max(whole[force] - fixed[force], 0.0) / room;
  }
  if (std::ranges::max(excess.values) <= 1)
    throw InputError("the far field is too near for it, which no finer grid mends");
  for (double& factor : excess.values) factor = factor > aim ? factor / aim : 0;
  // The bar of the drag counts the error of the friction even where that of the pressure cancels it.
  excess[*functional_named("cd_viscous")] = 0.5 * excess.cd();
  return excess;
}

/// The next grid. Throws InputError, on every rank and with the reason, if there can be none.
Domain finer_domain(const Job& job, const Case& setup, const Domain& domain, const Recorder::Answer& answer) {
  const double cells = count_of(cells_of(domain.blocks));
  if (least_growth * cells > setup.solver.max_cells)
    throw InputError("a finer grid would have more than {} cells (solver.max-cells)", setup.solver.max_cells);

  // Where the errors are unknown every row is halved, so that this grid serves to estimate those of the next.
  RowValues errors = zeros_for(cells_of(domain.blocks));
  double reduction = 0.25;
  if (answer.error.why_unknown.empty()) {
    const Forces weights = excess_of(answer, setup.solver.accuracy.value_or(1));
    errors = answer.solver->error_sources(domain, weights);
    const double relief = answer.adapted == nullptr ? first_relief : 1;
    reduction = std::clamp(relief / std::ranges::max(weights.values), least_reduction, most_reduction);
  }
  const double free = job.free_bytes();
  Domain finer;
  collectively(job.comm, [&] {
    const double affordable = most_cells_to_solve(setup, size_of(job.comm), free);
    if (least_growth * cells > affordable) throw InputError("a finer grid does not fit in the free memory");
    const double most_cells = std::min<double>(affordable, setup.solver.max_cells);
    const double even_share = answer.adapted == nullptr ? first_even_share : later_even_share;
    finer = needs_generating_again(setup, domain) && 4 * cells <= most_cells
                ? finer_grid_of(setup, domain, 2)
                : resampled(domain, adapted_places(domain, errors, even_share, reduction, most_cells));
  });
  return finer;
}

/// The answer of a flow that has converged, which is solved further if the iteration leaves too much of its error.
Recorder::Answer settled_answer(Recorder& recorder, double accuracy) {
  recorder.solver().release_method();
  Recorder::Answer answer = recorder.answer();
  const double excess = answer.error.of_iteration / (iteration_share * accuracy);
  if (excess <= 1 || answer.outcome.residual <= least_tolerance) return answer;
  const double tolerance = std::max(0.1 * answer.outcome.residual / excess, least_tolerance);
  recorder.note(fmt::format("solver.accuracy needs a lower residual, so the run goes on to {:.0e}", tolerance));
  answer.solver->set_tolerance(tolerance);
  recorder.solve();
  answer.solver->release_method();
  return recorder.converged() ? recorder.answer() : answer;
}

}  // namespace

void Adaptation::reach_accuracy(const Job& job, const Case& setup, const Domain& domain, Recorder& recorder) {
  if (!setup.solver.accuracy || !recorder.converged()) return;
  Case on_finer = setup;
  on_finer.reference = recorder.solver().setup().reference;
  double least_ratio = HUGE_VAL;
  Recorder::Answer answer = settled_answer(recorder, *setup.solver.accuracy);
  for (int idle_grids = 0;;) {
    if (!recorder.converged()) return recorder.fall_short(answer, recorder.summary().outcome.reason);
    const Forces ratios = over_allowed(bars_of(answer.error), answer.outcome.forces, *setup.solver.accuracy);
    if (ratios.cl() <= 1 && ratios.cd() <= 1) return;
    const double ratio = std::max(ratios.cl(), ratios.cd());
    idle_grids = ratio >= least_ratio ? idle_grids + 1 : 0;
    least_ratio = std::fmin(least_ratio, ratio);
    if (idle_grids == most_idle_grids)
      return recorder.fall_short(
          answer, "finer grids do not narrow the error bars, as where a force has no finite limit at a corner");
    if (const std::optional<std::string> reason = recorder.reason_to_stop())
      return recorder.fall_short(answer, *reason);

    on_finer.solver.tolerance = answer.solver->setup().solver.tolerance;
    auto next = std::make_unique<Level>();
    try {
      next->domain = finer_domain(job, setup, best_ ? best_->domain : domain, answer);
      next->solver = std::make_unique<Solver>(job.comm, on_finer, next->domain);
    } catch (const InputError& error) {
      return recorder.fall_short(answer, error.what());
    }
    const std::string size = size_text(next->domain);
    recorder.note(fmt::format("cl {} and cd {}, so the grid is adapted to {}",
                              with_error_bar(answer.outcome.forces.cl(), answer.error["cl"]),
                              with_error_bar(answer.outcome.forces.cd(), answer.error["cd"]), size));
    const Restart start = fitted_restart(
        job.comm, {whole_field(job.comm, answer.solver->field()), answer.solver->setup().flow}, next->solver->field());
    next->solver->start_from_coarser(start.field, start.flow);
    recorder.go_on_with(*next->solver, next->domain);
    recorder.solve();
    if (recorder.may_retry()) recorder.solve_cold();
    if (!recorder.converged())
      return recorder.fall_short(answer, fmt::format("on a grid of {}: {}", size, recorder.summary().outcome.reason));
    const Recorder::Answer finer = settled_answer(recorder, *setup.solver.accuracy);
    if (const std::optional<std::string> reason = recorder.reason_to_stop(); reason && finer.error.of.empty())
      return recorder.fall_short(answer, *reason);
    answer = finer;
    best_ = std::move(next);
  }
}

}  // namespace steadfast
