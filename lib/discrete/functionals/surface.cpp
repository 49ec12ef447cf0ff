#include "discrete/functionals/surface.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "discrete/functionals/wall_loads.hpp"
#include "physics/turbulence/spalart_allmaras.hpp"

namespace steadfast {

/// All that is known at a wall face.
struct WallSample {
  const BoundaryFace& face;
  const WallLoad& load;
  const KernelContext& context;
  const FreeStream& stream;

  double shear() const { return cross(face.geometry.normal, load.traction); }
  double in_cell(int plane) const { return context.fields[plane][face.cell]; }
  double on_wall(int plane) const { return 0.5 * (in_cell(plane) + context.fields[plane][face.cell - face.inward]); }
};

namespace {

double yplus_of(const WallSample& wall) {
  const auto& [face, load, context, stream] = wall;
  if (!context.model->viscous) return 0;
  const double rho = context.compressible ? wall.on_wall(rho_plane) : 1;
  const double temperature = context.compressible ? wall.on_wall(temperature_plane) : 1;
  const double height =
      context.axisymmetric ? face.depth : 0.5 * context.metrics[volume_plane][face.cell] / face.geometry.area;
  return height * std::sqrt(std::abs(wall.shear() * rho)) /
         laminar_viscosity<Compressible>(temperature, context.constants);
}

/// The slope of nu-tilde at a wall, over that in a turbulent layer of the same friction.
double turbulence_index_of(const WallSample& wall) {
  if (!wall.face.segment.condition->no_slip) return NAN;
  const double nu_tilde = wall.context.constants.viscosity * wall.in_cell(turbulence_planes);
  const double friction_speed =
      std::sqrt(std::abs(wall.shear()) / (wall.context.compressible ? wall.in_cell(rho_plane) : 1));
  return nu_tilde > 0 ? nu_tilde / (SpalartAllmaras::kappa * wall.face.depth * friction_speed) : 0;
}

/// An entry here reaches surface.csv, the plots' data and Python.
constexpr std::array quantities{
    SurfaceQuantity{"x", "The centre of the face.", "the grid's",
                    [](const WallSample& wall) { return wall.face.geometry.centre.x; }},
    SurfaceQuantity{"y", "The centre of the face.", "the grid's",
                    [](const WallSample& wall) { return wall.face.geometry.centre.y; }},
    SurfaceQuantity{"cp", "The pressure above the free stream's.", "q",
                    [](const WallSample& wall) { return wall.load.pressure / wall.stream.dynamic_pressure(); }},
    SurfaceQuantity{"cf", "The friction, which is negative only where the flow is separated.", "q",
                    [](const WallSample& wall) { return wall.shear() / wall.stream.dynamic_pressure(); }},
    SurfaceQuantity{"yplus", "The height of the first cell's centre.", "wall units", yplus_of},
    SurfaceQuantity{"block", "The number of the block, from 1.", "",
                    [](const WallSample& wall) { return wall.face.segment.block + 1.0; }},
    SurfaceQuantity{"temperature", "The temperature of the wall.", "the free stream's",
                    [](const WallSample& wall) { return wall.load.temperature; }},
    SurfaceQuantity{
        "heat_flux", "The heat flux into the wall.", "2 q U",
        [](const WallSample& wall) { return wall.load.heat_flux / std::pow(wall.stream.constants.speed, 3); }},
    SurfaceQuantity{"turbulence_index",
                    "With free transition, Spalart's index: 0 under a laminar layer, about 1 under a turbulent one, "
                    "and more near a separation.",
                    "", turbulence_index_of, true},
};

}  // namespace

std::span<const SurfaceQuantity> surface_quantities() { return quantities; }

Surface surface_of(const Residual& residual, Vec state) {
  struct Row {
    WallFace face;
    std::array<double, quantities.size()> values{};
  };
  const KernelContext& context = residual.view(state).context;
  const auto applies = [&](std::size_t k) {
    return !quantities[k].needs_transition || context.model->predicts_transition;
  };
  std::vector<Row> rows;
  for_each_wall_face(residual, state, [&](const BoundaryFace& face, const WallLoad& load) {
    Row& row = rows.emplace_back(
        Row{{face.segment.block, face.segment.side, face.along, face.geometry.centre, -1 * face.geometry.normal}});
    for (std::size_t k = 0; k < quantities.size(); ++k) {
      if (applies(k)) row.values[k] = quantities[k].value({face, load, context, residual.equations().stream()});
    }
  });
  rows = gathered(residual.layout().comm, rows);
  if (rank_of(residual.layout().comm) != 0) rows.clear();
  std::ranges::sort(rows, {}, [](const Row& row) { return std::tuple(row.face.block, row.face.side, row.face.along); });

  Surface surface;
  for (const Row& row : rows) surface.faces.push_back(row.face);
  for (std::size_t k = 0; k < quantities.size(); ++k) {
    if (!applies(k)) continue;
    std::vector<double>& values = surface.columns.emplace_back(quantities[k].name, rows.size()).second;
    std::ranges::transform(rows, values.begin(), [k](const Row& row) { return row.values[k]; });
  }
  return surface;
}

}  // namespace steadfast
