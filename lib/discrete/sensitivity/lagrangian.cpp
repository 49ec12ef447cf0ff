#include "discrete/sensitivity/lagrangian.hpp"

#include <algorithm>
#include <numeric>

#include "core/collective.hpp"

namespace steadfast {

Lagrangian::Lagrangian(const Residual& original, Vec state, const Functional& functional, Vec adjoint)
    : geometry_(original.geometry()),
      residual_(original.layout(), geometry_, original.equations().definition()),
      state_(copy_of(state)),
      functional_(functional),
      adjoint_(adjoint),
      multipliers_(original.layout().segments.size()),
      residuals_{duplicate(state), duplicate(state)},
      changes_(original.layout().owned_cells) {}

void Lagrangian::add_face_terms(double factor) {
  for (const auto& [cell, forces] : forces_by_face(residual_, state_)) changes_[cell] += factor * forces[functional_];
  const Boundaries& boundaries = residual_.view(state_).boundaries;
  for (const int n : geometry_.boundary.by_cell) {
    const BoundaryFace& face = geometry_.boundary.faces[n];
    changes_[face.owned] += factor * multipliers_[face.segment_number] * boundaries.summand(n);
  }
}

void Lagrangian::subtract_weighted(Vec high, Vec low, double factor, const Strips* rows) {
  const Reading above(high), below(low), adjoint(adjoint_);
  const int n = residual_.layout().unknowns;
  for (const Strip& strip : rows != nullptr ? *rows : Strips{{0, 0, residual_.layout().owned_cells}}) {
    for (int cell = strip.first_cell; cell < strip.first_cell + strip.count; ++cell) {
      double sum = 0;
      for (int k = cell * n; k < (cell + 1) * n; ++k) sum += adjoint[k] * (above[k] - below[k]);
      changes_[cell] -= factor * sum;
    }
  }
}

const std::vector<double>& Lagrangian::changes(const std::function<void(double)>& shift) {
  std::ranges::fill(changes_, 0.0);
  for (int side = 0; side < 2; ++side) {
    const double sign = side == 0 ? 1 : -1;
    shift(sign);
    residual_.evaluate(state_, residuals_[side]);
    add_face_terms(0.5 * sign);
  }
  shift(0);
  subtract_weighted(residuals_[0], residuals_[1], 0.5, nullptr);
  return changes_;
}

const std::vector<double>& Lagrangian::forward_changes(const std::function<void(double)>& shift, const Strips* rows) {
  changes_ = less_face_terms_;
  shift(1);
  residual_.evaluate(state_, residuals_[0], Residual::Terms::all, rows);
  add_face_terms(1);
  shift(0);
  subtract_weighted(residuals_[0], unshifted_, 1, rows);
  return changes_;
}

double Lagrangian::change(const std::function<void(double)>& shift) {
  const std::vector<double>& terms = changes(shift);
  return reduced(residual_.layout().comm, std::accumulate(terms.begin(), terms.end(), 0.0), MPI_SUM);
}

/// A coupling is found from a sum over faces. Its multiplier is such that, with that sum added, the Lagrangian does
/// not depend on the coupling.
void Lagrangian::localise_couplings() {
  constexpr double relative_step = 1e-6;
  const Layout& layout = residual_.layout();
  const FreeStream& stream = residual_.equations().stream();
  const Couplings found = residual_.view(state_).boundaries.couplings();
  std::vector<double> multipliers(layout.segments.size());

  if (stream.vortex) {
    const double step = relative_step * stream.constants.speed * residual_.equations().definition().reference.size();
    const double by_circulation = change([&](double sign) {
      residual_.hold(Couplings{found.circulation + sign * step, found.back_pressures});
    });
    for (std::size_t s = 0; s < multipliers.size(); ++s) {
      if (layout.segments[s].condition->is_wall) multipliers[s] = by_circulation / (step * stream.constants.speed);
    }
  }
  for (std::size_t outlet = 0; outlet < multipliers.size(); ++outlet) {
    if (!layout.segments[outlet].has_mass_flow()) continue;
    const auto shift = [&](double sign) {
      Couplings shifted = found;
      shifted.back_pressures[outlet] += sign * relative_step * square(stream.constants.flow_speed);
      residual_.hold(shifted);
    };
    const double without_sum = change(shift);
    multipliers_[outlet] = 1;
    multipliers[outlet] = -without_sum / (change(shift) - without_sum);
    multipliers_[outlet] = 0;
  }
  multipliers_ = multipliers;
  residual_.hold(found);

  unshifted_ = duplicate(state_);
  residual_.evaluate(state_, unshifted_);
  std::ranges::fill(changes_, 0.0);
  add_face_terms(-1);
  less_face_terms_ = changes_;
}

}  // namespace steadfast
