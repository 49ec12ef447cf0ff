#pragma once

#include "output/manifest.hpp"

// A run sets the earlier run's files aside as it writes its own: first the history and the summary, and the others when
// it saves a state. What it has set aside says how far it came, so the next run can finish what a killed one began.
namespace steadfast {

/// Whether a run has begun to write here.
bool has_files_aside(const Manifest& files);

void set_aside_history_and_summary(Manifest& files);

/// All the rest but the state files, which make way at the last moment.
void set_aside_other_results(Manifest& files);

/// Gives the directory back to the earlier run.
void restore_earlier_results(Manifest& files);

/// Leaves the directory to the present run. The earlier files are removed, unless that run has succeeded and the
/// present one has not, or not yet with its analysis: then they go to the folder `earlier`, or beside it if that holds
/// a run, until a run succeeds here. Returns the folder if they did.
std::string retire_earlier_results(Manifest& files, const std::vector<std::filesystem::path>& inputs,
                                   bool awaits_analysis = false);

/// Sends a run that has succeeded to that folder.
void displace_finished_run(const std::filesystem::path& directory, const std::vector<std::filesystem::path>& inputs);

/// Removes this maker's files in a directory, and the directory if that leaves it empty.
void remove_results(const std::filesystem::path& directory, const std::vector<std::filesystem::path>& inputs,
                    const std::string& maker = "solver");

/// Whether a run gives this name to a file.
bool is_name_of_a_result(const std::string& name);

/// Removes the drafts that a killed run has left, and settles what it has set aside: that returns unless the run has
/// saved a state.
void recover_from_kill(Manifest& files, const std::vector<std::filesystem::path>& inputs);

}  // namespace steadfast
