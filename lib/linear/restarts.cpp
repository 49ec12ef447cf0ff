#include "linear/restarts.hpp"

namespace steadfast {
namespace {

constexpr int most_restarts = 3;

/// TFQMR divides by the vanished product, and so reports a number that is not finite.
bool broke_down(KSP ksp) {
  const KSPConvergedReason reason = query(KSPGetConvergedReason, ksp);
  return reason == KSP_DIVERGED_NANORINF || reason == KSP_DIVERGED_BREAKDOWN || reason == KSP_DIVERGED_BREAKDOWN_BICG;
}

/// The first residual is the Lanczos process's shadow vector, so a restart from the same one would break down in
/// the same way. A short step of Richardson's iteration gives another.
void shift_start(KSP ksp, Vec start, Vec defect) {
  Mat matrix = nullptr;
  check(KSPGetOperators(ksp, &matrix, nullptr));
  const OwnedVec step = duplicate(start);
  const OwnedVec image = duplicate(start);
  check(PCApply(query(KSPGetPC, ksp), defect, step));
  check(MatMult(matrix, step, image));
  const double length = 0.5 * norm_of(defect) / norm_of(image);
  check(VecAXPY(start, length, step));
  check(VecAXPY(defect, -length, image));
}

/// The caller of the first solve sees the reason of the last. Each solves for a correction to the shifted start, since
/// PETSc's TFQMR and CGS take no first guess when they are preconditioned from the right.
void solve_again(KSP ksp, Vec right_side, Vec solution) {
  const OwnedVec start = duplicate(right_side);
  const OwnedVec defect = copy_of(right_side);
  check(VecZeroEntries(start));
  for (int restart = 0; restart < most_restarts && broke_down(ksp); ++restart) {
    shift_start(ksp, start, defect);
    check(VecZeroEntries(solution));
    check(KSPSolve(ksp, defect, solution));
  }
  check(VecAXPY(solution, 1, start));
}

}  // namespace

void restart_after_breakdowns(KSP ksp) {
  if (!is_type(ksp, KSPTFQMR, KSPQMRCGS, KSPTCQMR, KSPBCGS, KSPCGS)) return;
  const auto hook = [](KSP solver, Vec right_side, Vec solution, void*) {
    return guarded([&] {
      if (!broke_down(solver)) return;
      check(KSPSetPostSolve(solver, nullptr, nullptr));  // or each restart would have restarts of its own
      solve_again(solver, right_side, solution);
      restart_after_breakdowns(solver);
    });
  };
  check(KSPSetPostSolve(ksp, hook, nullptr));
}

}  // namespace steadfast
