#include "ending.hpp"

#include <cstdio>
#include <thread>

#include "core/collective.hpp"
#include "core/error.hpp"

namespace steadfast {
namespace {

bool is_error(ExitCode code) { return code == ExitCode::failure || code == ExitCode::bad_input; }

/// Higher ranks wait longer, so that of several that fail only the first speaks.
double patience(int rank) { return 3 + 0.25 * std::min(rank, 64); }

}  // namespace

Ending attempt(const std::function<Ending()>& command) {
  try {
    return command();
  } catch (const InputError& error) {
    return {ExitCode::bad_input, error.what()};
  } catch (const std::bad_alloc&) {
    return {ExitCode::failure, "out of memory: use a smaller grid, or more nodes of a cluster"};
  } catch (const std::exception& error) {
    return {ExitCode::failure, error.what()};
  }
}

int announce(const Ending& ending) {
  std::fflush(stdout);
  if (!ending.message.empty()) {
    std::fprintf(stderr, "steadfast: %s%s\n", is_error(ending.code) ? "error: " : "", ending.message.c_str());
  }
  return static_cast<int>(ending.code);
}

int announce_together(MPI_Comm comm, const Ending& ending) {
  const int rank = rank_of(comm);
  const int nobody = size_of(comm);
  int speaker = is_error(ending.code) ? rank : nobody;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &speaker, 1, MPI_INT, MPI_MIN, comm, &request);
  const Stopwatch waiting;
  for (int all_came = 0; is_error(ending.code) && all_came == 0;) {
    if (waiting.seconds() > patience(rank)) MPI_Abort(MPI_COMM_WORLD, announce(ending));
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    MPI_Test(&request, &all_came, MPI_STATUS_IGNORE);
  }
  MPI_Wait(&request, MPI_STATUS_IGNORE);

  if (speaker == nobody) speaker = 0;
  int code = rank == speaker ? announce(ending) : 0;
  MPI_Bcast(&code, 1, MPI_INT, speaker, comm);
  return code;
}

}  // namespace steadfast
