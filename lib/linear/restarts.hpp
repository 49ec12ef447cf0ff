#pragma once

#include <petscksp.h>

#include "core/petsc.hpp"

namespace steadfast {

/// Makes a KSP that rests on the Lanczos process start again when that breaks down. The paper's QMR looks ahead
/// instead, which PETSc's transpose-free forms cannot. Other types of KSP are left as they are.
class Restarts {
 public:
  /// Takes the KSP's hook after a solve, and must outlive its solves.
  explicit Restarts(KSP ksp);
  Restarts(const Restarts&) = delete;
  Restarts& operator=(const Restarts&) = delete;

 private:
  void after_solve(KSP ksp, Vec right_side, Vec solution);

  bool is_restarting_ = false;
};

}  // namespace steadfast
