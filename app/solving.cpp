#include <fmt/format.h>

#include "commands.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "run/analyses.hpp"
#include "run/run.hpp"
#include "solve/methods/methods.hpp"
#include "study/cost_model.hpp"
#include "study/studies.hpp"

// The commands that read their own options, and leave the rest to the library.
namespace steadfast {
namespace {

Verdict run_with(Job job, Analysis& analysis, const Case& setup, std::string_view results) {
  job.analysis = &analysis;
  Verdict verdict = run_verdict(run_case(job, setup));
  if (verdict.code != ExitCode::success) verdict.message += fmt::format("; only a converged flow has {}", results);
  return analysis.failure.empty() ? verdict : Verdict{ExitCode::unconverged, analysis.failure};
}

constexpr int sample_levels = 8;

std::vector<std::string> cost_text(const CostPrediction& cost, double tolerance) {
  return {fmt::format("matrix: order {:.0f}, half width {:.0f}", cost.order, cost.half_width),
          fmt::format("Jacobian: {:.3g} s", cost.jacobian),
          fmt::format("banded factorisation: {:.3g} s, {:.3g} GB", cost.factorisation, cost.band_bytes / 1e9),
          fmt::format("banded substitution: {:.3g} s", cost.substitution),
          fmt::format("sparse factorisation: {:.3g} GB", cost.sparse_bytes / 1e9),
          fmt::format("line sweep: {:.3g} s, {:.3g} GB", cost.sweep, cost.sweep_bytes / 1e9),
          fmt::format("critical spectral radius: {:.5f}", cost.critical_radius(tolerance)),
          fmt::format("One banded factorisation and its reuse reach {:g} sooner than sweeps that converge more slowly.",
                      tolerance)};
}

}  // namespace

Verdict run_command(const Job& job, const Words& words) {
  return run_verdict(run_case(job, request_on(job.comm, words).setup));
}

Verdict gradient_command(const Job& job, const Words& words) {
  Request request = request_on(job.comm, words, {"functions"});
  const std::string list = lower_case(request.extras.try_emplace("functions", "cd,cl,cm").first->second);
  const std::vector<std::string_view> names = split(list, ',');
  GradientAnalysis analysis({names.begin(), names.end()});
  return run_with(job, analysis, request.setup, "gradients");
}

Verdict stability_command(const Job& job, const Words& words) {
  const Case setup = request_on(job.comm, words).setup;
  StabilityAnalysis analysis;
  return run_with(job, analysis, setup, "modes");
}

Verdict polar_command(const Job& job, const Words& words) {
  const Request request = request_on(job.comm, words, {"alpha", "lift", "mach", "reynolds"});
  if (request.extras.size() != 1)
    throw InputError("polar needs exactly one of --alpha, --lift, --mach and --reynolds, such as --alpha=-4:16:1");
  const auto& [name, values] = *request.extras.begin();
  return study_verdict(run_polar(job, request.setup, parse_sweep(parameter_named(name), values)).count, "polar",
                       "points");
}

Verdict refine_command(const Job& job, const Words& words) {
  Request request = request_on(job.comm, words, {"levels", "finer"});
  const std::string text = request.extras.try_emplace("levels", "3").first->second;
  const std::optional<int> levels = to_integer(text);
  if (!levels) throw InputError("--levels: '{}' is not a whole number of at least 2", text);
  const std::string doublings = request.extras.try_emplace("finer", "0").first->second;
  const std::optional<int> finer = to_integer(doublings);
  if (!finer) throw InputError("--finer: '{}' is not a whole number", doublings);
  return study_verdict(run_refinement(job, request.setup, *levels, *finer).count, "refine", "grids");
}

Verdict compare_command(const Job& job, const Words& words) {
  const Request request = request_on(job.comm, words, {"methods"});
  if (request.extras.empty()) throw InputError("compare needs a list such as --methods runge-kutta+dmr,newton");
  return study_verdict(run_comparison(job, request.setup, request.extras.at("methods")).count, "compare", "methods");
}

Verdict cost_command(const Job& job, const Words& words) {
  if (size_of(job.comm) > 1) throw InputError("cost models one processor: run it without mpirun");
  Request request = request_on(job.comm, words, {"measure"});
  const std::string text = request.extras.try_emplace("measure", "0").first->second;
  const int repeats = to_integer(text).value_or(-1);
  if (repeats < 0) throw InputError("--measure: '{}' is not a number of factorisations", text);

  // The prediction holds no more than an explicit method does, so it serves for grids that could not be solved here.
  Case explicit_run = request.setup;
  explicit_run.solver = {};
  explicit_run.solver.method = Methods::choose<method::RungeKutta>();
  const Domain domain = prepare_domain(job, explicit_run);
  introduce_study(job, request.setup, domain);
  Hierarchy grids(job.comm, with_defaults(request.setup, domain), domain, sample_levels);
  grids[0].layout.require_one_rectangle("the model of cost");
  job.console.line();
  for (const std::string& line : cost_text(predict_cost(grids), request.setup.solver.tolerance))
    job.console.paragraph(line);
  if (repeats > 0)
    job.console.line(fmt::format("measured factorisation: {:.3g} s", measure_factorisation(grids, repeats)));
  return {};
}

}  // namespace steadfast
