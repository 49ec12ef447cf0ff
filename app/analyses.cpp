#include <fmt/format.h>

#include "core/text.hpp"
#include "request.hpp"
#include "study/run.hpp"
#include "study/sequels.hpp"
#include "verdict.hpp"

namespace steadfast {
namespace {

Verdict run_with(Job job, Sequel& sequel, const Case& setup, std::string_view results) {
  job.sequel = &sequel;
  Verdict verdict = run_verdict(run_case(job, setup));
  if (verdict.code != ExitCode::success) verdict.message += fmt::format("; only a converged flow has {}", results);
  return verdict;
}

}  // namespace

Verdict gradient_command(const Job& job, const Words& words) {
  const Request request = request_on(job.comm, words, {"functions"});
  const std::string list = request.extras.empty() ? "cd,cl,cm" : lower_case(request.extras.at("functions"));
  const std::vector<std::string_view> names = split(list, ',');
  GradientSequel sequel(job, {names.begin(), names.end()});
  const Verdict verdict = run_with(job, sequel, request.setup, "gradients");
  return sequel.failure().empty() ? verdict : Verdict{ExitCode::unconverged, sequel.failure()};
}

Verdict stability_command(const Job& job, const Words& words) {
  const Case setup = request_on(job.comm, words).setup;
  StabilitySequel sequel(job);
  const Verdict verdict = run_with(job, sequel, setup, "modes");
  const Spectrum& spectrum = sequel.spectrum();
  const bool is_decided = spectrum.is_unstable() || spectrum.doubt.empty();
  return is_decided ? verdict : Verdict{ExitCode::unconverged, "the stability is undecided, since " + spectrum.doubt};
}

}  // namespace steadfast
