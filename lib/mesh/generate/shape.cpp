#include "mesh/generate/shape.hpp"

#include <algorithm>
#include <cmath>

#include "core/bisect.hpp"
#include "core/error.hpp"

namespace steadfast {

double suitable_spacing(const GridRequest& request, double inviscid) {
  const double refinement = 96.0 / request.cells.nj;
  if (!request.viscous() || request.mesh.wall_spacing) return inviscid * refinement;
  if (!request.flow.reynolds) throw InputError("flow.reynolds is needed to cluster the grid for a viscous model");
  const double reynolds = *request.flow.reynolds;
  // A hundredth of the thickness of Blasius's layer.
  double spacing = std::min(inviscid, 0.05 / std::sqrt(reynolds));
  if (request.flow.model->turbulent()) {
    // Friction peaks at several times that of a flat plate (the one-seventh power law), hence the margin below 1.
    constexpr double y_plus = 0.4;
    const double friction = 0.027 / std::pow(reynolds, 1.0 / 7);
    spacing = std::min(spacing, y_plus / (reynolds * std::sqrt(friction / 2)));
  }
  return spacing * refinement;
}

Stations with_first_cell(Stretching stretching, int cells, double length, double height, std::string_view key) {
  const double even = length / cells;
  if (height > even * (1 + 1e-9) || height < 1e-12 * length) {
    throw InputError("{} asks for wall cells {:.3g} high, but {} cells across {:.4g} allow {:.3g} to {:.3g}", key,
                     height, cells, length, 1e-12 * length, even);
  }
  const auto stations = [&](double logarithm) { return stretching(cells, length, height * std::exp(logarithm)); };
  return stations(bisect(-20, 1, [&](double logarithm) { return stations(logarithm)[1] - height; }));
}

Stations from_wall(const GridRequest& request, Stretching stretching, double length, double spacing, int cells) {
  if (cells == 0) cells = request.cells.nj;
  if (const auto height = request.mesh.wall_spacing) {
    return with_first_cell(stretching, cells, length, *height, "mesh.wall-spacing");
  }
  return stretching(cells, length, std::min(spacing, length / cells));
}

Grid sheared_grid(const Stations& x, const std::vector<double>& floor, const std::vector<double>& ceiling,
                  const Stations& across) {
  Grid grid(static_cast<int>(x.size()), static_cast<int>(across.size()));
  for (int j = 0; j < grid.nj; ++j) {
    const double fraction = across[j] / across.back();
    for (int i = 0; i < grid.ni; ++i) grid(i, j) = {x[i], std::lerp(floor[i], ceiling[i], fraction)};
  }
  return grid;
}

Grid rectangle(const Stations& x, const Stations& y) {
  return sheared_grid(x, std::vector(x.size(), 0.0), std::vector(x.size(), y.back()), y);
}

std::string wall_between(int begin, int end, int cells, std::string_view rest) {
  std::string text = fmt::format("{} 1:{}, wall {}:{}", rest, begin + 1, begin + 1, end + 1);
  if (end < cells) text += fmt::format(", {} {}:{}", rest, end + 1, cells + 1);
  return text;
}

std::string duct_inlet(const GridRequest& request) { return request.supersonic() ? "state" : "inflow"; }

}  // namespace steadfast
