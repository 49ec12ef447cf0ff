#pragma once

#include <mpi.h>

#include <filesystem>
#include <string>
#include <vector>

namespace steadfast {

struct Result {
  bool converged = false;  ///< or, for a time-accurate run, made all its steps
  std::string reason;      ///< why the run ended
  int iterations = 0;      ///< on the finest grid
  double residual = 0;     ///< relative
  double alpha = 0;        ///< degrees: the angle given, or the one found for flow.lift
  double cl = 0;
  double cd = 0;
  double cd_pressure = 0;
  double cd_viscous = 0;
  double cm = 0;                    ///< positive nose up
  std::filesystem::path directory;  ///< holds the files that `steadfast run` would write
};

/// Solves the case that `steadfast run` would with these arguments, and prints nothing:
///
///     solve({"wing.ini", "--flow.alpha", "2", "-ksp_type", "bcgs"})
///
/// All ranks of `comm` call it together, from one thread, and get the same result. MPI and PETSc are started if they
/// have not been, and are then ended at exit. Options with one dash hold for this call only.
///
/// Throws std::invalid_argument for a case that cannot be run, and std::runtime_error for a failure of the system.
/// A run that does not converge throws nothing: check `converged`.
Result solve(const std::vector<std::string>& arguments, MPI_Comm comm = MPI_COMM_WORLD);

}  // namespace steadfast
