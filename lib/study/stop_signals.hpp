#pragma once

#include <string>

namespace steadfast {

/// From now on SIGTERM, SIGINT, SIGUSR1, SIGHUP and SIGXCPU ask a run to stop after its step. A second SIGINT, a second
/// or more after the first signal, ends the process at once. PetscInitialize installs handlers of its own, so call
/// this after it.
void catch_stop_signals();

/// The number of the signal that this process has received, or 0.
int received_stop_signal();

std::string signal_name(int number);

}  // namespace steadfast
