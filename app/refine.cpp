#include "core/error.hpp"
#include "core/text.hpp"
#include "request.hpp"
#include "study/studies.hpp"
#include "verdict.hpp"

namespace steadfast {

Verdict refine_command(const Job& job, const Words& words) {
  Request request = request_on(job.comm, words, {"levels"});
  const std::string text = request.extras.try_emplace("levels", "3").first->second;
  const std::optional<int> levels = to_integer(text);
  if (!levels) throw InputError("--levels: '{}' is not a whole number of at least 2", text);
  return study_verdict(run_refinement(job, request.setup, *levels).runs, "grids");
}

}  // namespace steadfast
