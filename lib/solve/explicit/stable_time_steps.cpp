#include "solve/explicit/stable_time_steps.hpp"

#include <algorithm>

#include "core/collective.hpp"

namespace steadfast {
namespace {

/// Nine tenths of the reach of the four stages along the imaginary axis, and along the real one.
constexpr double stages_reach = 2.5;

/// The CFL numbers at which they stop damping the central flux, and the most tolerant upwind one: third-order MUSCL.
constexpr double central_limit = 2.83;
constexpr double upwind_limit = 1.75;

/// Nine tenths of the von Neumann number at which a frozen viscous term, a forward Euler step, stops damping.
constexpr double largest_von_neumann = 0.45;

/// Smoothing divides the shortest wave by this.
double smoothing_gain(const RungeKuttaSettings& settings) { return 1 + 4 * settings.smoothing; }

/// The beta for the spectral radii. An upwind flux damps pressure at the rate of beta = 1, which a step of continuity
/// beta times as long makes faster than the waves themselves.
double beta_of_radii(const Case& setup) {
  const double beta = setup.solver.runge_kutta.beta;
  return setup.scheme.flux == FluxKind::central ? beta : std::max(beta * beta, 1.0);
}

}  // namespace

double stable_cfl(const Case& setup) {
  const SchemeSettings& scheme = setup.scheme;
  const RungeKuttaSettings& settings = setup.solver.runge_kutta;
  const double gain = std::sqrt(smoothing_gain(settings));
  if (scheme.flux == FluxKind::central) {
    const double pressure_excess = setup.flow.fluid == Fluid::incompressible ? std::sqrt(settings.beta) : 1;
    const double damping = (settings.freeze ? 48 : 16) * scheme.fourth_difference * std::max(pressure_excess, 1.0);
    return gain * stages_reach / std::max(1.0, damping);
  }
  // The shortest wave is damped at 2 by a first-order flux, to which a limiter falls back, and at 2 (1 - kappa) by
  // MUSCL. The eigenvalues of Van Leer's split fluxes exceed the waves' by up to (gamma + 3) / (2 gamma).
  const double damping = 2 * (scheme.order == 1 ? 1 : std::max(1.0, 1 - scheme.kappa));
  const double splitting = scheme.flux == FluxKind::van_leer ? 1.57 : 1;
  return gain * stages_reach / (damping * splitting);
}

double cfl_of(const Case& setup) {
  const RungeKuttaSettings& settings = setup.solver.runge_kutta;
  if (!settings.cfl) return stable_cfl(setup);
  const double unsmoothed = *settings.cfl / std::sqrt(smoothing_gain(settings));
  const bool is_for_central = unsmoothed > upwind_limit && unsmoothed <= central_limit;
  return is_for_central && setup.scheme.flux != FluxKind::central ? stable_cfl(setup) : *settings.cfl;
}

ExplicitSteps::ExplicitSteps(const Discretization& grid)
    : grid_(grid),
      perimeters_(grid.cell_metric(weight_plane)),
      steps_(perimeters_.size()),
      factors_(perimeters_.size() * grid.unknowns()) {
  for (double& perimeter : perimeters_) perimeter = 1 / perimeter;
}

void ExplicitSteps::update(double cfl) {
  const RungeKuttaSettings& settings = grid_.setup().solver.runge_kutta;
  grid_.spectral_radii(beta_of_radii(grid_.setup()), radii_);
  const double viscous_share = cfl / settings.von_neumann;
  const double viscous_limit = cfl / (largest_von_neumann * smoothing_gain(settings));
  for (std::size_t cell = 0; cell < steps_.size(); ++cell) {
    const double convective = radii_.convective[0][cell] + radii_.convective[1][cell];
    const double viscous = radii_.viscous[0][cell] + radii_.viscous[1][cell];
    steps_[cell] = 1 / std::max(convective + viscous_share * viscous, viscous_limit * viscous);
  }
  with_system(grid_.context(), [&]<class Sys>(Sys /*system*/) {
    const double beta = Sys::Medium::compressible ? 1 : settings.beta;
    for (std::size_t cell = 0; cell < steps_.size(); ++cell) {
      double* factor = &factors_[cell * Sys::unknowns];
      const double step = steps_[cell] * perimeters_[cell];
      for (int e = 0; e < Sys::flow; ++e) factor[e] = e == 0 ? beta * step : step;
      if constexpr (Sys::turbulent) factor[Sys::flow] = step / (1 + cfl * steps_[cell] * radii_.turbulence[cell]);
    }
  });
  if (settings.tss > 0 && !grid_.context().compressible) scale_continuity(settings.tss * settings.beta);
  if (settings.smoothing > 0) take_out_roots();
}

void ExplicitSteps::take_out_roots() {
  roots_.resize(factors_.size());
  const std::size_t n = grid_.unknowns();
  for (std::size_t cell = 0; cell < steps_.size(); ++cell) {
    for (std::size_t k = cell * n; k < (cell + 1) * n; ++k) {
      roots_[k] = std::sqrt(factors_[k] / perimeters_[cell]);
      factors_[k] = roots_[k] * perimeters_[cell];
    }
  }
}

/// Time-step scaling (Choi and Dulikravich, equation 7): continuity takes a share of the largest dt/V on the grid line
/// that leaves the wall. It has no viscous term, and so none of the limit that one sets in the thin cells.
void ExplicitSteps::scale_continuity(double coefficient) {
  const Box& box = grid_.box();
  const bool along_j = grid_.line_axis() == 1;
  const Extent cells = grid_.partition().cells();
  const auto for_each_cell = [&](const auto& visit) {
    for (int j = 0; j < box.nj; ++j) {
      for (int i = 0; i < box.ni; ++i) visit(j * box.ni + i, along_j ? box.i0 + i : box.j0 + j);
    }
  };
  std::vector<double> largest(along_j ? cells.ni : cells.nj);
  for_each_cell([&](int cell, int line) { largest[line] = std::max(largest[line], steps_[cell]); });
  if (grid_.partition().pieces(grid_.line_axis()) > 1) reduce(grid_.comm(), largest, MPI_MAX);
  const int n = grid_.unknowns();
  for_each_cell([&](int cell, int line) {
    factors_[cell * n] = std::max(factors_[cell * n], coefficient * largest[line] * perimeters_[cell]);
  });
}

}  // namespace steadfast
