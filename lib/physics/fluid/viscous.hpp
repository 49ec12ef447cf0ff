#pragma once

#include "physics/fluid/fluids.hpp"

namespace steadfast {

inline constexpr double turbulent_prandtl = 0.9;

/// Sutherland's law, or a constant. The temperature is over the free stream's.
template <class Medium, class T>
T laminar_viscosity(const T& temperature, const Constants& constants) {
  if (!Medium::compressible || constants.sutherland == 0) return T(constants.viscosity);
  return constants.viscosity * (1 + constants.sutherland) * temperature * sqrt(temperature) /
         (temperature + constants.sutherland);
}

template <class T>
T conductivity(const T& laminar, const T& eddy, const Constants& constants) {
  constexpr double heat_capacity = 1 / (Compressible::gamma - 1);
  return laminar * (heat_capacity / constants.prandtl) + eddy * (heat_capacity / turbulent_prandtl);
}

/// A quantity on a face, with its gradient.
template <class T>
struct Sample {
  T value, x, y;
  T along(const Normal<T>& n) const { return x * n.x + y * n.y; }
};

/// What viscosity and conduction add to the flux through a face. Stokes's hypothesis holds for the gas.
/// `hoop_strain` is v / y in an axisymmetric flow, and otherwise 0.
template <class Medium, class T>
std::array<T, Medium::equations> viscous_flux(const Sample<T>& u, const Sample<T>& v, const Sample<T>& temperature,
                                              const T& hoop_strain, const T& laminar, const T& eddy, const Normal<T>& n,
                                              const Constants& constants) {
  const T viscosity = laminar + eddy;
  if constexpr (Medium::compressible) {
    const T shear = u.y + v.x;
    const T dilatation = (u.x + v.y + hoop_strain) * (2.0 / 3);
    const T traction_x = viscosity * ((2.0 * u.x - dilatation) * n.x + shear * n.y);
    const T traction_y = viscosity * (shear * n.x + (2.0 * v.y - dilatation) * n.y);
    return {
        T(0.0), -traction_x, -traction_y,
        -(u.value * traction_x + v.value * traction_y + conductivity(laminar, eddy, constants) * temperature.along(n))};
  } else {
    // At constant viscosity the transposed gradient has no divergence, and would only halve an explicit time step.
    return {T(0.0), -(viscosity * u.along(n) + eddy * (u.x * n.x + v.x * n.y)),
            -(viscosity * v.along(n) + eddy * (u.y * n.x + v.y * n.y))};
  }
}

/// The viscous stress round the axis, to match `viscous_flux`. `planar_dilatation` is du/dx + dv/dy.
template <class Medium, class T>
T hoop_stress(const T& hoop_strain, const T& planar_dilatation, const T& laminar, const T& eddy) {
  if constexpr (Medium::compressible) {
    return (laminar + eddy) * (2.0 * hoop_strain - (planar_dilatation + hoop_strain) * (2.0 / 3));
  } else {
    return (laminar + 2.0 * eddy) * hoop_strain;
  }
}

}  // namespace steadfast
