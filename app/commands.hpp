#pragma once

#include <string>
#include <vector>

#include "output/summary.hpp"
#include "study/job.hpp"

namespace steadfast {

enum class ExitCode { success = 0, failure = 1, bad_input = 2, unconverged = 3, diverged = 4 };

/// How a command ended. The message, if any, goes to standard error.
struct Ending {
  ExitCode code = ExitCode::success;
  std::string message{};
};

using Words = std::vector<std::string>;

// Each command takes the words after its name. These run on every rank:
Ending run_command(const Job& job, const Words& words);

// These run in one process, without MPI:
Ending mesh_command(const Words& words);
Ending plot_command(const Words& words);
Ending options_command(const Words& words);

/// The reference of all keys, for a terminal.
std::string options_text();

}  // namespace steadfast
