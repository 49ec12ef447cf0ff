#include <fmt/format.h>

#include "core/text.hpp"
#include "request.hpp"
#include "run/analyses.hpp"
#include "run/run.hpp"
#include "verdict.hpp"

namespace steadfast {
namespace {

Verdict run_with(Job job, Analysis& analysis, const Case& setup, std::string_view results) {
  job.analysis = &analysis;
  Verdict verdict = run_verdict(run_case(job, setup));
  if (verdict.code != ExitCode::success) verdict.message += fmt::format("; only a converged flow has {}", results);
  return verdict;
}

}  // namespace

Verdict gradient_command(const Job& job, const Words& words) {
  const Request request = request_on(job.comm, words, {"functions"});
  const std::string list = request.extras.empty() ? "cd,cl,cm" : lower_case(request.extras.at("functions"));
  const std::vector<std::string_view> names = split(list, ',');
  GradientAnalysis analysis(job, {names.begin(), names.end()});
  const Verdict verdict = run_with(job, analysis, request.setup, "gradients");
  return analysis.failure().empty() ? verdict : Verdict{ExitCode::unconverged, analysis.failure()};
}

Verdict stability_command(const Job& job, const Words& words) {
  const Case setup = request_on(job.comm, words).setup;
  StabilityAnalysis analysis(job);
  const Verdict verdict = run_with(job, analysis, setup, "modes");
  const Spectrum& spectrum = analysis.spectrum();
  const bool is_decided = spectrum.is_unstable() || spectrum.doubt.empty();
  return is_decided ? verdict : Verdict{ExitCode::unconverged, "the stability is undecided, since " + spectrum.doubt};
}

}  // namespace steadfast
