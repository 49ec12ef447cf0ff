#pragma once

#include <set>
#include <string>
#include <vector>

// The start of the process. No setting here overrides one of the user's.
namespace steadfast {

/// MKL reads its number of threads from the environment when it is first called. `OneBlasThread` serves the others.
void use_one_mkl_thread();

/// Makes the heap keep what is freed, and take its memory in huge pages.
void avoid_page_faults();

/// PETSc, started with the user's one-dash options after MPI.
class PetscSession {
 public:
  /// Throws InputError for options that PETSc cannot read.
  void start(const std::string& program, const std::vector<std::string>& options);

  /// The options that the user gave, in any way, and that nothing has asked for.
  std::vector<std::string> unused_options() const;

  /// Prints what -log_view and the like ask for. Collective.
  void finish() const;

 private:
  std::vector<std::string> words_;  ///< PETSc keeps pointers to them
  std::vector<char*> argv_;
  std::set<std::string> given_;
  bool started_ = false;
};

}  // namespace steadfast
