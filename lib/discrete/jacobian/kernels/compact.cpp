#include <algorithm>
#include <utility>

#include "discrete/residual/stencils.hpp"
#include "physics/flux/fluxes.hpp"
#include "physics/flux/limiters.hpp"

// The compact Jacobian only preconditions, so single precision serves, and doubles the faces in a vector.
namespace steadfast::kernels {
namespace {

using Vector = Simd<float, register_bytes / 4>;
using Rows = Fields;

/// Below this `Constants::pressure_scale` a jump in pressure is round-off in single precision, and is best left out.
constexpr double unresolved_pressure = 2e-5;

/// The row that holds the derivative of a face's term with respect to an unknown of its left (0) or right (1) cell.
constexpr int row_of(int term, int cell, int unknown) { return (term * 2 + cell) * most_unknowns + unknown; }

/// The flux through face k from its two cells alone.
template <class Medium, class F, class D>
auto two_point_flux(const KernelContext& context, int axis, int k, const State<D>& left, const State<D>& right) {
  const Normal<D> normal = normal_at<D>(context.metrics, axis, k);
  if constexpr (F::traits.upwind) {
    auto flux = F::flux(Medium{}, left, right, normal, context.constants);
    if constexpr (Medium::compressible && F::traits.holds_shear_layers) {
      const ShockSensor<Vector> sensor(context, axis, k);
      const auto area = context.metrics.get<Vector>(open_area_planes + axis, k);
      if (context.constants.shock_fix && any(sensor.margin_along() * area > 0.0)) [[unlikely]]
        shock_fix::damp(flux, left, right, normal, sensor.along());
    }
    return flux;
  } else {
    const int step = context.frame.step(axis);
    const auto w = [&](int offset) { return state_at<Medium, Vector>(context.fields, k + offset * step); };
    return F::template two_point_flux<Medium>(left, right, {w(-2), w(-1), w(0), w(1)}, normal, context.constants);
  }
}

/// The shares of the jumps across a face that a sharpened Jacobian does not damp. The scheme of second order damps the
/// shortest wave two thirds as much as that of first order, and longer waves far less. Most is gained with the normal
/// velocity, which is damped at the speed of sound. With larger shares an incomplete factorisation becomes unstable.
constexpr double of_normal_velocity = 0.6, of_tangential_velocity = 0.15;
/// What `LowDissipation` adds to those two, where it narrows the jumps.
constexpr double more_of_normal_velocity = 0.21, more_of_tangential_velocity = 0.15;
/// A gas keeps all its damping of pressure, without which a shock on a fine grid settles slowly.
constexpr double of_incompressible_pressure = 0.2;
/// Nothing is left out from this Mach number along the normal on, or beside this relative change of pressure.
constexpr double sharpened_mach = 0.9, sharpened_pressure_change = 0.05;

/// 1 where the pressure is level round face k, and below 0 near a shock, where a limiter acts.
template <class Medium>
Vector smoothness(const KernelContext& context, int axis, int k) {
  if constexpr (!Medium::compressible) return 1.0;
  const int step = context.frame.step(axis);
  const auto p = [&](int offset) { return context.fields.get<Vector>(p_plane, k + offset * step); };
  const Vector change = larger(magnitude(p(0) - p(-1)), larger(magnitude(p(1) - p(0)), magnitude(p(-1) - p(-2))));
  Vector result = 1.0 - change / ((p(0) + p(-1)) * (0.5 * sharpened_pressure_change));
  if (context.constants.shock_fix)
    result = select(ShockSensor<Vector>(context, axis, k).margin_along() > 0.0, -1.0, result);
  return select(context.metrics.get<Vector>(open_area_planes + axis, k) > 0.0, result, 1.0);
}

/// The derivatives of the flux through `count` faces of one axis, from face `first` on. After `sharpened_row` it
/// replaces only those near shocks.
template <class Medium, class F>
[[gnu::flatten]] void convective_row(const KernelContext context, int axis, int first, int count, const Rows rows) {
  using Sys = System<Medium, Euler>;
  using D = Dual<Vector, 2 * Sys::flow>;
  const int step = context.frame.step(axis);
  for (int i = 0; i < count; i += Vector::width) {
    const int k = first + i;
    const auto is_wanted = (context.sharpening > 0 ? smoothness<Medium>(context, axis, k) : -1.0) < 0.0;
    if (!any(is_wanted)) continue;
    const State<D> left = seeded_cell<Sys, D>(context.fields, k - step, 0).w;
    State<D> right = seeded_cell<Sys, D>(context.fields, k, Sys::flow).w;
    if (Medium::compressible && context.constants.pressure_scale() < unresolved_pressure) right.p.value = left.p.value;
    const auto flux = two_point_flux<Medium, F>(context, axis, k, left, right);
    const auto area = context.metrics.get<Vector>(open_area_planes + axis, k);
#pragma GCC unroll 32
    for (int entry = 0; entry < 2 * Sys::flow * Sys::flow; ++entry) {
      const int term = entry / (2 * Sys::flow);
      const int d = entry % (2 * Sys::flow);
      const int row = row_of(term, d / Sys::flow, d % Sys::flow);
      rows.set(row, i,
               select(is_wanted, select(area > 0.0, area * flux[term].slope[d], 0.0), rows.get<Vector>(row, i)));
    }
  }
}

/// The same for an upwind flux, with less dissipation, and at the mean of the two cells as if there were no jump. The
/// derivatives by the two sides then add up to those of the plain flux, so one side's suffice.
template <class Medium, class F>
[[gnu::flatten]] void sharpened_row(const KernelContext context, int axis, int first, int count, const Rows rows) {
  using Sys = System<Medium, Euler>;
  using D = Dual<Vector, 4>;
  for (int i = 0; i < count; i += Vector::width) {
    const int k = first + i;
    const Normal<D> n = normal_at<D>(context.metrics, axis, k);
    const std::array cells{k - context.frame.step(axis), k};
    const auto state = [&](int side) { return state_at<Medium, Vector>(context.fields, cells[side]); };
    const State<Vector> w = mean(state(0), state(1));
    Vector share = smoothness<Medium>(context, axis, k);
    if constexpr (Medium::compressible)
      share = share - square(normal_velocity(w, n)) / (square(sharpened_mach) * Medium::temperature(w));
    share = larger(share, Vector(0.0)) * (0.5 * context.sharpening);
    const Vector calm = Medium::compressible ? context.narrowing[axis] * LowDissipation::calmness<Medium>(w) : 0.0;

    // A change of the left cell's density, velocity or pressure is shared with the right side of the face.
    State<D> whole{Medium::compressible ? D::variable(w.rho, 0) : D(1.0), D::variable(w.u, 1), D::variable(w.v, 2),
                   D::variable(w.p, 3)};
    const auto change = [](const D& x) { return x - x.value; };
    State<D> moved = from_face_frame(
        D(0.0), change(normal_velocity(whole, n)) * (share * (of_normal_velocity + calm * more_of_normal_velocity)),
        change(tangential_velocity(whole, n)) * (share * (of_tangential_velocity + calm * more_of_tangential_velocity)),
        change(whole.p) * (Medium::compressible ? 0.0 : share * of_incompressible_pressure), n);
    State<D> left{whole.rho - moved.rho, whole.u - moved.u, whole.v - moved.v, whole.p - moved.p};
    State<D> right{w.rho + moved.rho, w.u + moved.u, w.v + moved.v, w.p + moved.p};
    auto by_left = F::flux(Medium{}, left, right, n, context.constants);
    auto by_both = Medium::flux(whole, n);

    const auto area = context.metrics.get<Vector>(open_area_planes + axis, k);
#pragma GCC unroll 2
    for (int side = 0; side < 2; ++side) {
      auto cell = seeded_cell<Sys, Dual<Vector, Sys::flow>>(context.fields, cells[side], 0).w;
#pragma GCC unroll 4
      for (int term = 0; term < Sys::flow; ++term) {
        D by = side == 0 ? by_left[term] : by_both[term] - by_left[term];
        auto flux = cell.rho * by.slope[0] + cell.u * by.slope[1] + cell.v * by.slope[2] + cell.p * by.slope[3];
#pragma GCC unroll 4
        for (int unknown = 0; unknown < Sys::flow; ++unknown)
          rows.set(row_of(term, side, unknown), i, select(area > 0.0, area * flux.slope[unknown], 0.0));
      }
    }
  }
}

template <class Sys>
[[gnu::flatten]] void add_viscous_row(const KernelContext context, int axis, int first, int count, const Rows rows) {
  constexpr int n = Sys::unknowns;
  using D = Dual<Vector, 2 * n>;
  for (int i = 0; i < count; i += Vector::width) {
    const int k = first + i;
    auto terms = two_point_viscous_terms(seeded_cell<Sys, D>(context.fields, k - context.frame.step(axis), 0),
                                         seeded_cell<Sys, D>(context.fields, k, n), context, axis, k);
    const auto area = context.metrics.get<Vector>(open_area_planes + axis, k);
#pragma GCC unroll 256
    for (int entry = 0; entry < 2 * n * Sys::face_terms; ++entry) {
      const int term = entry / (2 * n);
      const int d = entry % (2 * n);
      const int row = row_of(term, d / n, d % n);
      const Vector convective = term < Sys::flow && d % n < Sys::flow ? rows.get<Vector>(row, i) : 0.0;
      rows.set(row, i, convective + select(area > 0.0, area * terms[term].slope[d], 0.0));
    }
  }
}

/// The directions in which a source is differentiated: the gradient of the velocity, the model's unknowns, and for a
/// model of transition the two values of `Surroundings::beside`.
enum SourceSlope { by_du_dx, by_du_dy, by_dv_dx, by_dv_dy, by_variables };
template <class Sys>
constexpr int source_slopes = by_variables + Sys::variables + (Sys::Model::traits.predicts_transition ? 2 : 0);

/// The derivatives of the model's sources in row j. A variable's net production of itself is left out, since it would
/// weaken the diagonal.
template <class Sys>
[[gnu::flatten]] void source_row(const KernelContext context, int j, const Rows rows) {
  static_assert(Sys::variables * source_slopes<Sys> <= Sys::face_derivatives);
  using D = Dual<Vector, source_slopes<Sys>>;
  for (int i = 0; i < context.frame.ni; i += Vector::width) {
    const int k = context.frame.at(i, j);
    const auto plain = local_flow(Cell<Sys, Vector>::at(context.fields, k), context.constants);
    const auto near = surroundings_at<Sys, Vector>(context, k);
    LocalFlow<D, Sys::variables> flow{plain.rho, plain.nu, {}};
    auto around = near.template as<D>();
    around.u = {D::variable(near.u.x, by_du_dx), D::variable(near.u.y, by_du_dy)};
    around.v = {D::variable(near.v.x, by_dv_dx), D::variable(near.v.y, by_dv_dy)};
#pragma GCC unroll 4
    for (int s = 0; s < Sys::variables; ++s)
      flow.q[s] = Sys::variable(s).value_from(D::variable(Sys::variable(s).unknown_of(plain.q[s]), by_variables + s));
    if constexpr (Sys::Model::traits.predicts_transition) {
      for (int side = 0; side < 2; ++side)
        around.beside[side] = D::variable(near.beside[side], by_variables + Sys::variables + side);
    }
    const auto sources = sources_of<Sys>(flow, around, context.constants);
    for (int s = 0; s < Sys::variables; ++s) {
      for (int d = 0; d < source_slopes<Sys>; ++d) {
        const Vector slope = sources[s].slope[d] * context.metrics.get<Vector>(volume_plane, k);
        rows.set(s * source_slopes<Sys> + d, i, d == by_variables + s ? smaller(slope, Vector(0.0)) : slope);
      }
    }
  }
}

template <int First, int... Lane>
Vector interleaved(const Vector& a, const Vector& b, std::integer_sequence<int, Lane...> /*lanes*/) {
#if __has_builtin(__builtin_shufflevector)
  return Vector(__builtin_shufflevector(a.raw, b.raw, (First + Lane / 2 + Lane % 2 * Vector::width)...));
#else  // GCC 11
  using Indices = decltype(Vector::Mask::raw);
  return Vector(__builtin_shuffle(a.raw, b.raw, Indices{(First + Lane / 2 + Lane % 2 * Vector::width)...}));
#endif
}

/// Transposes a square of vectors, by as many perfect shuffles as the width has factors of two.
void transpose(std::array<Vector, Vector::width>& square) {
  constexpr int half = Vector::width / 2;
  constexpr auto lanes = std::make_integer_sequence<int, Vector::width>{};
#pragma GCC unroll 4
  for (int round = 1; round < Vector::width; round *= 2) {
    const auto before = square;
#pragma GCC unroll 8
    for (int k = 0; k < half; ++k) {
      square[2 * k] = interleaved<0>(before[k], before[k + half], lanes);
      square[2 * k + 1] = interleaved<half>(before[k], before[k + half], lanes);
    }
  }
}

/// The blocks of one vector of cells, entry by entry.
template <class Sys>
struct Tile {
  static constexpr int n = Sys::unknowns;
  std::array<Vector, (compact_slots + 1) * n * n + Vector::width> entries;

