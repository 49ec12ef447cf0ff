#pragma once

#include <set>
#include <string>
#include <vector>

namespace steadfast {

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
