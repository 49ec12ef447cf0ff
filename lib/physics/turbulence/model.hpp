#pragma once

#include <cmath>
#include <string_view>

#include "core/choice.hpp"
#include "physics/fluid/state.hpp"

// A model adds N transported variables to the mean flow. Each is scaled to be of the size of the other unknowns, and
// obeys dq/dt + u . grad q = diffusion + source. What a model must define is `TurbulenceModel`, below.
namespace steadfast {

/// One step may change a variable q by at most `relative` |q| + `absolute`.
struct StepLimit {
  double relative = 0;
  double absolute = HUGE_VAL;
};

struct TurbulenceVariable {
  std::string_view name;       ///< in solution.h5
  std::string_view cgns_name;  ///< in solution.cgns
  double output_scale = 1;     ///< those files hold the variable times this
  StepLimit fall{}, rise{};
};

struct ModelTraits {
  std::string_view name, help;
  bool viscous;
  std::span<const TurbulenceVariable> variables{};

  constexpr bool turbulent() const { return !variables.empty(); }
  static std::span<const ModelTraits> of_all();
};
using Model = Choice<ModelTraits>;

/// The flow in a cell or on a face.
template <class T, int N>
struct LocalFlow {
  T rho;
  T nu;                ///< the laminar kinematic viscosity
  std::array<T, N> q;  ///< the model's variables
};

/// What a source may read besides: the gradients in its cell, and the distance from the nearest wall.
template <class T, int N>
struct Surroundings {
  Gradient<T> u, v;
  std::array<Gradient<T>, N> q;
  Value<T> inverse_distance_squared;

  T vorticity() const { return v.x - u.y; }
};

/// The diffusivity of a face as each of its two cells sees it. They differ where the diffusion is not conservative.
template <class T>
struct Diffusivity {
  T left, right;
};

/// A model with N variables. Its functions are templates on the number type, like all physics.
template <class M, int N>
concept TurbulenceModel = requires(LocalFlow<double, N> flow, Surroundings<double, N> around, Constants constants,
                                   std::array<double, N> left, std::array<double, N> right, double wall_distance,
                                   double molecular_diffusivity) {
  { M::in_free_stream(constants) } -> std::same_as<std::array<double, N>>;
  { M::on_wall(flow, wall_distance, constants) } -> std::same_as<std::array<double, N>>;  // from the first cell
  { M::eddy_viscosity(flow, constants) } -> std::same_as<double>;                         // kinematic
  { M::diffusivities(flow, left, right, constants) } -> std::same_as<std::array<Diffusivity<double>, N>>;
  { M::sources(flow, around, constants) } -> std::same_as<std::array<double, N>>;
  // Bounds for explicit time steps: on the diffusivities of all equations, and on the slopes of the sources.
  { M::largest_diffusivity(flow, molecular_diffusivity, constants) } -> std::same_as<double>;
  { M::source_stiffness(flow, around, constants) } -> std::same_as<double>;
};

/// What a face, per unit area, adds to the residual of its left cell and takes from that of its right cell. Advection
/// is upwind, of first order and not conservative.
template <class T>
std::array<T, 2> transport(const T& jump, const T& normal_gradient, const T& normal_velocity,
                           const Diffusivity<T>& diffusivity) {
  const T speed = magnitude(normal_velocity);
  return {0.5 * (normal_velocity - speed) * jump - diffusivity.left * normal_gradient,
          -0.5 * (normal_velocity + speed) * jump - diffusivity.right * normal_gradient};
}

}  // namespace steadfast