  Vector& operator()(int slot, int equation, int unknown) { return entries[(slot * n + unknown) * n + equation]; }

  void gather(const Rows& across, const Rows& below, const Rows& above, int i) {
    for (int unknown = 0; unknown < n; ++unknown) {
      for (int e = 0; e < n; ++e) {
        const int as_right = Sys::right_term(e);
        const Vector self_i =
            across.get<Vector>(row_of(e, 0, unknown), i + 1) - across.get<Vector>(row_of(as_right, 1, unknown), i);
        (*this)(self_i_slot, e, unknown) = self_i;
        (*this)(self_slot, e, unknown) =
            self_i + above.get<Vector>(row_of(e, 0, unknown), i) - below.get<Vector>(row_of(as_right, 1, unknown), i);
        (*this)(low_i_slot, e, unknown) = -across.get<Vector>(row_of(as_right, 0, unknown), i);
        (*this)(high_i_slot, e, unknown) = across.get<Vector>(row_of(e, 1, unknown), i + 1);
        (*this)(low_j_slot, e, unknown) = -below.get<Vector>(row_of(as_right, 0, unknown), i);
        (*this)(high_j_slot, e, unknown) = above.get<Vector>(row_of(e, 1, unknown), i);
      }
    }
  }

  /// The cells are those from k on in the planes, and from i on in their row.
  void add_sources(const KernelContext& context, int k, const Rows& slopes, int i) {
    for (int s = 0; s < Sys::variables; ++s) {
      const auto by = [&](int d) { return slopes.get<Vector>(s * source_slopes<Sys> + d, i); };
      const auto subtract = [&](int slot, int unknown, const Vector& slope) {
        Vector& entry = (*this)(slot, Sys::flow + s, unknown);
        entry = entry - slope;
      };
      for (int t = 0; t < Sys::variables; ++t) subtract(self_slot, Sys::flow + t, by(by_variables + t));
      for (int slot = low_i_slot; slot < compact_slots; ++slot) {
        const int axis = (slot - low_i_slot) / 2;
        const int sign = (slot - low_i_slot) % 2 == 0 ? -1 : 1;
        const Vector x = context.metrics.get<Vector>(gradient_x_planes + axis, k) * sign;
        const Vector y = context.metrics.get<Vector>(gradient_y_planes + axis, k) * sign;
        const auto cell = seeded_cell<Sys, Dual<Vector, n>>(context.fields, k + sign * context.frame.step(axis), 0);
        const auto source =
            cell.w.u * (by(by_du_dx) * x + by(by_du_dy) * y) + cell.w.v * (by(by_dv_dx) * x + by(by_dv_dy) * y);
        for (int unknown = 0; unknown < Sys::flow; ++unknown) subtract(slot, unknown, source.slope[unknown]);
        if constexpr (Sys::Model::traits.predicts_transition) {
          if (axis == context.wall_axis)
            subtract(slot, Sys::flow,
                     by(by_variables + Sys::variables + (sign + 1) / 2) * cell.turbulence[0].slope[Sys::flow]);
        }
      }
    }
  }
};

template <class Sys>
[[gnu::flatten]] void assemble_row(const KernelContext context, int j, const std::array<Rows, 4> rows, int slots,
                                   float* blocks) {
  const int entries = slots * Sys::unknowns * Sys::unknowns;
  for (int i = 0; i < context.frame.ni; i += Vector::width) {
    Tile<Sys> tile;
    std::fill(tile.entries.end() - Vector::width, tile.entries.end(), Vector(0.0));
    tile.gather(rows[0], rows[1], rows[2], i);
    tile.add_sources(context, context.frame.at(i, j), rows[3], i);
    // The last entries go first, since they overrun into the next cell's first.
    for (int first = (entries - 1) / Vector::width * Vector::width; first >= 0; first -= Vector::width) {
      std::array<Vector, Vector::width> square;
      for (int n = 0; n < Vector::width; ++n) square[n] = tile.entries[first + n];
      transpose(square);
      for (int lane = 0; lane < Vector::width; ++lane) square[lane].store(blocks + (i + lane) * entries + first);
    }
  }
}

template <class Sys>
void find_row(const KernelContext& context, int slots, int j, float* blocks) {
  const Frame& frame = context.frame;
  using Medium = typename Sys::Medium;
  decltype(&convective_row<Medium, Roe>) convective = nullptr, sharpened = nullptr;
  Fluxes::visit(context.flux, [&]<class F>(F /*flux*/) {
    if constexpr (Medium::compressible || !F::traits.gas_only) {
      convective = convective_row<Medium, F>;
      if constexpr (F::traits.upwind) sharpened = sharpened_row<Medium, F>;
    }
  });
  const auto faces = [&](int axis, int row, const Rows& rows) {
    if (context.sharpening > 0) sharpened(context, axis, frame.at(0, row), frame.ni + 1 - axis, rows);
    convective(context, axis, frame.at(0, row), frame.ni + 1 - axis, rows);
    if constexpr (Sys::viscous) add_viscous_row<Sys>(context, axis, frame.at(0, row), frame.ni + 1 - axis, rows);
  };
  std::array<Rows, 4> rows;  // the i faces, the j faces below and above, the source
  for (int n = 0; n < 4; ++n) rows[n] = context.scratch_from(n * Sys::face_derivatives);
  if (j % 2 == 1) std::swap(rows[1], rows[2]);
  if (j == 0) faces(1, 0, rows[1]);
  faces(0, j, rows[0]);
  faces(1, j + 1, rows[2]);
  if constexpr (Sys::turbulent) source_row<Sys>(context, j, rows[3]);
  assemble_row<Sys>(context, j, rows, slots, blocks);
}

}  // namespace

template <>
void compact_row<this_isa>(const KernelContext& context, int slots, int j, float* blocks) {
  with_system(context, [&]<class Sys>(Sys /*system*/) { find_row<Sys>(context, slots, j, blocks); });
}

}  // namespace steadfast::kernels
