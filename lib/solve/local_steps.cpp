#include "solve/local_steps.hpp"

#include "core/tune.hpp"

namespace steadfast {

void LocalSteps::fill_mass(const Discretization& grid, double cfl, Vec mass) {
  static const int own_mode = tune("dt", 1);
  const int mode = !rule_ ? own_mode : rule_ == StepRule::geometric ? 1 : 0;
  static const double src = tune("src", 0), own_visc = tune("visc", 1), samass = tune("samass", 1);
  const double visc = !rule_ ? own_visc : rule_ == StepRule::convective ? 0 : 1;
  grid.spectral_radii(beta_, radii_);
  const int n = grid.unknowns();
  const Writing entries(mass);
  grid.for_each_cell([&](int cell, int k) {
    const double a = radii_.convective[0][cell] + visc * radii_.viscous[0][cell];
    const double b = radii_.convective[1][cell] + visc * radii_.viscous[1][cell];
    const double r = mode == 0 ? a + b : mode == 1 ? 2 * std::sqrt(a * b) : 4 * a * b / (a + b);
    const double w = grid.context().metrics[weight_plane][k] / cfl;
    for (int e = 0; e < n; ++e) entries[cell * n + e] = r * w;
    if (!grid.context().compressible) entries[cell * n] /= beta_;
    if (grid.context().turbulent) entries[cell * n + n - 1] = (samass * r + src * radii_.turbulence[cell]) * w;
  });
}

}  // namespace steadfast
