#include "study/study_runs.hpp"

#include <fstream>
#include <sstream>

#include "core/collective.hpp"
#include "output/result_files.hpp"

namespace steadfast {

Case run_of_study(Case study, const std::string& name) {
  if (study.output.has_files()) study.output.directory /= name;
  study.output.grid.clear();
  return study;
}

EarlierRun find_earlier_run(MPI_Comm comm, const std::filesystem::path& directory, const std::string& fingerprint) {
  if (directory.empty()) return {};
  const std::filesystem::path solution = directory / "solution.h5";
  const bool was_killed = rank_of(comm) == 0 && has_checkpoint_of(directory, fingerprint);
  if (reduced(comm, was_killed ? 1 : 0, MPI_MAX) == 1) return {std::nullopt, solution};
  std::ostringstream text;
  on_root(comm, [&] {
    if (is_whole_solution(solution)) text << std::ifstream(directory / "summary.json").rdbuf();
  });
  std::optional<Summary> summary = parse_study_summary(broadcast(comm, text.str()));
  if (!summary || !summary->study || summary->study->fingerprint != fingerprint) return {};
  summary->setup.output.directory = directory;
  if (summary->outcome.status == Status::converged) return {summary, {}};
  if (summary->interrupted && summary->outcome.iterations > 0) return {std::nullopt, solution};
  return {};
}

void require_replaceable_run(MPI_Comm comm, const Case& run, const Domain& domain, const EarlierRun& earlier,
                             bool is_first) {
  if (earlier.converged || !run.output.has_files()) return;
  const std::filesystem::path& start = is_first && earlier.checkpoint.empty() ? run.solver.start : earlier.checkpoint;
  on_root(comm, [&] { require_replaceable_results(run, start, Inputs(run, domain.segments)); });
}

void require_replaceable_table(MPI_Comm comm, const Case& study, const Domain& domain, const char* name) {
  if (!study.output.has_files()) return;
  on_root(comm, [&] { Inputs(study, domain.segments).require_replaceable(study.output.directory / name); });
}

void write_table(MPI_Comm comm, const Case& study, const char* name, const std::function<std::string()>& content) {
  if (study.output.has_files()) on_root(comm, [&] { write_atomically(study.output.directory / name, content()); });
}

}  // namespace steadfast
