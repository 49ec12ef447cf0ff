#include "discrete/state/flow_field.hpp"

#include <algorithm>

namespace steadfast {

FlowField field_of(const Discretization& grid, Vec state) {
  FlowField field{grid.partition().cells(), grid.box(), grid.nodes(), {}};
  const Constants& constants = grid.stream().constants;
  const Reading q(state);
  with_system(grid.context(), [&]<class Sys>(Sys /*system*/) {
    using Medium = typename Sys::Medium;
    const auto add = [&](const char* name, const auto& value) {
      std::vector<double>& values = field.variables[name];
      values.resize(grid.box().size());
      for (std::size_t cell = 0; cell < values.size(); ++cell)
        values[cell] = value(cell_from_unknowns<Sys>(&q[cell * Sys::unknowns]));
    };
    add("u", [](const Cell<double>& cell) { return cell.w.u; });
    add("v", [](const Cell<double>& cell) { return cell.w.v; });
    add("pressure", [](const Cell<double>& cell) { return cell.w.p; });
    if constexpr (Medium::compressible) {
      add("density", [](const Cell<double>& cell) { return cell.w.rho; });
      add("temperature", [](const Cell<double>& cell) { return cell.temperature; });
      add("mach",
          [](const Cell<double>& cell) { return std::sqrt((square(cell.w.u) + square(cell.w.v)) / cell.temperature); });
    }
    if constexpr (Sys::turbulent) {
      add("nu_tilde",
          [&](const Cell<double>& cell) { return cell.nu * constants.nu_tilde_unit / constants.viscosity; });
      add("eddy_viscosity", [&](const Cell<double>& cell) {
        const double nu = laminar_viscosity<Medium>(cell.temperature, constants) / cell.w.rho;
        return cell.w.rho * spalart_allmaras::eddy_viscosity(cell.nu * constants.nu_tilde_unit, nu) /
               constants.viscosity;
      });
    }
  });
  return field;
}

void set_state(const Discretization& grid, const FlowField& field, const FlowSettings& origin, Vec state) {
  const Stream& stream = grid.stream();
  const bool was_gas = origin.fluid == Fluid::compressible;
  const double speed_ratio = stream.constants.speed / (was_gas ? origin.mach.value() : 1);
  const double old_pressure = was_gas ? 1 / Compressible::gamma : 0;
  // The stream is turned as a whole, while the flow that a wall has slowed keeps its direction.
  const Direction<double> old_direction = direction_at(origin.alpha);
  const Point turn =
      stream.constants.speed * Point{stream.direction.x - old_direction.x, stream.direction.y - old_direction.y};

  const auto variable = [&](const char* name) {
    const auto found = field.variables.find(name);
    return found == field.variables.end() ? nullptr : found->second.data();
  };
  const double* density = variable("density");
  const double* nu_tilde = variable("nu_tilde");
  const double* u = field.variables.at("u").data();
  const double* v = field.variables.at("v").data();
  const double* pressure = field.variables.at("pressure").data();
  const Writing q(state);
  with_system(grid.context(), [&]<class Sys>(Sys /*system*/) {
    for (int cell = 0; cell < grid.box().size(); ++cell) {
      const Point velocity = speed_ratio * Point{u[cell], v[cell]};
      const Point turned = velocity + std::min(dot(velocity, velocity) / square(stream.constants.speed), 1.0) * turn;
      State<double> w{1, turned.x, turned.y, stream.state.p + square(speed_ratio) * (pressure[cell] - old_pressure)};
      if constexpr (Sys::Medium::compressible) {
        w.p = std::max(w.p, 0.1 * (was_gas ? pressure[cell] : stream.state.p));
        w.rho = density != nullptr ? density[cell] * std::pow(w.p / pressure[cell], 1 / Compressible::gamma)
                                   : std::pow(w.p / stream.state.p, 1 / Compressible::gamma);
      }
      const auto conserved = Sys::Medium::conserved(w);
      std::copy(conserved.begin(), conserved.end(), &q[cell * Sys::unknowns]);
      if constexpr (Sys::turbulent) {
        q[cell * Sys::unknowns + Sys::flow] =
            nu_tilde != nullptr ? nu_tilde[cell] * stream.constants.viscosity / stream.constants.nu_tilde_unit
                                : stream.nu;
      }
    }
  });
}

}  // namespace steadfast
