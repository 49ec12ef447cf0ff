#include "run/run.hpp"

#include "request.hpp"
#include "verdict.hpp"

namespace steadfast {

Verdict run_command(const Job& job, const Words& words) {
  return run_verdict(run_case(job, request_on(job.comm, words).setup));
}

}  // namespace steadfast
