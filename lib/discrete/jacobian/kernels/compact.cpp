#include <algorithm>
#include <utility>

#include "discrete/residual/kernels.hpp"
#include "physics/flux/central.hpp"
#include "physics/flux/roe.hpp"
#include "physics/flux/van_leer.hpp"

// The compact Jacobian only preconditions, so single precision serves, and doubles the faces in a vector.
namespace steadfast::kernels {
namespace {

using Vector = Simd<float, register_bytes / 4>;
using Rows = Planes<float>;

/// The row that holds the derivative of a face's term with respect to an unknown of its left (0) or right (1) cell.
constexpr int row_of(int term, int cell, int unknown) { return (term * 2 + cell) * 5 + unknown; }
constexpr int face_rows = row_of(6, 0, 0);

template <class Flux>
struct TwoPoint {
  template <class Medium, class D>
  static auto flux(const KernelContext& context, int /*step*/, int /*k*/, const State<D>& left, const State<D>& right,
                   const Normal<D>& n) {
    return Flux::flux(Medium{}, left, right, n, context.constants);
  }
};

/// Second differences stand in for the fourth, which are four times as strong on the shortest wave.
template <>
struct TwoPoint<Central> {
  template <class Medium, class D>
  static auto flux(const KernelContext& context, int step, int k, const State<D>& left, const State<D>& right,
                   const Normal<D>& n) {
    const auto state = [&](int offset) { return state_at<Medium, Vector>(context.fields, k + offset * step); };
    const Vector second =
        Central::second_difference<Medium, Vector>({state(-2), state(-1), state(0), state(1)}, context.constants);
    return Central::two_point_flux<Medium>(left, right, n, 2.0 * second + 4 * context.constants.fourth_difference);
  }
};

template <class Medium, class Flux>
[[gnu::flatten]] void convective_row(const KernelContext context, int axis, int first, int count, const Rows rows) {
  using Sys = System<Medium, false, false>;
  using D = Dual<Vector, 2 * Sys::flow>;
  const int step = context.frame.step(axis);
  for (int i = 0; i < count; i += Vector::width) {
    const int k = first + i;
    const auto flux = TwoPoint<Flux>::template flux<Medium>(
        context, step, k, seeded_cell<Sys, D>(context.fields, k - step, 0).w,
        seeded_cell<Sys, D>(context.fields, k, Sys::flow).w, normal_at<D>(context.metrics, axis, k));
    const auto area = context.metrics.get<Vector>(open_area_planes + axis, k);
#pragma GCC unroll 32
    for (int n = 0; n < 2 * Sys::flow * Sys::flow; ++n) {
      const int term = n / (2 * Sys::flow);
      const int d = n % (2 * Sys::flow);
      rows.set(row_of(term, d / Sys::flow, d % Sys::flow), i, select(area > 0.0, area * flux[term].slope[d], 0.0));
    }
  }
}

template <class Sys>
[[gnu::flatten]] void add_viscous_row(const KernelContext context, int axis, int first, int count, const Rows rows) {
  constexpr int unknowns = Sys::unknowns;
  using D = Dual<Vector, 2 * unknowns>;
  for (int i = 0; i < count; i += Vector::width) {
    const int k = first + i;
    const auto terms = two_point_viscous_terms<Sys>(
        seeded_cell<Sys, D>(context.fields, k - context.frame.step(axis), 0),
        seeded_cell<Sys, D>(context.fields, k, unknowns), context.metrics, axis, k, context.constants);
    const auto area = context.metrics.get<Vector>(open_area_planes + axis, k);
#pragma GCC unroll 64
    for (int n = 0; n < 2 * unknowns * Sys::face_terms; ++n) {
      const int term = n / (2 * unknowns);
      const int d = n % (2 * unknowns);
      const int row = row_of(term, d / unknowns, d % unknowns);
      const Vector convective = term < Sys::flow && d % unknowns < Sys::flow ? rows.get<Vector>(row, i) : 0.0;
      rows.set(row, i, convective + select(area > 0.0, area * terms[term].slope[d], 0.0));
    }
  }
}

template <class Medium>
auto convective_row_of(KernelFlux flux) {
  if (flux == KernelFlux::central) return convective_row<Medium, Central>;
  if constexpr (Medium::compressible) {
    if (flux == KernelFlux::van_leer) return convective_row<Medium, VanLeer>;
  }
  return convective_row<Medium, Roe>;
}

/// The derivatives of the turbulence source of row j: with respect to the cell's own unknown, and to its vorticity.
/// Net production is left out, since it would weaken the diagonal. Their range needs double precision.
template <class Sys>
[[gnu::flatten]] void source_row(const KernelContext context, int j, const Rows rows) {
  using Wide = Simd<double, register_bytes / 8>;
  using D = Dual<Wide, 2>;
  for (int i = 0; i < context.frame.ni; i += Wide::width) {
    const int k = context.frame.at(i, j);
    const Cell<Wide> cell = cell_at<Sys, Wide>(context.fields, k);
    const D source = turbulence_source<typename Sys::Medium>(
        Cell<D>{cell.w.as<D>(), cell.temperature, D::variable(cell.nu, 0)},
        D::variable(vorticity_at<Wide>(context.fields, context.metrics, context.frame, k), 1), context.metrics, k,
        context.constants);
    rows.set(0, i, smaller(source.slope[0], Wide(0.0)));
    rows.set(1, i, source.slope[1]);
  }
}

template <int First, int... Lane>
Vector interleaved(const Vector& a, const Vector& b, std::integer_sequence<int, Lane...> /*lanes*/) {
  return Vector(__builtin_shufflevector(a.raw, b.raw, (First + Lane / 2 + Lane % 2 * Vector::width)...));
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
        const int as_right = e < Sys::flow ? e : e + 1;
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

  void add_source(const KernelContext& context, int k, const Vector& by_own, const Vector& by_vorticity) {
    (*this)(self_slot, Sys::flow, Sys::flow) = (*this)(self_slot, Sys::flow, Sys::flow) - by_own;
    for (int slot = low_i_slot; slot < compact_slots; ++slot) {
      const int axis = (slot - low_i_slot) / 2;
      const int sign = (slot - low_i_slot) % 2 == 0 ? -1 : 1;
      using D = Dual<Vector, n>;
      const State<D> w = seeded_cell<Sys, D>(context.fields, k + sign * context.frame.step(axis), 0).w;
      const D vorticity = w.v * context.metrics.get<Vector>(gradient_x_planes + axis, k) -
                          w.u * context.metrics.get<Vector>(gradient_y_planes + axis, k);
      for (int unknown = 0; unknown < Sys::flow; ++unknown) {
        Vector& entry = (*this)(slot, Sys::flow, unknown);
        entry = entry - by_vorticity * (vorticity.slope[unknown] * sign);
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
    if constexpr (Sys::turbulent) {
      tile.add_source(context, context.frame.at(i, j), rows[3].get<Vector>(0, i), rows[3].get<Vector>(1, i));
    }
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
  const auto convective = convective_row_of<typename Sys::Medium>(context.flux);
  const auto faces = [&](int axis, int row, const Rows& rows) {
    convective(context, axis, frame.at(0, row), frame.ni + 1 - axis, rows);
    if constexpr (Sys::viscous) add_viscous_row<Sys>(context, axis, frame.at(0, row), frame.ni + 1 - axis, rows);
  };
  std::array<Rows, 4> rows;  // the i faces, the j faces below and above, the source
  for (int n = 0; n < 4; ++n) {
    rows[n] = {reinterpret_cast<float*>(context.scratch) + n * face_rows * context.scratch_pitch(),
               context.scratch_pitch()};
  }
  if (j % 2 == 1) std::swap(rows[1].data, rows[2].data);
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
