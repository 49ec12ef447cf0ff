#include "analysis/stability/eigenvalues.hpp"

#include "core/error.hpp"
#include "linear/callback.hpp"

#ifdef STEADFAST_HAS_SLEPC
#include <slepceps.h>

#include <algorithm>

namespace steadfast {
namespace {

constexpr int krylov_vectors = 100;
constexpr int most_restarts = 20;
constexpr double default_tolerance = 1e-9, loosest_tolerance = 1e-6;

/// An estimate is followed until it converges if it decays by less than this share of its modulus. Any other gets only
/// a few restarts, and those only if its error is already small, since the continuum of damped waves never settles.
constexpr double least_damping = 0.05;
constexpr double promising_error = 1e-4;
constexpr int restarts_for_damped_modes = 3;

/// It stays until PETSc ends, as its types do in PETSc's registers.
void start_slepc() {
  PetscBool is_running = PETSC_FALSE;
  check(SlepcInitialized(&is_running));
  if (!is_running) check(SlepcInitialize(nullptr, nullptr, nullptr, nullptr));
}

/// SLEPc's callbacks, and what they share.
struct Search {
  struct Estimate {
    std::complex<double> eigenvalue;
    double error;
  };

  std::complex<double> eigenvalue_of(double real, double imaginary) const {
    return real == 0 && imaginary == 0 ? HUGE_VAL : shift - 1.0 / std::complex(real, imaginary);
  }

  /// Those in the band come first, by their growth.
  std::pair<bool, double> rank(double real, double imaginary) const {
    const std::complex<double> eigenvalue = eigenvalue_of(real, imaginary);
    return band.holds(eigenvalue) ? std::pair{true, eigenvalue.real()}
                                  : std::pair{false, std::abs(1.0 - 2 * shift * std::complex(real, imaginary))};
  }

  bool is_finished(PetscInt restarts, PetscInt converged) const {
    if (is_interrupted() || converged >= 2 * most_modes || !next) return true;
    if (next->eigenvalue.real() > -least_damping * std::abs(next->eigenvalue)) return false;
    const bool is_wanted = next->error < promising_error || (band.low == 0 && converged == 0);
    return !is_wanted || restarts >= restarts_for_damped_modes;
  }

  void compare(double a_real, double a_imaginary, double b_real, double b_imaginary, PetscInt* order) {
    const auto a = rank(a_real, a_imaginary);
    const auto b = rank(b_real, b_imaginary);
    *order = a > b ? -1 : a < b ? 1 : 0;
  }

  void measure(EPS, double real, double imaginary, double residual, double* error) {
    *error = residual / std::max(std::hypot(real, imaginary), 1e-300);
    if (!latest && *error >= tolerance) latest = {eigenvalue_of(real, imaginary), *error};
  }

  void decide(EPS, PetscInt restarts, PetscInt limit, PetscInt converged, PetscInt, EPSConvergedReason* reason) {
    next = std::exchange(latest, std::nullopt);
    if (next && !band.holds(next->eigenvalue)) next.reset();
    *reason = restarts >= limit || is_finished(restarts, converged) ? EPS_CONVERGED_USER : EPS_CONVERGED_ITERATING;
  }

  double shift;
  Band band;
  int most_modes;
  const std::function<bool()>& is_interrupted;
  double tolerance = 0;              ///< SLEPc's
  std::optional<Estimate> latest{};  ///< the last that SLEPc has tested
  std::optional<Estimate> next{};    ///< the first that has not converged, if it is in the band
};

}  // namespace

void require_slepc() {}

BandSearch search_band(const Resolvent& resolvent, Band band, int most_modes,
                       const std::function<bool()>& is_interrupted) {
  start_slepc();
  Search search{resolvent.shift(), band, most_modes, is_interrupted};
  Handle<EPS, EPSDestroy> eps;
  check(EPSCreate(PetscObjectComm(reinterpret_cast<PetscObject>(resolvent.matrix())), eps.out()));
  check(EPSSetOptionsPrefix(eps, stability_prefix));
  check(EPSSetOperators(eps, resolvent.matrix(), nullptr));
  check(EPSSetProblemType(eps, EPS_NHEP));
  check(EPSSetDimensions(eps, 2 * most_modes, krylov_vectors + 2 * most_modes, PETSC_DEFAULT));
  check(EPSSetTolerances(eps, default_tolerance, most_restarts));
  check(EPSSetFromOptions(eps));
  // The verdict rests on our order and our tests, so they come after the user's options.
  check(EPSSetEigenvalueComparison(eps, Callback<&Search::compare>::call, &search));
  check(EPSSetConvergenceTestFunction(eps, Callback<&Search::measure>::call, &search, nullptr));
  check(EPSSetStoppingTestFunction(eps, Callback<&Search::decide>::call, &search, nullptr));
  check(EPSSetUp(eps));
  PetscInt restarts = 0;
  PetscInt vectors = 0;
  PetscInt projected = 0;
  check(EPSGetTolerances(eps, &search.tolerance, &restarts));
  check(EPSGetDimensions(eps, nullptr, &vectors, &projected));
  check(EPSSolve(eps));

  BandSearch found;
  PetscInt size = 0;
  check(MatGetSize(resolvent.matrix(), &size, nullptr));
  found.is_weakened = std::min(vectors, projected) < std::min<PetscInt>(krylov_vectors, size) ||
                      restarts < most_restarts || search.tolerance > loosest_tolerance ||
                      !is_type(EPS(eps), EPSKRYLOVSCHUR);
  if (search.next) found.next = search.next->eigenvalue;
  for (PetscInt k = 0; k < query(EPSGetConverged, eps) && std::ssize(found.modes) < most_modes; ++k) {
    Eigenpair mode;
    check(MatCreateVecs(resolvent.matrix(), mode.shape[0].out(), mode.shape[1].out()));
    double real = 0;
    double imaginary = 0;
    check(EPSGetEigenpair(eps, k, &real, &imaginary, mode.shape[0], mode.shape[1]));
    mode.eigenvalue = search.eigenvalue_of(real, imaginary);
    if (band.holds(mode.eigenvalue) && imaginary >= 0) found.modes.push_back(std::move(mode));
  }
  return found;
}

}  // namespace steadfast

#else

namespace steadfast {

void require_slepc() {
  throw InputError(
      "this steadfast was built without SLEPc, which the command stability needs; install it (Debian: "
      "libslepc-real-dev) and build again");
}

BandSearch search_band(const Resolvent& /*resolvent*/, Band /*band*/, int /*most_modes*/,
                       const std::function<bool()>& /*is_interrupted*/) {
  require_slepc();
  return {};
}

}  // namespace steadfast

#endif
