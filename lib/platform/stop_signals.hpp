#pragma once

#include <mpi.h>

#include <optional>
#include <string>

namespace steadfast {

/// From now on SIGTERM, SIGINT, SIGUSR1, SIGHUP and SIGXCPU ask a run to stop after its step. A second SIGINT, a second
/// or more after the first signal, ends the process at once. PetscInitialize installs handlers of its own, so call
/// this after it. A SIGHUP that was ignored stays so.
void catch_stop_signals();

/// Those signals then wait, also in a program that this process turns into.
void block_stop_signals();

/// If SIGHUP is ignored, as under nohup, blocks it too, so that it cannot reach a handler that a library installs.
void keep_ignoring_hang_ups();

/// A write to a closed pipe, or beyond the limit on file size, then fails instead of ending the process.
void survive_failed_writes();

/// The number of the signal that this process has received, or 0.
int received_stop_signal();

std::string signal_name(int number);

/// A signal to any rank, or the limit on wall time, as a reason to stop. Collective, and the same on every rank.
std::optional<std::string> interruption_of(MPI_Comm comm, double seconds, std::optional<double> max_seconds);

}  // namespace steadfast
