#pragma once

#include <functional>

#include "commands.hpp"

namespace steadfast {

/// Runs a command, turning what it throws into an exit code and a message.
Ending attempt(const std::function<Ending()>& command);

/// Prints the message, if there is one, and returns the exit code.
int announce(const Ending& ending);

/// Ends a command on every rank: the lowest rank with a fault announces it, and all return its exit code. A rank whose
/// fault the others do not come to hear, because they wait for it elsewhere, aborts them all. `comm` must be used for
/// nothing else.
int announce_together(MPI_Comm comm, const Ending& ending);

}  // namespace steadfast
