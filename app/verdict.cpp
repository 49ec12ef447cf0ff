#include <algorithm>
#include <cstdio>
#include <thread>

#include "commands.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "run/display.hpp"

namespace steadfast {
namespace {

bool is_error(ExitCode code) { return code == ExitCode::failure || code == ExitCode::bad_input; }

/// Higher ranks wait longer, so that of several that fail only the first speaks.
double patience(int rank) { return 3 + 0.25 * std::min(rank, 64); }

}  // namespace

Verdict attempt(const std::function<Verdict()>& command) {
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

Verdict run_verdict(const Summary& summary) {
  if (summary.succeeded()) return {};
  return {summary.outcome.status == Status::diverged ? ExitCode::diverged : ExitCode::unconverged,
          ending_text(summary)};
}

Verdict study_verdict(const StudyCount& count, std::string_view command, std::string_view runs) {
  const auto& [cases, ended, succeeded, diverged, failed, stop_reason] = count;
  if (succeeded == cases) return {};
  if (ended < cases) {
    return {ExitCode::unconverged, fmt::format("stopped with {} of {} {} left: {}{}", cases - ended, cases, runs,
                                               stop_reason, command == "compare" ? "" : "; the same command resumes")};
  }
  const std::string hint = fmt::format("; {}.jsonl has the reasons", command);
  if (diverged == cases) return {ExitCode::diverged, fmt::format("all {} diverged{}", runs, hint)};
  const int unconverged = cases - succeeded - failed;
  std::string text = failed > 0 ? fmt::format("{} of {} {} could not be run", failed, cases, runs)
                                : fmt::format("{} of {} {} did not converge", unconverged, cases, runs);
  if (failed > 0 && unconverged > 0) text += fmt::format(", and {} did not converge", unconverged);
  return {ExitCode::unconverged, command == "sweep" ? text + hint : text};
}

int announce(const Verdict& verdict) {
  std::fflush(stdout);
  if (!verdict.message.empty()) {
    print_message(fmt::format("steadfast: {}{}", is_error(verdict.code) ? "error: " : "", verdict.message));
  }
  return static_cast<int>(verdict.code);
}

int announce_together(MPI_Comm comm, const Verdict& verdict) {
  const int rank = rank_of(comm);
  const int nobody = size_of(comm);
  int speaker = is_error(verdict.code) ? rank : nobody;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &speaker, 1, MPI_INT, MPI_MIN, comm, &request);
  const Stopwatch waiting;
  for (int all_came = 0; is_error(verdict.code) && all_came == 0;) {
    if (waiting.seconds() > patience(rank)) MPI_Abort(MPI_COMM_WORLD, announce(verdict));
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
    MPI_Test(&request, &all_came, MPI_STATUS_IGNORE);
  }
  MPI_Wait(&request, MPI_STATUS_IGNORE);

  if (speaker == nobody) speaker = 0;
  int code = rank == speaker ? announce(verdict) : 0;
  MPI_Bcast(&code, 1, MPI_INT, speaker, comm);
  return code;
}

}  // namespace steadfast
