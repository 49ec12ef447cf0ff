#pragma once

#include <string>
#include <vector>

#include "output/summary.hpp"
#include "run/job.hpp"

namespace steadfast {

enum class ExitCode { success = 0, failure = 1, bad_input = 2, unconverged = 3, diverged = 4 };

/// How a command ended. The message, if any, goes to standard error.
struct Verdict {
  ExitCode code = ExitCode::success;
  std::string message{};
};

using Words = std::vector<std::string>;

// Each command takes the words after its name. These run on every rank:
Verdict run_command(const Job& job, const Words& words);
Verdict polar_command(const Job& job, const Words& words);
Verdict sweep_command(const Job& job, const Words& words);
Verdict refine_command(const Job& job, const Words& words);
Verdict compare_command(const Job& job, const Words& words);
Verdict cost_command(const Job& job, const Words& words);
Verdict gradient_command(const Job& job, const Words& words);
Verdict stability_command(const Job& job, const Words& words);

/// Turns this process into the optimiser's script, on every rank and before MPI has started.
Verdict optimize_command(const Words& words);

// These run in one process, without MPI:
Verdict mesh_command(const Words& words);
Verdict plot_command(const Words& words);
Verdict options_command(const Words& words);

/// The names of all keys, in a paragraph.
std::string key_list();

}  // namespace steadfast
