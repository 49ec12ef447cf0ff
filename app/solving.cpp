// The commands that read their own options, and leave the rest to the library.
#include "commands.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "run/analyses.hpp"
#include "run/run.hpp"
#include "study/studies.hpp"

namespace steadfast {
namespace {

Verdict run_with(Job job, Analysis& analysis, const Case& setup, std::string_view results) {
  job.analysis = &analysis;
  Verdict verdict = run_verdict(run_case(job, setup));
  if (verdict.code != ExitCode::success) verdict.message += fmt::format("; only a converged flow has {}", results);
  return analysis.failure.empty() ? verdict : Verdict{ExitCode::unconverged, analysis.failure};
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
  const Request request = request_on(job.comm, words, {"alpha", "mach", "reynolds"});
  if (request.extras.size() != 1)
    throw InputError("polar needs exactly one of --alpha, --mach and --reynolds, such as --alpha=-4:16:1");
  const auto& [name, values] = *request.extras.begin();
  return study_verdict(run_polar(job, request.setup, parse_sweep(parameter_named(name), values)).count, "polar",
                       "points");
}

Verdict refine_command(const Job& job, const Words& words) {
  Request request = request_on(job.comm, words, {"levels"});
  const std::string text = request.extras.try_emplace("levels", "3").first->second;
  const std::optional<int> levels = to_integer(text);
  if (!levels) throw InputError("--levels: '{}' is not a whole number of at least 2", text);
  return study_verdict(run_refinement(job, request.setup, *levels).count, "refine", "grids");
}

Verdict compare_command(const Job& job, const Words& words) {
  const Request request = request_on(job.comm, words, {"methods"});
  if (request.extras.empty()) throw InputError("compare needs a list such as --methods runge-kutta+dmr,newton");
  return study_verdict(run_comparison(job, request.setup, request.extras.at("methods")).count, "compare", "methods");
}

}  // namespace steadfast
