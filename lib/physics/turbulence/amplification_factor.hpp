#pragma once

#include <numbers>

#include "physics/turbulence/spalart_allmaras.hpp"

namespace steadfast {

/// Spalart-Allmaras with Coder's amplification factor transport model of transition (AIAA 2019-0039), as NASA's
/// Turbulence Modeling Resource defines SA-AFT2019b. The variables are nu-tilde over the free stream's viscosity, the
/// amplification factor n of the e^N method, and the logarithm of the intermittency. The model's steps and corners are
/// rounded, so that Newton's method can cross them; docs/turbulence.md lists the widths and their effect.
struct AmplificationFactor {
  /// A front and the pressure ahead of it act on each other, and with equal time steps they oscillate for ever. They
  /// settle when nu-tilde is slow and the other two follow the flow at once.
  static constexpr std::array variables{TurbulenceVariable{.name = "nu_tilde",
                                                           .cgns_name = "TurbulentSANuTilde",
                                                           .weight = 1e-3,
                                                           .is_logarithmic = true,
                                                           .offset = 0.1,
                                                           .fall = {0, 1.5, true},
                                                           .rise = {0, 1.5},
                                                           .inertia = 10},
                                        TurbulenceVariable{.name = "amplification",
                                                           .cgns_name = "AmplificationFactor",
                                                           .weight = 2e-4,
                                                           .fall = {0.3, 2},
                                                           .rise = {0.3, 2},
                                                           .inertia = 0.02},
                                        TurbulenceVariable{.name = "log_intermittency",
                                                           .cgns_name = "LogIntermittency",
                                                           .weight = 1e-3,
                                                           .fall = {0, 1, true},
                                                           .rise = {0, 1, true},
                                                           .inertia = 0.02}};
  static constexpr ModelTraits traits{.name = SpalartAllmaras::traits.name,
                                      .help = "Free transition, by the model SA-AFT2019b.",
                                      .viscous = true,
                                      .variables = variables,
                                      .predicts_transition = true};

  static constexpr double c1 = 100, c2 = 0.06, c3 = 50;

  /// Ncrit for a turbulence intensity in percent: Mack's relation, with Drela's bound.
  static double critical_amplification(double intensity) {
    return -8.43 - 2.4 * std::log(0.025 * std::tanh(intensity / 2.5));
  }

  static auto in_free_stream(const Constants& /*constants*/) { return std::array{0.1, 0.0, 0.0}; }

  template <class T>
  static auto on_wall(const LocalFlow<T, 3>& first_cell, double /*distance*/, const Constants& /*constants*/) {
    return std::array{T(0.0), first_cell.q[1], first_cell.q[2]};
  }

  template <class T>
  static T eddy_viscosity(const LocalFlow<T, 3>& flow, const Surroundings<T, 3>& around, const Constants& constants) {
    return SpalartAllmaras::eddy_viscosity(flow, around, constants);
  }

  template <class T>
  static auto diffusivities(const FaceFlow<T, 3>& face, const Constants& constants) {
    const Diffusivity<T> total = weighted_by_density(face.mean.nu + face.eddy_viscosity, face);
    return std::array{SpalartAllmaras::diffusivities(face, constants)[0], total, total};
  }

  template <class T>
  static auto sources(const LocalFlow<T, 3>& flow, const Surroundings<T, 3>& around, const Constants& constants) {
    // The shear of a boundary layer is over 1e-4 U^2 / nu. Far below that, the magnitudes have no corner at zero.
    const double faint_shear = 1e-6 * square(constants.model_speed) / constants.viscosity;
    const T strain = sqrt(around.strain_squared() + square(faint_shear));
    const T vorticity = square(around.vorticity()) / sqrt(square(around.vorticity()) + square(faint_shear));
    const T eddy_ratio = upstream_eddy_ratio(flow, around, constants);
    const T viscous_time = 1.0 / (flow.nu * bounded_inverse_square(around.wall, constants));
    const T strain_reynolds = strain * viscous_time / (1.0 + eddy_ratio);

    const T shape = shape_factor(viscous_time, around);
    const T amplification =
        vorticity * is_unstable(strain_reynolds, shape) * growth(shape) * is_near(around.wall, constants);

    // Behind a trip, n counts as at least twice critical, where its effect has reached its bound.
    const Value<T> tripped = constants.turbulence.is_all_tripped ? 1.0 : around.wall.tripped;
    const T progress = flow.q[1] * (1 / constants.critical_amplification) + 2.0 * tripped;
    const T intermittency = exp(flow.q[2]);
    const T laminar = exp(-square(square(0.5 * smaller(eddy_ratio, T(5.0)))));
    const T of_intermittency = c1 * strain * onset(progress, eddy_ratio) * (1.0 - intermittency) -
                               c2 * vorticity * laminar * (c3 * intermittency - 1.0);

    const T ft2 = SpalartAllmaras::ct3 * (1.0 - intermittency);
    const T of_nu_tilde =
        SpalartAllmaras::net_production(flow, around, ft2, constants) + tripped * seed(vorticity, strain_reynolds);
    return std::array{of_nu_tilde, amplification, of_intermittency};
  }

