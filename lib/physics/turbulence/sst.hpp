#pragma once

#include "physics/turbulence/model.hpp"

namespace steadfast {

/// Menter's shear stress transport model (AIAA J. 32, 1994), as NASA's Turbulence Modeling Resource defines SSTm and
/// SST-Vm: without 2/3 rho k in the stress, and with the production of k limited to 20 times its destruction. The
/// variables are k / U^2 and omega nu / U^2, with the free stream's speed and viscosity.
struct Sst {
  /// Below its offset k has no effect, so Newton's method need not follow it through the decades of the free stream.
  static constexpr std::array variables{TurbulenceVariable{.name = "k",
                                                           .cgns_name = "TurbulentEnergyKinetic",
                                                           .weight = 1e-3,
                                                           .is_logarithmic = true,
                                                           .is_over_speed_squared = true,
                                                           .offset = 1e-6,
                                                           .fall = {0, 2, true},
                                                           .rise = {0, 2},
                                                           .negligible = 1e-5},
                                        TurbulenceVariable{.name = "omega",
                                                           .cgns_name = "TurbulentDissipationRate",
                                                           .weight = 1e-3,
                                                           .is_logarithmic = true,
                                                           .is_over_speed_squared = true,
                                                           .fall = {0, 1, true},
                                                           .rise = {0, 1},
                                                           .negligible = 0}};
  static constexpr ModelTraits traits{.name = "sst",
                                      .help = "Fully turbulent flow, by Menter's two-equation model SST.",
                                      .viscous = true,
                                      .variables = variables,
                                      .reads_face_surroundings = true,
                                      .is_singular_at_walls = true};

  static constexpr double beta_star = 0.09, root_beta_star = 0.3, kappa = 0.41, a1 = 0.31;
  static constexpr double sigma_k1 = 0.85, sigma_omega1 = 0.5, beta1 = 0.075;
  static constexpr double sigma_k2 = 1, sigma_omega2 = 0.856, beta2 = 0.0828;
  static constexpr double gamma1 = beta1 / beta_star - sigma_omega1 * kappa * kappa / root_beta_star;
  static constexpr double gamma2 = beta2 / beta_star - sigma_omega2 * kappa * kappa / root_beta_star;
  static constexpr double production_limit = 20;

  /// k = 9e-9 a^2 and omega = 1e-6 a^2 / nu.
  static auto in_free_stream(const Constants& constants) {
    return std::array{9e-9 / square(constants.stream_mach), 1e-6 / square(constants.stream_mach)};
  }

  template <class T>
  static auto on_wall(const LocalFlow<T, 2>& first_cell, double distance, const Constants& constants) {
    return std::array{T(0.0), first_cell.nu * (constants.turbulence.wall_omega /
                                               (beta1 * square(distance) * unit_of_omega(constants)))};
  }

  template <class T>
  static T eddy_viscosity(const LocalFlow<T, 2>& flow, const Surroundings<T, 2>& around, const Constants& constants) {
    const Scales<T> scales(flow, around, constants);
    return scales.k / limited_omega(scales, around, constants.limiter_lag);
  }

  /// The cross diffusion is written as div(k grad omega) - k div(grad omega), so each cell has its own diffusivity.
  /// Where k varies so fast that one would be negative, both are raised, which is to take that term upwind.
  template <class T>
  static auto diffusivities(const FaceFlow<T, 2>& face, const Constants& constants) {
    const T inner = f1(Scales<T>(face.mean, face.around, constants), face.around);
    const T turbulent = mixed(sigma_omega1, sigma_omega2, inner) * face.eddy_viscosity;
    const T cross =
        (1.0 - inner) * (face.right[0] - face.left[0]) / face.mean.q[1] * (sigma_omega2 * constants.viscosity);
    const Diffusivity<T> of_omega = weighted_by_density(face.mean.nu + larger(turbulent, magnitude(cross)), face);
    return std::array{weighted_by_density(face.mean.nu + mixed(sigma_k1, sigma_k2, inner) * face.eddy_viscosity, face),
                      Diffusivity<T>{of_omega.left + cross, of_omega.right - cross}};
  }

  template <class T>
  static auto sources(const LocalFlow<T, 2>& flow, const Surroundings<T, 2>& around, const Constants& constants) {
    const Scales<T> scales(flow, around, constants);
    const T inner = f1(scales, around);
    const T shear = shear_squared(around, constants);
    const T destruction = beta_star * scales.omega;
    const T production = smaller(shear / limited_omega(scales, around), production_limit * destruction);
    const T of_omega = mixed(gamma1, gamma2, inner) * shear - mixed(beta1, beta2, inner) * square(scales.omega);
    return std::array{production * larger(flow.q[0], T(0.0)) - destruction * flow.q[0],
                      of_omega * (1 / unit_of_omega(constants))};
  }

