#pragma once

#include <cmath>
#include <string_view>

#include "core/choice.hpp"
#include "physics/fluid/state.hpp"

// A model adds N transported variables to the mean flow. Each obeys dq/dt + u . grad q = diffusion + source. What a
// model must define is `TurbulenceModel`, below.
namespace steadfast {

/// One step may change a variable q, or its logarithm if that is solved for, by at most `relative` |q| + `absolute`.
struct StepLimit {
  double relative = 0;
  double absolute = HUGE_VAL;
  /// Where the residual drives the variable this way, its pseudo-time step is shortened so that this change alone is
  /// below 1. A step that is only cut off afterwards would leave the other unknowns answering to the whole of it.
  bool shortens_time_step = false;
};

/// A model sees its variable q, and so do the result files. The solvers see an unknown, which is `weight` q, or for a
/// logarithmic variable `weight` log(q + `offset`), and the equation is multiplied by the derivative of that. A
/// logarithm does not change the solution. It keeps q positive, and keeps the Jacobian regular in a cell where
/// production outweighs advection.
struct TurbulenceVariable {
  std::string_view name;       ///< in solution.h5
  std::string_view cgns_name;  ///< in solution.cgns
  double weight = 1;           ///< brings the unknown and its residual to the size of the mean flow's
  bool is_logarithmic = false;
  bool is_over_speed_squared = false;  ///< it is scaled by the square of `Constants::model_speed`
  double offset = 0;
  StepLimit fall{}, rise{};
  double inertia = 1;  ///< the factor on its V/dt in pseudo-time
  /// If set, it may be advected at second order where it exceeds this, below which it has no effect on the mean flow.
  std::optional<double> negligible{};

  template <class T>
  T unknown_of(const T& q) const {
    return weight * (is_logarithmic ? log(shifted(q)) : q);
  }
  template <class T>
  T value_from(const T& unknown) const {
    return is_logarithmic ? exp(unknown * (1 / weight)) - offset : unknown * (1 / weight);
  }
  /// Turns a rate of change of q into that of the unknown.
  template <class T>
  T rate_of_unknown(const T& rate, const T& q) const {
    return weight * (is_logarithmic ? rate / shifted(q) : rate);
  }

 private:
  /// Only a ghost can be below the bound.
  template <class T>
  T shifted(const T& q) const {
    return larger(q + offset, T(1e-16));
  }
};

struct ModelTraits {
  std::string_view name, help;
  bool viscous;
  std::span<const TurbulenceVariable> variables{};
  /// Its eddy viscosity or its diffusivities depend on the gradient of the velocity and on the distance from the wall.
  bool reads_face_surroundings = false;
  bool predicts_transition = false;   ///< `flow.transition` chooses it in place of the model of the same name
  bool is_singular_at_walls = false;  ///< a variable grows without bound there, and needs more cells to follow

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

/// What a model knows of the nearest wall. On a face it knows at most the distance.
template <class G>
struct NearestWall {
  G inverse_distance_squared;
  Direction<G> normal{0.0, 0.0};  ///< the gradient of the distance; for a model of transition
  G tripped = 0.0;                ///< the share of that wall's face that lies behind a trip; likewise
};

/// What a model may read besides the local flow: the gradients there, and the nearest wall.
template <class T, int N>
struct Surroundings {
  Gradient<T> u, v;
  std::array<Gradient<T>, N> q;
  T hoop_strain;  ///< v / y in an axisymmetric flow, and otherwise 0
  NearestWall<Value<T>> wall;
  std::array<T, 2> beside;  ///< the first variable in the two neighbours along the wall; for a model of transition

  T vorticity() const { return v.x - u.y; }
  /// 2 S_ij S_ij
  T strain_squared() const { return 2.0 * (u.x * u.x + v.y * v.y + hoop_strain * hoop_strain) + square(u.y + v.x); }

  /// The same as dual numbers whose derivatives are zero.
  template <class D>
  Surroundings<D, N> as() const {
    Surroundings<D, N> held{{u.x, u.y}, {v.x, v.y}, {}, hoop_strain, wall, {beside[0], beside[1]}};
    for (int s = 0; s < N; ++s) held.q[s] = {q[s].x, q[s].y};
    return held;
  }
};

/// A face between two cells.
template <class T, int N>
struct FaceFlow {
  LocalFlow<T, N> mean;
  Surroundings<T, N> around;
  T eddy_viscosity;  ///< kinematic
  std::array<T, N> left, right;
  T left_rho, right_rho;
};

/// The diffusivity of a face as each of its two cells sees it. They differ where the diffusion is not conservative.
template <class T>
struct Diffusivity {
  T left, right;
};

/// For the diffusion div(rho `kinematic` grad q) / rho.
template <class T, int N>
Diffusivity<T> weighted_by_density(const T& kinematic, const FaceFlow<T, N>& face) {
  return {kinematic * (face.mean.rho / face.left_rho), kinematic * (face.mean.rho / face.right_rho)};
}

/// A model with N variables. Its functions are templates on the number type, like all physics.
template <class M, int N>
concept TurbulenceModel = requires(LocalFlow<double, N> flow, Surroundings<double, N> around, Constants constants,
                                   FaceFlow<double, N> face, double wall_distance, double viscosity) {
  { M::in_free_stream(constants) } -> std::same_as<std::array<double, N>>;
  { M::on_wall(flow, wall_distance, constants) } -> std::same_as<std::array<double, N>>;  // from the first cell
  { M::eddy_viscosity(flow, around, constants) } -> std::same_as<double>;                 // kinematic
  { M::diffusivities(face, constants) } -> std::same_as<std::array<Diffusivity<double>, N>>;
  { M::sources(flow, around, constants) } -> std::same_as<std::array<double, N>>;
  // Values that give about this eddy viscosity, for a start from the flow of another model.
  { M::with_eddy_viscosity(viscosity, flow, around, constants) } -> std::same_as<std::array<double, N>>;
  // Bounds for explicit time steps: on the diffusivities of all equations, and on the slopes of the sources.
  { M::largest_diffusivity(flow, viscosity, constants) } -> std::same_as<double>;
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

/// What second order adds to the value that a face takes from its upwind `cell`: the change of MUSCL with kappa = 1/3,
/// from the differences `behind` that cell and `across` the face. It fades where those are as large as the value
/// itself, as at the edge of a layer, so a positive variable stays positive. No branch depends on their signs, since
/// Newton's method would cycle round it.
template <class T>
T change_to_face(const T& cell, const T& behind, const T& across, double negligible) {
  const T allowed = 3.0 * square(larger(cell - negligible, T(0.0)));
  return (behind + 2.0 * across) * allowed / (6.0 * (allowed + behind * behind + across * across) + 1e-18);
}

// The models that have no variables of their own.

struct Euler {
  static constexpr ModelTraits traits{.name = "euler", .help = "Inviscid flow.", .viscous = false};
};

struct Laminar {
  static constexpr ModelTraits traits{.name = "laminar", .help = "Viscous flow without turbulence.", .viscous = true};
};

}  // namespace steadfast