  static auto with_eddy_viscosity(double eddy, const LocalFlow<double, 3>& flow, const Surroundings<double, 3>& around,
                                  const Constants& constants) {
    return std::array{SpalartAllmaras::with_eddy_viscosity(eddy, flow, around, constants)[0], 0.0, 0.0};
  }

  template <class T>
  static T largest_diffusivity(const LocalFlow<T, 3>& flow, const T& molecular, const Constants& constants) {
    return SpalartAllmaras::largest_diffusivity(flow, molecular, constants);
  }

  /// The intermittency adds the slope of its production, with the onset function at its bound of about 1.
  template <class T>
  static T source_stiffness(const LocalFlow<T, 3>& flow, const Surroundings<T, 3>& around, const Constants& constants) {
    return SpalartAllmaras::source_stiffness(flow, around, constants) + c1 * sqrt(around.strain_squared());
  }

 private:
  /// The eddy viscosity over the laminar one, from the harmonic mean of nu-tilde in the two neighbours along the wall.
  /// At a front that is the laminar neighbour's. With its own value a cell would keep itself turbulent, and the front
  /// would stay wherever a run had once put it.
  template <class T>
  static T upstream_eddy_ratio(LocalFlow<T, 3> flow, const Surroundings<T, 3>& around, const Constants& constants) {
    const T before = larger(around.beside[0], T(1e-6));
    const T after = larger(around.beside[1], T(1e-6));
    flow.q[0] = 2.0 * before * after / (before + after);
    return eddy_viscosity(flow, around, constants) / flow.nu;
  }

  /// Of the distance, which is infinite on a grid without walls. `is_near` is 1e-12 where the bound begins to act.
  template <class G>
  static G bounded_inverse_square(const NearestWall<G>& wall, const Constants& constants) {
    constexpr double largest_reynolds = 1e8;  // on the distance
    return larger(wall.inverse_distance_squared,
                  G(square(constants.model_speed / (largest_reynolds * constants.viscosity))));
  }

  /// H12, between 2.2 and 20, from the rate at which the velocity away from the wall grows with the distance.
  template <class T>
  static T shape_factor(const T& viscous_time, const Surroundings<T, 3>& around) {
    const auto [nx, ny] = around.wall.normal;
    const T stretching = around.u.x * (nx * nx) + (around.u.y + around.v.x) * (nx * ny) + around.v.y * (ny * ny);
    const T unbounded = 0.26 * viscous_time * stretching + 2.4;
    return 20.0 - rounded_ramp(17.8 - rounded_ramp(unbounded - 2.2, 0.05), 2);
  }

  /// F_crit: 1 where the layer is above the Reynolds number at which waves begin to grow.
  template <class T>
  static T is_unstable(const T& strain_reynolds, const T& shape) {
    const T excess = shape - 1.0;
    const T log10_critical = 0.7 * hyperbolic_tangent(14.0 / excess - 9.24) + 2.492 * exp(-0.43 * log(excess)) + 0.62;
    const T momentum_reynolds = strain_reynolds * ((0.4036 * shape - 2.5394) * shape + 4.3273);
    return smooth_step(10.0 * (log(momentum_reynolds + 1e-9) - std::numbers::ln10 * log10_critical));
  }

  /// F_growth dn/dRe_theta, which are Drela's fits to the Falkner-Skan profiles.
  template <class T>
  static T growth(const T& shape) {
    const T inverse = 1.0 / (shape - 1.0);
    const T l = (6.54 * shape - 14.07) / square(shape);
    const T m_times_l = 0.058 * square(shape - 4.0) * inverse - 0.068;
    const T slope = 0.028 * (shape - 1.0) - 0.0345 * exp(-square(3.87 * inverse - 2.52));
    return 2.4 * shape * inverse * 0.5 * (l + m_times_l) * slope;
  }

  /// 1 wherever a laminar layer can be, and 0 far from the walls, where the shape factor is only noise.
  template <class G>
  static G is_near(const NearestWall<G>& wall, const Constants& constants) {
    constexpr double largest_reynolds = 1e5;  // on the distance
    const G nearness =
        square(square(largest_reynolds * constants.viscosity / constants.model_speed) * wall.inverse_distance_squared);
    return nearness / (1.0 + nearness);
  }

  /// F_onset, for n / Ncrit. The intermittency is one half where this is only 0.03, so it is the tail of the rounded
  /// corner that acts. The corner is shifted so that the front stands close to where the sharp one puts it.
  template <class T>
  static T onset(const T& progress, const T& eddy_ratio) {
    constexpr double width = 0.4, shift = 1.35;
    const T bounded = 2.0 - rounded_ramp(2.0 - progress, 0.2);
    const T turbulent = eddy_ratio * (1 / 2.8);  // 1 - (ratio / 3.5)^3 is one half at 2.8
    return softplus(bounded - 1.0 / (1.0 + turbulent * sqrt(turbulent)) - shift, width);
  }

  /// A trip produces nu-tilde as if it were 3 nu, as in a fully turbulent stream. This acts only in a laminar layer,
  /// since the strain's Reynolds number is below 50 in a turbulent one.
  template <class T>
  static T seed(const T& vorticity, const T& strain_reynolds) {
    return 3 * SpalartAllmaras::cb1 * vorticity * smooth_step(0.02 * strain_reynolds - 2.0);
  }
};

}  // namespace steadfast
