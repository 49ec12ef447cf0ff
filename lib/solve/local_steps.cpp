#include "solve/local_steps.hpp"

namespace steadfast {

void LocalSteps::fill_mass(const Discretization& grid, double cfl, Vec mass) {
  grid.spectral_radii(beta_, radii_);
  const int n = grid.unknowns();
  const Writing entries(mass);
  grid.for_each_cell([&](int cell, int k) {
    const auto radius = [&](int axis) {
      return radii_.convective[axis][cell] + (rule_ == StepRule::convective ? 0 : radii_.viscous[axis][cell]);
    };
    const double rate = rule_ == StepRule::geometric ? 2 * std::sqrt(radius(0) * radius(1)) : radius(0) + radius(1);
    std::fill_n(&entries[cell * n], n, rate * grid.context().metrics[weight_plane][k] / cfl);
    if (!grid.context().compressible) entries[cell * n] /= beta_;
  });
}

}  // namespace steadfast
