#include "platform/guest.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <map>

#include "core/collective.hpp"
#include "platform/launcher.hpp"

namespace steadfast {
namespace {

void require(PetscErrorCode code, const char* what) {
  if (code != 0) throw std::runtime_error(fmt::format("PETSc cannot {} (error {})", what, static_cast<int>(code)));
}

pid_t first_process = 0;  // to use MPI through us

/// A forked child shares its parent's connections, so ending MPI there would hang, or end it for the parent too.
bool is_forked() { return first_process != 0 && first_process != getpid(); }

bool has_mpi_ended() {
  int ended = 0;
  MPI_Finalized(&ended);
  return ended != 0;
}

std::map<std::string, std::string> environment() {
  std::map<std::string, std::string> variables;
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (const std::size_t equals = text.find('='); equals != std::string_view::npos)
      variables.emplace(text.substr(0, equals), text.substr(equals + 1));
  }
  return variables;
}

}  // namespace

void start_mpi_as_guest() {
  if (has_mpi_ended()) throw std::runtime_error("MPI has been finalised, and cannot be started again");
  if (first_process == 0) first_process = getpid();
  int started = 0;
  MPI_Initialized(&started);
  if (started != 0) return;
  // What is set for a lone process, by us and by Open MPI, would break an mpirun that the caller starts later.
  const auto before = environment();
  const bool is_alone = !launcher_rank();
  start_mpi(MPI_THREAD_SERIALIZED);
  std::atexit([] {
    if (!is_forked() && !has_mpi_ended()) MPI_Finalize();
  });
  for (const auto& variable : environment()) {
    if (is_alone && !before.contains(variable.first)) unsetenv(variable.first.c_str());
  }
  for (const auto& [name, value] : before) setenv(name.c_str(), value.c_str(), 0);
}

void start_petsc(MPI_Comm comm) {
  if (PetscInitializeCalled == PETSC_TRUE) return;
  // Starting is collective, and the ranks outside `comm` may never call. Signals stay the caller's.
  if (comm != MPI_COMM_WORLD) PETSC_COMM_WORLD = PETSC_COMM_SELF;
  require(PetscOptionsSetValue(nullptr, "-no_signal_handler", nullptr), "start");
  require(PetscInitializeNoArguments(), "start");
  std::atexit([] {
    if (!is_forked() && is_petsc_running()) static_cast<void>(PetscFinalize());
  });
}

bool is_petsc_running() {
  return !has_mpi_ended() && PetscInitializeCalled == PETSC_TRUE && !(is_forked() && size_of(MPI_COMM_WORLD) > 1);
}

std::vector<char*> argv_of(std::vector<std::string>& words) {
  std::vector<char*> argv(words.size() + 1);
  std::ranges::transform(words, argv.begin(), [](std::string& word) { return word.data(); });
  return argv;
}

OwnOptions::OwnOptions(std::vector<std::string> words) {
  char* inherited = nullptr;
  require(PetscOptionsGetAll(nullptr, &inherited), "list its options");
  const std::string text = inherited;
  require(PetscFree(inherited), "free memory");

  require(PetscOptionsCreate(options_.out()), "hold options");
  require(PetscOptionsInsertString(options_, text.c_str()), "copy its options");
  require(PetscOptionsInsertArgs(options_, static_cast<int>(words.size()), argv_of(words).data()), "read the options");
}

PetscScope::PetscScope(const OwnOptions& options) {
  require(PetscOptionsPush(options.get()), "use the options");
  static_cast<void>(PetscPushErrorHandler(PetscReturnErrorHandler, nullptr));
}

PetscScope::~PetscScope() {
  static_cast<void>(PetscPopErrorHandler());
  static_cast<void>(PetscOptionsPop());
}

}  // namespace steadfast
