#pragma once

#include "physics/turbulence/model.hpp"

namespace steadfast {

/// The negative Spalart-Allmaras model (Allmaras, Johnson and Spalart, ICCFD7-1902), as NASA's Turbulence Modeling
/// Resource defines SA-neg: in non-conservative form, with ft2, without the trip, and with S-tilde limited by its
/// note 1(c).
struct SpalartAllmaras {
  /// The variable is nu-tilde over the free stream's viscosity, and reaches about 1000 in a wake. It may always fall by
  /// 1, so that it can pass through zero.
  static constexpr std::array variables{TurbulenceVariable{
      .name = "nu_tilde", .cgns_name = "TurbulentSANuTilde", .weight = 1e-3, .fall = {0.9, 1}, .negligible = 3}};
  static constexpr ModelTraits traits{.name = "spalart-allmaras",
                                      .help = "Fully turbulent flow, by the one-equation model SA-neg.",
                                      .viscous = true,
                                      .variables = variables};

  static constexpr double cb1 = 0.1355, cb2 = 0.622, sigma = 2.0 / 3, kappa = 0.41;
  static constexpr double cw1 = cb1 / (kappa * kappa) + (1 + cb2) / sigma, cw2 = 0.3, cw3 = 2;
  static constexpr double cv1 = 7.1, cv2 = 0.7, cv3 = 0.9, ct3 = 1.2, ct4 = 0.5, cn1 = 16;

  static auto in_free_stream(const Constants& constants) { return std::array{constants.turbulence.nu_tilde}; }

  template <class T>
  static auto on_wall(const LocalFlow<T, 1>& /*first_cell*/, double /*distance*/, const Constants& /*constants*/) {
    return std::array{T(0.0)};
  }

  // A model of transition calls the next functions with its own variables, of which nu-tilde is the first.

  template <class T, int N>
  static T eddy_viscosity(const LocalFlow<T, N>& flow, const Surroundings<T, N>& /*around*/,
                          const Constants& constants) {
    const T nu_tilde = larger(constants.viscosity * flow.q[0], T(0.0));
    return nu_tilde * fv1(nu_tilde / flow.nu);
  }

  /// The cb2 term is written as div(nu-tilde grad nu-tilde) - nu-tilde div(grad nu-tilde), so each cell has its own.
  template <class T, int N>
  static auto diffusivities(const FaceFlow<T, N>& face, const Constants& constants) {
    const T nu_tilde = constants.viscosity * face.mean.q[0];
    const T chi = smaller(nu_tilde, T(0.0)) / face.mean.nu;
    const T cube = chi * chi * chi;
    const T shared = (face.mean.nu + nu_tilde * (cn1 + cube) / (cn1 - cube)) * (1 / sigma);
    const T cross = (0.5 * cb2 / sigma * constants.viscosity) * (face.right[0] - face.left[0]);
    return std::array{Diffusivity<T>{shared + cross, shared - cross}};
  }

  /// Production less destruction.
  template <class T, int N>
  static T net_production(const LocalFlow<T, N>& flow, const Surroundings<T, N>& around, const T& ft2,
                          const Constants& constants) {
    const T nu_tilde = constants.viscosity * flow.q[0];
    const T vorticity = magnitude(around.vorticity());
    const T chi = larger(nu_tilde, T(0.0)) / flow.nu;
    const T fv2 = 1.0 - chi / (1.0 + chi * fv1(chi));
    const T wall_rate = nu_tilde * (around.wall.inverse_distance_squared * (1 / (kappa * kappa)));
    const T s_bar = wall_rate * fv2;
    const T s_tilde =
        vorticity + select(value_of(s_bar) < -cv2 * value_of(vorticity),
                           vorticity * (cv2 * cv2 * vorticity + cv3 * s_bar) / ((cv3 - 2 * cv2) * vorticity - s_bar),
                           s_bar);
    const T r = select(value_of(wall_rate) < 10.0 * value_of(s_tilde), wall_rate / s_tilde, T(10.0));
    // Beyond this bound fw is constant to round-off, and the sixth power would overflow in single precision.
    const T g = smaller(r + cw2 * (square(r * r * r) - r), T(1e3));
    constexpr double cw3_sixth = cw3 * cw3 * cw3 * cw3 * cw3 * cw3;
    const T fw = g * inverse_sixth_root((square(g * g * g) + cw3_sixth) * (1 / (1 + cw3_sixth)));
    const T destruction = nu_tilde * nu_tilde * around.wall.inverse_distance_squared;
    const T positive = cb1 * (1.0 - ft2) * s_tilde * nu_tilde - (cw1 * fw - cb1 / (kappa * kappa) * ft2) * destruction;
    const T negative = cb1 * (1 - ct3) * vorticity * nu_tilde + cw1 * destruction;
    return select(value_of(nu_tilde) > 0.0, positive, negative) * (1 / constants.viscosity);
  }

  template <class T>
  static auto sources(const LocalFlow<T, 1>& flow, const Surroundings<T, 1>& around, const Constants& constants) {
    const T chi = larger(constants.viscosity * flow.q[0], T(0.0)) / flow.nu;
    return std::array{net_production(flow, around, ct3 * exp_of_minus(ct4 * chi * chi), constants)};
  }

  /// Solves chi fv1(chi) = `eddy` / nu, by an iteration that contracts at least by a quarter. The result is no less
  /// than in the free stream, since ft2 would keep a laminar layer laminar.
  template <int N>
  static auto with_eddy_viscosity(double eddy, const LocalFlow<double, N>& flow,
                                  const Surroundings<double, N>& /*around*/, const Constants& constants) {
    const double ratio = std::max(eddy, 0.0) / flow.nu;
    double chi = ratio;
    for (int step = 0; step < 20; ++step) chi = sqrt(sqrt(ratio * (chi * chi * chi + cv1 * cv1 * cv1)));
    return std::array{std::max(chi * flow.nu / constants.viscosity, constants.turbulence.nu_tilde)};
  }

  template <class T, int N>
  static T largest_diffusivity(const LocalFlow<T, N>& flow, const T& molecular, const Constants& constants) {
    return larger(molecular, flow.nu * (1 / sigma)) + 2 * constants.viscosity * magnitude(flow.q[0]);
  }

  /// The slope of destruction, with fw at its bound of 2, and that of production.
  template <class T, int N>
  static T source_stiffness(const LocalFlow<T, N>& flow, const Surroundings<T, N>& around, const Constants& constants) {
    return 4 * cw1 * constants.viscosity * magnitude(flow.q[0]) * around.wall.inverse_distance_squared +
           cb1 * magnitude(around.vorticity());
  }

 private:
  template <class T>
  static T fv1(const T& chi) {
    const T cube = chi * chi * chi;
    return cube / (cube + cv1 * cv1 * cv1);
  }
};

}  // namespace steadfast
