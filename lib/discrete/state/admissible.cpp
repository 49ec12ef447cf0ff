#include "discrete/state/admissible.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/collective.hpp"
#include "discrete/residual/system.hpp"

namespace steadfast {
namespace {

/// Of density and internal energy, relative; and of velocity, over the lesser of twice the stream's speed and about
/// three times the speed of sound.
constexpr double largest_change = 0.3;
/// A laminar layer that is about to separate bears less.
constexpr double largest_change_with_transition = 0.15;

/// A strong shock that enters a cell raises its density severalfold and its energy without bound. Such a correction
/// may change the density this many times as much, and only a fall of the energy is limited.
constexpr double compression_allowance = 3;

/// Over the kinetic energy. With less, the sign of the pressure would depend on how it is rounded.
constexpr double least_internal_energy = 1e-12;

template <class Sys>
bool limit_flow(const double* q, double* dq, double speed, bool has_strong_shocks, double bound) {
  double change = 0;
  if constexpr (Sys::Medium::compressible) {
    using enum Compressible::Unknown;
    const double volume = 1 / q[density];
    const double u = q[momentum_x] * volume;
    const double v = q[momentum_y] * volume;
    const double internal = q[energy] - 0.5 * (q[momentum_x] * u + q[momentum_y] * v);
    const double du = (dq[momentum_x] - u * dq[density]) * volume;
    const double dv = (dq[momentum_y] - v * dq[density]) * volume;
    const double linear = dq[energy] - u * dq[momentum_x] - v * dq[momentum_y] + 0.5 * (u * u + v * v) * dq[density];
    const double kick = std::sqrt(du * du + dv * dv);
    const bool is_shocked = has_strong_shocks && dq[density] < 0;
    change = is_shocked
                 ? std::max({-dq[density] * volume / compression_allowance, linear / internal, kick * 0.5 / speed})
                 : std::max({std::abs(dq[density]) * volume, std::abs(linear) / internal,
                             kick * std::max(0.5 / speed, std::sqrt(0.2 * q[density] / internal))});
  } else {
    change = 0.5 * std::sqrt(square(dq[1]) + square(dq[2])) / speed;
  }
  if (!(change > bound)) return false;
  for (int e = 0; e < Sys::flow; ++e) dq[e] *= bound / change;
  return true;
}

}  // namespace

std::vector<int> limit_correction(const Residual& residual, Vec state, Vec correction, bool is_checked) {
  const Reading q(state);
  const Writing dq(correction);
  const FlowEquations& equations = residual.equations();
  const bool has_strong_shocks = is_checked && equations.expects_strong_shocks();
  const double flow_bound = equations.has_free_fronts() ? largest_change_with_transition : largest_change;
  std::vector<int> shortened;
  with_system(equations.is_gas(), equations.model(), [&]<class Sys>(Sys /*system*/) {
    for (std::size_t k = 0; k < q.size(); k += Sys::unknowns) {
      if (limit_flow<Sys>(&q[k], &dq[k], equations.stream().constants.flow_speed, has_strong_shocks, flow_bound))
        shortened.push_back(static_cast<int>(k / Sys::unknowns));
      for (int s = 0; s < Sys::variables; ++s) {
        const TurbulenceVariable& variable = Sys::variable(s);
        const std::size_t e = k + Sys::flow + s;
        const auto bound = [&](const StepLimit& limit) {
          return limit.relative * std::abs(q[e]) + limit.absolute * variable.weight;
        };
        dq[e] = std::clamp(dq[e], -bound(variable.rise), bound(variable.fall));
      }
    }
  });
  return shortened;
}

bool is_physical(const Residual& residual, Vec state) {
  const Reading q(state);
  const std::size_t n = residual.layout().unknowns;
  const bool gas = residual.equations().is_gas();
  bool valid = std::all_of(q.begin(), q.end(), [](double x) { return std::abs(x) < 1e30; });
  for (std::size_t k = 0; valid && gas && k < q.size(); k += n) {
    valid = q[k] > 0 && 2 * q[k] * q[k + 3] > (1 + least_internal_energy) * (square(q[k + 1]) + square(q[k + 2]));
  }
  return reduced(residual.layout().comm, valid ? 1 : 0, MPI_MIN) > 0;
}

std::string worst_cell(const Residual& residual, Vec vector) {
  struct Candidate {
    double size;
    BlockCell cell;
    Point centre;
  };
  const Reading values(vector);
  const auto size_of = [](double x) { return std::isfinite(x) ? std::abs(x) : HUGE_VAL; };
  const auto worst = std::ranges::max_element(values, {}, size_of);
  const Layout& layout = residual.layout();
  const int cell = static_cast<int>(worst - values.begin()) / layout.unknowns;
  const auto patch = std::ranges::upper_bound(layout.patches, cell, {}, &Patch::first_cell) - 1;
  const Grid& nodes = residual.geometry().nodes_of(*patch);
  const int i = (cell - patch->first_cell) % patch->box.ni;
  const int j = (cell - patch->first_cell) / patch->box.ni;
  const Candidate own{size_of(*worst), patch->cell(i, j), 0.5 * (nodes(i, j) + nodes(i + 1, j + 1))};
  const Candidate found = std::ranges::max(gathered(layout.comm, std::vector{own}), {}, &Candidate::size);
  return fmt::format("cell ({}, {}){} at x = {:.4g}, y = {:.4g}", found.cell.index[0] + 1, found.cell.index[1] + 1,
                     layout.partition.blocks().size() > 1 ? fmt::format(" of block {}", found.cell.block + 1) : "",
                     found.centre.x, found.centre.y);
}

void restore_level(const Residual& residual, Vec state) {
  if (!residual.is_closed()) return;
  const Layout& layout = residual.layout();
  const bool gas = residual.equations().is_gas();
  const Writing q(state);
  const int n = layout.unknowns;
  const double* volumes = residual.geometry().metrics()[volume_plane];
  std::array<double, 2> sums{};
  layout.for_each_cell([&](int cell, int k) {
    sums[0] += volumes[k] * q[cell * n];
    sums[1] += volumes[k];
  });
  reduce(layout.comm, sums, MPI_SUM);
  const double mean = sums[0] / sums[1];
  layout.for_each_cell([&](int cell, int /*k*/) {
    if (!gas) q[cell * n] -= mean;
    for (int e = 0; e < Compressible::equations && gas; ++e) q[cell * n + e] /= mean;
  });
}

}  // namespace steadfast
