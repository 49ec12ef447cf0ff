#pragma once

#include <functional>

#include "commands.hpp"
#include "study/study_table.hpp"

namespace steadfast {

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
