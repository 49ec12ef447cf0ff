#pragma once

#include <string>
#include <vector>

#include "core/petsc.hpp"

// MPI and PETSc in a process that is not ours.
namespace steadfast {

/// Starts MPI for any one thread at a time, unless it has been started, and leaves the environment as it was. It ends
/// at exit, though not at that of a forked child.
void start_mpi_as_guest();

/// Starts PETSc unless it has been started, which takes all ranks only if `comm` is MPI_COMM_WORLD. It ends as MPI
/// does.
void start_petsc(MPI_Comm comm);

/// Whether PETSc's objects can still be destroyed. A forked child of one of several ranks must leave them.
bool is_petsc_running();

/// Pointers into `words`, and a null one.
std::vector<char*> argv_of(std::vector<std::string>& words);

/// A database with the caller's PETSc options, and these words on top.
class OwnOptions {
 public:
  explicit OwnOptions(std::vector<std::string> words);

  PetscOptions get() const { return options_; }

 private:
  Handle<PetscOptions, PetscOptionsDestroy> options_;
};

/// While it lives, PETSc sees these options, and returns its errors without printing them.
class PetscScope {
 public:
  explicit PetscScope(const OwnOptions& options);
  PetscScope(const PetscScope&) = delete;
  PetscScope& operator=(const PetscScope&) = delete;
  ~PetscScope();
};

}  // namespace steadfast
