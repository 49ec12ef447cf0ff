#pragma once

#include <string>
#include <vector>

#include "config/command_line.hpp"
#include "core/collective.hpp"
#include "run/job.hpp"

namespace steadfast {

enum class ExitCode { success = 0, failure = 1, bad_input = 2, unconverged = 3, diverged = 4 };

/// How a command ended. The message, if any, goes to standard error.
struct Verdict {
  ExitCode code = ExitCode::success;
  std::string message{};
};

using Words = std::vector<std::string>;

/// As `parse_request`, failing on every rank if it fails on any.
inline Request request_on(MPI_Comm comm, const Words& words, const Words& extras = {}) {
  Request request;
  collectively(comm, [&] { request = parse_request(words, extras); });
  return request;
}

// Each command takes the words after its name. These run on every rank:
Verdict run_command(const Job& job, const Words& words);
Verdict polar_command(const Job& job, const Words& words);
Verdict sweep_command(const Job& job, const Words& words);
Verdict refine_command(const Job& job, const Words& words);
Verdict compare_command(const Job& job, const Words& words);
Verdict cost_command(const Job& job, const Words& words);
Verdict gradient_command(const Job& job, const Words& words);
Verdict stability_command(const Job& job, const Words& words);

/// Turns this process into `plot` or `optimize` of the Python package, before MPI has started, and with `input`, if
/// any, on its standard input. Returns only by throwing.
Verdict run_in_python(const std::string& name, const Words& words, std::string_view input = {});

// These run in one process, without MPI:
Verdict mesh_command(const Words& words);
inline Verdict plot_command(const Words& words) { return run_in_python("plot", words); }
Verdict options_command(const Words& words);

/// The names of all keys, in a paragraph.
std::string key_list();

}  // namespace steadfast
