#pragma once

#include <map>

#include "discrete/residual/residual.hpp"

namespace steadfast {

/// Each cell's own step in pseudo-time, from the spectral radii of a state.
class PseudoTimeSteps {
 public:
  /// The steps that suit continuation towards Newton's method, in which thin cells do not hold back the rest.
  PseudoTimeSteps() = default;

  /// Those of a march. `beta` is its artificial compressibility, which a gas ignores.
  explicit PseudoTimeSteps(StepRule rule, double beta = 1) : rule_(rule), beta_(beta) {}

  /// V/dt over the perimeter, for each unknown.
  void fill_mass(const Residual& residual, Vec state, double cfl, double front_slowing, Vec mass) {
    residual.spectral_radii(state, beta_, radii_);
    const int n = residual.layout().unknowns;
    const bool gas = residual.equations().is_gas();
    std::array<double, most_unknowns> inertia{};
    for (int e = 0; e < n; ++e) inertia[e] = residual.inertia(e);
    if (!gas) inertia[0] = 1 / beta_;
    if (residual.equations().has_free_fronts()) inertia[residual.equations().flow_unknowns()] *= front_slowing;
    const Writing entries(mass);
    residual.layout().for_each_cell([&](int cell, int k) {
      const auto radius = [&](int axis) {
        return radii_.convective[axis][cell] + (rule_ == StepRule::convective ? 0 : radii_.viscous[axis][cell]);
      };
      const double rate = rule_ == StepRule::geometric ? 2 * std::sqrt(radius(0) * radius(1)) : radius(0) + radius(1);
      const double entry = rate * residual.geometry().metrics()[inverse_perimeter_plane][k] / cfl;
      for (int e = 0; e < n; ++e) entries[cell * n + e] = entry * inertia[e];
    });
    for (const auto& [cell, factor] : held_) {
      for (int e = 0; e < n; ++e) entries[cell * n + e] *= factor;
    }
  }

  /// Adds to `mass` what `StepLimit::shortens_time_step` asks for, at a state whose residual is `rates`. It vanishes
  /// with the residual, so the end is still Newton's.
  static void restrain_model(const FlowEquations& equations, Vec rates, Vec mass) {
    const std::size_t n = equations.unknowns();
    const Reading r(rates);
    const Writing entries(mass);
    std::size_t first = equations.flow_unknowns();
    for (const TurbulenceVariable& variable : equations.model()->variables) {
      const double falling = variable.fall.shortens_time_step ? 1 / variable.weight : 0;
      const double rising = variable.rise.shortens_time_step ? -1 / variable.weight : 0;
      for (std::size_t k = first++; k < r.size() && falling != rising; k += n)
        entries[k] += r[k] * (r[k] > 0 ? falling : rising);
    }
  }

  /// Shortens the steps of cells whose correction had to be limited. The other cells' steps recover.
  void hold_back(const std::vector<int>& cells) {
    constexpr double shortening = 3.5, recovery = 2;
    for (const int cell : cells) held_.try_emplace(cell, 1).first->second *= shortening * recovery;
    for (auto& entry : held_) entry.second /= recovery;
    std::erase_if(held_, [](const auto& entry) { return entry.second <= 1; });
  }

  void release() { held_.clear(); }

 private:
  std::map<int, double> held_;  ///< the factor by which a cell's step is shorter
  StepRule rule_ = StepRule::geometric;
  double beta_ = 1;
  Radii radii_;
};

}  // namespace steadfast
