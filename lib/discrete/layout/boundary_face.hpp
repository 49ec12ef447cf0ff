#pragma once

#include "discrete/layout/atlas.hpp"
#include "discrete/residual/equations.hpp"
#include "discrete/residual/stencils.hpp"
#include "physics/boundary/inflow.hpp"
#include "physics/boundary/outflow.hpp"
#include "physics/boundary/wall.hpp"

namespace steadfast {

/// How a face finds its state. Which one a condition gets depends on the model and on the free stream.
enum class Closure { slip, adiabatic, isothermal, mirror, characteristic, vortex, inflow, outflow, extrapolation };

/// A boundary face of a rank's box, or one next to it whose ghost the viscous stencil reads.
struct BoundaryFace {
  Segment segment;
  int along = 0;  ///< its index on the side
  FaceGeometry geometry;
  Point tangent;                    ///< of unit length, along the rising index
  std::array<double, 2> stretch{};  ///< where it starts and ends, as fractions of its segment's length

  int cell = 0;    ///< the first cell inside, in the planes
  int inward = 0;  ///< the step from there to the second
  int owned = -1;  ///< that cell's number in the box, if it is in the box

  Closure closure = Closure::slip;
  State<double> outside{};  ///< what the condition imposes: all of it, its totals, its pressure or its velocity
  double wall_temperature = 1;

  bool is_wall() const { return segment.condition == Condition::wall || segment.condition == Condition::slip_wall; }
  Direction<double> normal() const { return {geometry.normal.x, geometry.normal.y}; }
  int axis() const { return axis_of(segment.side); }
  int plane_index() const { return inward > 0 ? cell : cell - inward; }  ///< of the face, for an owned cell
};

/// Sets the closure and what it imposes.
void settle(BoundaryFace& face, const Case& setup, const Stream& stream);

/// The state on a face. `first` is the cell inside, `inside` its state extrapolated to the face, and `outside`
/// the far field there.
template <class Sys, class T>
Cell<T> face_state(const BoundaryFace& face, const Cell<T>& first, const State<T>& inside, const State<T>& outside,
                   const Stream& stream) {
  using Medium = typename Sys::Medium;
  const Direction<double> n = face.normal();
  const auto open = [&](const State<T>& w) {
    const T share = Sys::turbulent ? incoming(normal_velocity(w, n), stream.constants.speed) : T(0.0);
    return Cell<T>{w, Medium::temperature(w), first.nu + share * (stream.nu - first.nu)};
  };
  const auto no_slip = [&](const T& temperature) {
    return Cell<T>{no_slip_wall_state<Medium>(inside, n, {face.outside.u, face.outside.v}, temperature), temperature,
                   T(0.0)};
  };
  switch (face.closure) {
    case Closure::slip:
    case Closure::mirror:
      return {slip_wall_state<Medium>(inside, n), first.temperature, first.nu};
    case Closure::adiabatic:
      return no_slip(first.temperature);
    case Closure::isothermal:
      return no_slip(T(face.wall_temperature));
    case Closure::inflow:
      return open(inflow_state<Medium>(inside, face.outside, n));
    case Closure::outflow:
      return open(outflow_state<Medium>(inside, face.outside.p, n));
    case Closure::extrapolation:
      return open(inside);
    default:
      return open(characteristic_state<Medium>(inside, outside, n, stream.constants));
  }
}

/// a + b - c in every variable.
template <class T>
Cell<T> continued(const Cell<T>& a, const Cell<T>& b, const Cell<T>& c) {
  const auto one = [&](FieldPlane plane) { return a[plane] + b[plane] - c[plane]; };
  return {{one(rho_plane), one(u_plane), one(v_plane), one(p_plane)}, one(temperature_plane), one(nu_plane)};
}

template <class T>
Cell<T> mirrored(const Cell<T>& cell, const Direction<double>& n) {
  return {mirrored(cell.w, n), cell.temperature, cell.nu};
}

}  // namespace steadfast
