#include "solve/explicit/stable_time_steps.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "discrete/layout/lines.hpp"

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
double beta_of_radii(const FlowEquations& equations, const RungeKuttaSettings& settings) {
  return equations.scheme().flux->upwind ? std::max(square(settings.beta), 1.0) : settings.beta;
}

}  // namespace

double stable_cfl(const FlowEquations& equations, const RungeKuttaSettings& settings) {
  const SchemeSettings& scheme = equations.scheme();
  const double gain = std::sqrt(smoothing_gain(settings));
  if (!scheme.flux->upwind) {
    const double pressure_excess = equations.is_gas() ? 1 : std::sqrt(settings.beta);
    const double damping = (settings.freeze ? 48 : 16) * scheme.fourth_difference * std::max(pressure_excess, 1.0);
    return gain * stages_reach / std::max(1.0, damping);
  }
  // The shortest wave is damped at 2 by a first-order flux, to which a limiter falls back, and at 2 (1 - kappa) by
  // MUSCL.
  const double damping = 2 * (scheme.order == 1 ? 1 : std::max(1.0, 1 - scheme.kappa));
  return gain * stages_reach / (damping * scheme.flux->spectral_radius_ratio);
}

double cfl_of(const FlowEquations& equations, const RungeKuttaSettings& settings) {
  if (!settings.cfl) return stable_cfl(equations, settings);
  const double unsmoothed = *settings.cfl / std::sqrt(smoothing_gain(settings));
  const bool is_for_central = unsmoothed > upwind_limit && unsmoothed <= central_limit;
  return is_for_central && equations.scheme().flux->upwind ? stable_cfl(equations, settings) : *settings.cfl;
}

StableTimeSteps::StableTimeSteps(const Problem& problem)
    : problem_(problem),
      perimeters_(problem.geometry.perimeters()),
      steps_(perimeters_.size()),
      factors_(perimeters_.size() * problem.layout.unknowns) {}

void StableTimeSteps::update(double cfl) {
  const RungeKuttaSettings& settings = problem_.settings.runge_kutta;
  const FlowEquations& equations = problem_.equations();
  problem_.residual.spectral_radii(problem_.state, beta_of_radii(equations, settings), radii_);
  const double viscous_share = cfl / settings.von_neumann;
  const double viscous_limit = cfl / (largest_von_neumann * smoothing_gain(settings));
  for (std::size_t cell = 0; cell < steps_.size(); ++cell) {
    const double convective = radii_.convective[0][cell] + radii_.convective[1][cell];
    const double viscous = radii_.viscous[0][cell] + radii_.viscous[1][cell];
    steps_[cell] = 1 / std::max(convective + viscous_share * viscous, viscous_limit * viscous);
  }
  const int flow = equations.flow_unknowns();
  with_block_size(problem_.layout.unknowns, [&]<int N>() {
    std::array<double, N> mobility{};
    for (int e = 0; e < N; ++e) mobility[e] = 1 / problem_.residual.inertia(e);
    for (int e = flow; e < N; ++e) mobility[e] = std::min(mobility[e], 1.0);  // a longer step would be unstable
    if (!equations.is_gas()) mobility[0] = settings.beta;
    for (std::size_t cell = 0; cell < steps_.size(); ++cell) {
      const double step = steps_[cell] * perimeters_[cell];
      for (int e = 0; e < N; ++e) factors_[cell * N + e] = mobility[e] * step;
      for (int e = flow; e < N; ++e) factors_[cell * N + e] /= 1 + cfl * steps_[cell] * radii_.turbulence[cell];
    }
  });
  if (settings.tss > 0 && !equations.is_gas()) scale_continuity(settings.tss * settings.beta);
  if (settings.smoothing > 0) take_out_roots();
}

void StableTimeSteps::take_out_roots() {
  roots_.resize(factors_.size());
  const std::size_t n = problem_.layout.unknowns;
  for (std::size_t cell = 0; cell < steps_.size(); ++cell) {
    for (std::size_t k = cell * n; k < (cell + 1) * n; ++k) {
      roots_[k] = std::sqrt(factors_[k] / perimeters_[cell]);
      factors_[k] = roots_[k] * perimeters_[cell];
    }
  }
}

/// Time-step scaling (Choi and Dulikravich, equation 7): continuity takes a share of the largest dt/V on the grid line
/// that leaves the wall. It has no viscous term, and so none of the limit that one sets in the thin cells.
void StableTimeSteps::scale_continuity(double coefficient) {
  const Layout& layout = problem_.layout;
  const Partition& partition = layout.partition;
  if (line_of_cell_.empty()) {
    const Lines lines(partition.blocks(), {}, partition.line_axes());
    for (int cell = 0; cell < layout.owned_cells; ++cell)
      line_of_cell_.push_back(lines.line_of(lines.number(layout.cell_of(cell))));
    lines_ = lines.count();
  }
  std::vector<double> largest(lines_);
  for (int cell = 0; cell < layout.owned_cells; ++cell)
    largest[line_of_cell_[cell]] = std::max(largest[line_of_cell_[cell]], steps_[cell]);
  const std::optional<Index>& ranks = partition.arrangement();
  if (!ranks || (*ranks)[partition.line_axes()[0]] > 1) reduce(layout.comm, largest, MPI_MAX);
  const int n = layout.unknowns;
  for (int cell = 0; cell < layout.owned_cells; ++cell)
    factors_[cell * n] = std::max(factors_[cell * n], coefficient * largest[line_of_cell_[cell]] * perimeters_[cell]);
}

}  // namespace steadfast
