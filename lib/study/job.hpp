#pragma once

#include <mpi.h>

#include <chrono>

#include "output/console.hpp"

namespace steadfast {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

/// What the runs of one command share.
struct Job {
  MPI_Comm comm = MPI_COMM_WORLD;
  Console console{};  ///< silent unless given
  Stopwatch clock{};  ///< solver.max-seconds is measured on this
};

}  // namespace steadfast
