#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "mesh/domain.hpp"
#include "output/summary.hpp"

namespace steadfast {

/// The runs of a study, in order; nothing for those that have not been made.
using StudyRuns = std::vector<std::optional<Summary>>;

inline bool has_succeeded(const std::optional<Summary>& run) { return run && run->succeeded(); }

/// The case of the run `name` of a study, which has a directory of that name inside the study's.
Case run_of_study(Case study, const std::string& name);

/// What an earlier sitting of a study has left of one of its runs.
struct EarlierRun {
  std::optional<Summary> converged;
  std::filesystem::path checkpoint;  ///< the last state that it saved on its way; empty if there is none
};

/// Collective. Only a run with this fingerprint and a whole solution.h5 counts.
EarlierRun find_earlier_run(MPI_Comm comm, const std::filesystem::path& directory, const std::string& fingerprint);

/// Refuses a study before any of its runs is made, if this one would replace an input or a file of the user's. Only
/// the first run starts from `solver.start`. Collective.
void require_replaceable_run(MPI_Comm comm, const Case& run, const Domain& domain, const EarlierRun& earlier,
                             bool is_first);

/// The same for the study's own table, the file `name`.
void require_replaceable_table(MPI_Comm comm, const Case& study, const Domain& domain, const char* name);

/// Replaces that table, if the study writes files. Collective.
void write_table(MPI_Comm comm, const Case& study, const char* name, const std::function<std::string()>& content);

}  // namespace steadfast
