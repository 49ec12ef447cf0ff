#pragma once

#include <string>
#include <vector>

#include "config/command_line.hpp"
#include "core/collective.hpp"
#include "run/job.hpp"
#include "study/study_table.hpp"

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
Verdict options_command(const Words& words);

/// The names of all keys, in a paragraph.
std::string key_list();

struct Command {
  std::string_view name;
  Verdict (*solve)(const Job&, const Words&);  ///< one of these two is null
  Verdict (*run_alone)(const Words&);
  std::string_view other_names;  ///< what a user may type for it
  std::string_view summary;
  std::string_view help;  ///< empty for a command that prints its own
};

/// Null if there is none.
const Command* command_named(std::string_view name);

/// The command that an unknown word was probably meant for.
std::optional<std::string> command_meant_by(const std::string& word);

/// The commands and the exit codes.
std::string usage_text();

/// What a command does, with its own options and an example; without a command, the usage and all keys.
std::string help_on(const Command* command);

// How a command ends:

/// Runs a command, turning what it throws into an exit code and a message.
Verdict attempt(const std::function<Verdict()>& command);

Verdict run_verdict(const Summary& summary);

/// Success if every run of a study succeeded; `runs` is what the study calls them: "points", "grids".
Verdict study_verdict(const StudyCount& count, std::string_view command, std::string_view runs);

/// Prints the message, if there is one, and returns the exit code.
int announce(const Verdict& verdict);

/// Ends a command on every rank: the lowest rank with a fault announces it, and all return its exit code. A rank whose
/// fault the others do not come to hear, because they wait for it elsewhere, aborts them all. `comm` must be used for
/// nothing else.
int announce_together(MPI_Comm comm, const Verdict& verdict);

}  // namespace steadfast
