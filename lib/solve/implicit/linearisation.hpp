#pragma once

#include "solve/implicit/linear_system.hpp"

namespace steadfast {

/// dR/dQ at a solution, or its transpose, with a KSP of its own. It serves the tangent and the adjoint.
class Linearisation {
 public:
  static constexpr double near_enough = 3;  ///< the factor by which the true residual may always miss the tolerance

  struct Plan {
    const char* prefix;  ///< of its PETSc options
    bool is_transposed = false;
    int krylov_vectors, most_iterations;
    double least_progress;       ///< a solve that leaves more than this share of the true residual is the last
    double slack = near_enough;  ///< by which the tolerance may then be missed
  };

  Linearisation(Problem& problem, const Plan& plan) : problem_(problem), plan_(plan) {
    check(KSPCreate(problem.layout.comm, ksp_.out()));
    check(KSPSetOptionsPrefix(ksp_, plan.prefix));
    system_.emplace(problem, ksp_, LinearPlan{.most_iterations = plan.krylov_vectors});
    check(KSPSetTolerances(ksp_, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_MAX_REAL, plan.most_iterations));
    check(KSPSetFromOptions(ksp_));
    system_->finish_setup();
    check(KSPSetOperators(ksp_, system_->product(), system_->preconditioner_matrix()));
  }

  LinearSystem& system() { return *system_; }

  /// At the problem's present state, with `mass` added to the diagonal.
  void update(double mass) {
    check(VecSet(system_->mass(), mass));
    system_->linearise(problem_.state, true);
    check(KSPSetUp(ksp_));
  }

  /// Improves `solution`, and returns whether it has met the relative tolerance, or the user's. A KSP may measure
  /// another residual, or none, and the round-off of single precision escapes the estimate of GMRES. So each solve
  /// corrects the solution for what is left of the true residual.
  bool refine(Vec source, Vec solution, double tolerance) {
    const double wanted = real_option(plan_.prefix, "-ksp_rtol", tolerance) * norm_of(source);
    const OwnedVec defect = duplicate(source);
    const OwnedVec correction = duplicate(source);
    for (double before = HUGE_VAL;;) {
      if (plan_.is_transposed) {
        system_->transposed().times(problem_.state, system_->mass(), solution, defect);
      } else {
        problem_.residual.jacobian_times(problem_.state, system_->mass(), solution, defect);
      }
      check(VecAYPX(defect, -1, source));
      const double left = norm_of(defect);
      if (left <= near_enough * wanted || !(left < plan_.least_progress * before)) return left <= plan_.slack * wanted;
      before = left;
      system_->aim_at(std::max(wanted / left, LinearSystem::least_rough_tolerance));
      check(VecZeroEntries(correction));
      if (plan_.is_transposed) {
        if (system_->has_users_tolerance())
          check(KSPSetTolerances(ksp_, wanted / left, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT));
        check(KSPSolveTranspose(ksp_, defect, correction));
      } else {
        check(KSPSolve(ksp_, defect, correction));
        if (system_->has_failed()) return false;
      }
      check(VecAXPY(solution, 1, correction));
    }
  }

 private:
  Problem& problem_;
  Plan plan_;
  Handle<KSP, KSPDestroy> ksp_;
  std::optional<LinearSystem> system_;
};

}  // namespace steadfast