  /// Omega is that of a layer in equilibrium, and near a wall that of the viscous sublayer.
  static auto with_eddy_viscosity(double eddy, const LocalFlow<double, 2>& flow, const Surroundings<double, 2>& around,
                                  const Constants& constants) {
    constexpr double decay_of_stream = 1e-3;  // on its way to the body
    const double omega =
        std::hypot(around.vorticity() / root_beta_star, 6 * flow.nu * around.wall.inverse_distance_squared / beta1,
                   decay_of_stream * in_free_stream(constants)[1] * unit_of_omega(constants));
    return std::array{eddy * omega / square(constants.model_speed), omega / unit_of_omega(constants)};
  }

  template <class T>
  static T largest_diffusivity(const LocalFlow<T, 2>& flow, const T& molecular, const Constants& constants) {
    return molecular + 2 * constants.viscosity * magnitude(flow.q[0]) / flow.q[1];
  }

  /// The slopes of omega's production and destruction, by its logarithm.
  template <class T>
  static T source_stiffness(const LocalFlow<T, 2>& flow, const Surroundings<T, 2>& around, const Constants& constants) {
    const T omega = unit_of_omega(constants) * flow.q[1];
    return 2 * beta_star * omega + shear_squared(around, constants) / omega;
  }

 private:
  static double unit_of_omega(const Constants& constants) {
    return square(constants.model_speed) / constants.viscosity;
  }

  /// In the solver's units.
  template <class T>
  struct Scales {
    Scales(const LocalFlow<T, 2>& flow, const Surroundings<T, 2>& around, const Constants& constants)
        : k(square(constants.model_speed) * larger(flow.q[0], T(1e-24))),
          omega(unit_of_omega(constants) * flow.q[1]),
          least_k(1e-11 * square(constants.model_speed)) {
      const T time = 1.0 / omega;
      const auto [of_k, of_omega] = around.q;
      turbulent = sqrt(k) * time * (sqrt(around.wall.inverse_distance_squared) * (1 / beta_star));
      viscous = flow.nu * time * (500.0 * around.wall.inverse_distance_squared);
      cross_diffusion = (of_k.x * of_omega.x + of_k.y * of_omega.y) * time *
                        (2 * sigma_omega2 * square(constants.model_speed) * unit_of_omega(constants));
    }

    T k, omega;
    /// In the cells nearest a wall, on a fine grid, k is no more than the error of a step. F1 must not follow that.
    double least_k;
    T turbulent, viscous;  ///< the two measures of the distance from the wall that F1 and F2 compare
    T cross_diffusion;
  };

  /// F1 and F2 are 1, to round-off, where their arguments exceed this.
  static constexpr double saturation = 5;

  template <class T>
  static T f1(const Scales<T>& scales, const Surroundings<T, 2>& around) {
    const T by_distance = smaller(larger(scales.turbulent, scales.viscous), T(saturation));
    const T bound = (scales.k + scales.least_k) * (4 * sigma_omega2 * around.wall.inverse_distance_squared);
    const T argument = select(value_of(bound) < value_of(by_distance * scales.cross_diffusion),
                              bound / scales.cross_diffusion, by_distance);
    return hyperbolic_tangent(square(square(argument)));
  }

  /// The share of omega over which the corner of the limiter is rounded. A log layer lies 3% from that corner.
  static constexpr double limiter_rounding = 0.01;

  /// k over the eddy viscosity: max(omega, vorticity F2 / a1).
  template <class T>
  static T limited_omega(const Scales<T>& scales, const Surroundings<T, 2>& around, double lag = 0) {
    const T f2 = hyperbolic_tangent(square(smaller(larger(2.0 * scales.turbulent, scales.viscous), T(saturation))));
    const T vorticity = magnitude(around.vorticity());
    const T lagged = vorticity - lag * (vorticity - T(value_of(vorticity)));
    return scales.omega * (1.0 + rounded_ramp(lagged * f2 / (a1 * scales.omega) - 1.0, limiter_rounding));
  }

  template <class T>
  static T shear_squared(const Surroundings<T, 2>& around, const Constants& constants) {
    return constants.turbulence.production == SstProduction::strain ? around.strain_squared()
                                                                    : square(around.vorticity());
  }

  template <class T>
  static T mixed(double inner, double outer, const T& f1) {
    return outer + f1 * (inner - outer);
  }
};

}  // namespace steadfast
