#include "steadfast/steadfast.hpp"

#include <petscsys.h>

#include <algorithm>
#include <cstdlib>

#include "config/command_line.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "study/run.hpp"

namespace steadfast {
namespace {

void require(PetscErrorCode code, const char* what) {
  if (code != 0) throw std::runtime_error(fmt::format("PETSc cannot {} (error {})", what, static_cast<int>(code)));
}

/// Does nothing if the caller, having started MPI, has ended it too.
void end_petsc() {
  int ended = 0;
  MPI_Finalized(&ended);
  if (ended == 0 && PetscInitializeCalled == PETSC_TRUE) static_cast<void>(PetscFinalize());
}

void start_petsc(MPI_Comm comm) {
  if (PetscInitializeCalled == PETSC_TRUE) return;
  // Starting is collective, and the ranks outside `comm` may never call. Signals stay the caller's.
  if (comm != MPI_COMM_WORLD) PETSC_COMM_WORLD = PETSC_COMM_SELF;
  require(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr), "start");
  require(PetscInitializeNoArguments(), "start");
  std::atexit(end_petsc);
}

/// While it lives, PETSc sees the caller's options with ours on top, and returns its errors without printing them.
class PetscScope {
 public:
  explicit PetscScope(std::vector<std::string> words) {
    char* inherited = nullptr;
    require(PetscOptionsGetAll(nullptr, &inherited), "list its options");
    const std::string text = inherited;
    require(PetscFree(inherited), "free memory");
    std::vector<char*> argv(words.size());
    std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });

    require(PetscOptionsCreate(&options_), "hold options");
    require(PetscOptionsInsertString(options_, text.c_str()), "copy its options");
    require(PetscOptionsInsertArgs(options_, static_cast<int>(argv.size()), argv.data()), "read the options");
    require(PetscOptionsPush(options_), "use the options");
    static_cast<void>(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
  }
  PetscScope(const PetscScope&) = delete;
  PetscScope& operator=(const PetscScope&) = delete;
  ~PetscScope() {
    static_cast<void>(PetscPopErrorHandler());
    static_cast<void>(PetscOptionsPop());
    static_cast<void>(PetscOptionsDestroy(&options_));
  }

 private:
  PetscOptions options_ = nullptr;
};

Result result_of(const Summary& summary) {
  const Outcome& outcome = summary.outcome;
  return {.converged = summary.succeeded(),
          .reason = outcome.reason,
          .iterations = outcome.iterations,
          .residual = outcome.residual,
          .alpha = summary.setup.flow.alpha,
          .cl = outcome.forces.cl,
          .cd = outcome.forces.cd,
          .cd_pressure = outcome.forces.cd_pressure,
          .cd_viscous = outcome.forces.cd_viscous,
          .cm = outcome.forces.cm,
          .directory = summary.setup.output.directory};
}

}  // namespace

Result solve(const std::vector<std::string>& arguments, MPI_Comm comm) {
  start_petsc(comm);
  const PetscScope scope(sort_arguments(arguments).petsc);
  try {
    Case setup;
    collectively(comm, [&] { setup = case_from_words(arguments); });
    return result_of(run_case({comm}, setup));
  } catch (const InputError& error) {
    throw std::invalid_argument(error.what());
  }
}

}  // namespace steadfast
