#include "solve/implicit/pseudo_time_steps.hpp"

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
  for (const auto& [cell, factor] : held_) {
    for (int e = 0; e < n; ++e) entries[cell * n + e] *= factor;
  }
}

void LocalSteps::hold_back(const std::vector<int>& cells) {
  constexpr double shortening = 3.5, recovery = 2;
  for (const int cell : cells) held_.try_emplace(cell, 1).first->second *= shortening * recovery;
  for (auto& entry : held_) entry.second /= recovery;
  std::erase_if(held_, [](const auto& entry) { return entry.second <= 1; });
}

}  // namespace steadfast
