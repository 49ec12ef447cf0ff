#include "study/run.hpp"

#include "commands.hpp"
#include "request.hpp"

namespace steadfast {

Verdict run_command(const Job& job, const Words& words) {
  const Summary summary = run_case(job, request_on(job.comm, words).setup);
  if (summary.succeeded()) return {};
  return {summary.outcome.status == Status::diverged ? ExitCode::diverged : ExitCode::unconverged,
          ending_text(summary)};
}

}  // namespace steadfast
