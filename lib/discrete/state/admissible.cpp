#include "discrete/state/admissible.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/gather.hpp"

namespace steadfast {
namespace {

/// Of density and internal energy, relative; and of velocity, over the lesser of twice the stream's speed and about
/// three times the speed of sound.
constexpr double largest_change = 0.3;

/// Of the turbulence unknown, relative; it may always fall by the laminar viscosity, and so pass through zero.
constexpr double largest_fall = 0.9;

template <class Sys>
bool limit_flow(const double* q, double* correction, double speed) {
  double change = 0;
  if constexpr (Sys::Medium::compressible) {
    const double volume = 1 / q[0];
    const double u = q[1] * volume;
    const double v = q[2] * volume;
    const double internal = q[3] - 0.5 * (q[1] * u + q[2] * v);
    const double du = (correction[1] - u * correction[0]) * volume;
    const double dv = (correction[2] - v * correction[0]) * volume;
    const double linear = correction[3] - u * correction[1] - v * correction[2] + 0.5 * (u * u + v * v) * correction[0];
    const double kick = std::sqrt(du * du + dv * dv);
    change = std::max({std::abs(correction[0]) * volume, std::abs(linear) / internal,
                       kick * std::max(0.5 / speed, std::sqrt(0.2 * q[0] / internal))});
  } else {
    change = 0.5 * std::sqrt(square(correction[1]) + square(correction[2])) / speed;
  }
  if (!(change > largest_change)) return false;
  for (int e = 0; e < Sys::flow; ++e) correction[e] *= largest_change / change;
  return true;
}

}  // namespace

std::vector<int> limit_correction(const Discretization& grid, Vec state, Vec correction) {
  const Reading q(state);
  const Writing dq(correction);
  const Constants& constants = grid.stream().constants;
  std::vector<int> shortened;
  with_system(grid.context(), [&]<class Sys>(Sys /*system*/) {
    for (std::size_t k = 0; k < q.size(); k += Sys::unknowns) {
      if (limit_flow<Sys>(&q[k], &dq[k], constants.speed)) shortened.push_back(static_cast<int>(k / Sys::unknowns));
      if constexpr (Sys::turbulent) {
        const double laminar = constants.viscosity / constants.nu_tilde_unit;
        const double nu = std::abs(q[k + Sys::flow]);
        dq[k + Sys::flow] = std::min(dq[k + Sys::flow], largest_fall * nu + laminar);
      }
    }
  });
  return shortened;
}

bool is_physical(const Discretization& grid, Vec state) {
  const Reading q(state);
  const std::size_t n = grid.unknowns();
  bool valid = std::all_of(q.begin(), q.end(), [](double x) { return std::abs(x) < 1e30; });
  for (std::size_t k = 0; valid && grid.context().compressible && k < q.size(); k += n) {
    valid = q[k] > 0 && 2 * q[k] * q[k + 3] > square(q[k + 1]) + square(q[k + 2]);
  }
  return reduced(grid.comm(), valid ? 1 : 0, MPI_MIN) > 0;
}

std::string worst_cell(const Discretization& grid, Vec vector) {
  struct Candidate {
    double size;
    Index cell;
    Point centre;
  };
  const Reading values(vector);
  const auto size_of = [](double x) { return std::isfinite(x) ? std::abs(x) : HUGE_VAL; };
  const auto worst =
      std::max_element(values.begin(), values.end(), [&](double a, double b) { return size_of(a) < size_of(b); });
  const Box& box = grid.box();
  const int cell = static_cast<int>(worst - values.begin()) / grid.unknowns();
  const int i = cell % box.ni;
  const int j = cell / box.ni;
  const auto all = gathered(
      grid.comm(),
      std::vector<Candidate>{
          {size_of(*worst), {box.i0 + i, box.j0 + j}, 0.5 * (grid.nodes()(i, j) + grid.nodes()(i + 1, j + 1))}});
  const Candidate& found =
      *std::max_element(all.begin(), all.end(), [](const Candidate& a, const Candidate& b) { return a.size < b.size; });
  return fmt::format("cell ({}, {}) at x = {:.4g}, y = {:.4g}", found.cell[0] + 1, found.cell[1] + 1, found.centre.x,
                     found.centre.y);
}

void restore_level(const Discretization& grid, Vec state) {
  if (!grid.is_closed()) return;
  const Writing q(state);
  const int n = grid.unknowns();
  const double* volumes = grid.context().metrics[volume_plane];
  std::array<double, 2> sums{};
  grid.for_each_cell([&](int cell, int k) {
    sums[0] += volumes[k] * q[cell * n];
    sums[1] += volumes[k];
  });
  reduce(grid.comm(), sums, MPI_SUM);
  const double mean = sums[0] / sums[1];
  grid.for_each_cell([&](int cell, int /*k*/) {
    if (!grid.context().compressible) q[cell * n] -= mean;
    for (int e = 0; e < 4 && grid.context().compressible; ++e) q[cell * n + e] /= mean;
  });
}

}  // namespace steadfast
