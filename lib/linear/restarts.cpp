#include "linear/restarts.hpp"

#include <petsc/private/kspimpl.h>

#include "core/petsc.hpp"

namespace steadfast {
namespace {

constexpr int most_restarts = 3;
constexpr const char* attachment = "steadfast plain solve";

using Solve = PetscErrorCode (*)(KSP);

/// TFQMR divides by the vanished product, and so reports a number that is not finite.
bool broke_down(KSP ksp) {
  return ksp->reason == KSP_DIVERGED_NANORINF || ksp->reason == KSP_DIVERGED_BREAKDOWN ||
         ksp->reason == KSP_DIVERGED_BREAKDOWN_BICG;
}

/// The first residual is the Lanczos process's shadow vector, so a restart from the same one would break down in
/// the same way. A short step of Richardson's iteration gives another.
void shift_start(KSP ksp, Vec start, Vec defect) {
  Mat matrix = nullptr;
  check(KSPGetOperators(ksp, &matrix, nullptr));
  const OwnedVec step = duplicate(start);
  const OwnedVec image = duplicate(start);
  check(PCApply(ksp->pc, defect, step));
  check(MatMult(matrix, step, image));
  const double length = 0.5 * norm_of(defect) / norm_of(image);
  check(VecAXPY(start, length, step));
  check(VecAXPY(defect, -length, image));
}

void solve_with_restarts(KSP ksp) {
  const auto plain = reinterpret_cast<Solve>(attached(reinterpret_cast<PetscObject>(ksp), attachment));
  check(plain(ksp));
  if (!broke_down(ksp)) return;

  Vec right_side = ksp->vec_rhs;
  const OwnedVec start = duplicate(right_side);
  const OwnedVec defect = copy_of(right_side);
  check(VecZeroEntries(start));
  PetscInt iterations = ksp->its;
  for (int restart = 0; restart < most_restarts && broke_down(ksp); ++restart) {
    shift_start(ksp, start, defect);
    check(VecZeroEntries(ksp->vec_sol));
    ksp->reason = KSP_CONVERGED_ITERATING;
    ksp->vec_rhs = defect;
    const PetscErrorCode code = plain(ksp);
    ksp->vec_rhs = right_side;
    check(code);
    iterations += ksp->its;
  }
  check(VecAXPY(ksp->vec_sol, 1, start));
  ksp->its = iterations;
}

}  // namespace

void restart_after_breakdowns(KSP ksp) {
  auto* object = reinterpret_cast<PetscObject>(ksp);
  PetscBool is_lanczos = PETSC_FALSE;
  check(PetscObjectTypeCompareAny(object, &is_lanczos, KSPTFQMR, KSPQMRCGS, KSPTCQMR, KSPBCGS, KSPCGS, ""));
  if (!is_lanczos) return;
  attach(object, attachment, reinterpret_cast<void*>(ksp->ops->solve));
  ksp->ops->solve = [](KSP self) { return guarded([&] { solve_with_restarts(self); }); };
}

}  // namespace steadfast
