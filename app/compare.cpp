#include "core/error.hpp"
#include "request.hpp"
#include "study/studies.hpp"
#include "verdict.hpp"

namespace steadfast {

Verdict compare_command(const Job& job, const Words& words) {
  const Request request = request_on(job.comm, words, {"methods"});
  if (request.extras.empty()) throw InputError("compare needs a list such as --methods runge-kutta+dmr,newton");
  return study_verdict(run_comparison(job, request.setup, request.extras.at("methods")), "methods");
}

}  // namespace steadfast
