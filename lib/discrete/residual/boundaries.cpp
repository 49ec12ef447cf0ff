#include "discrete/residual/boundaries.hpp"

#include <algorithm>
#include <map>

#include "core/collective.hpp"
#include "discrete/layout/halo.hpp"

namespace steadfast {
namespace {

using Tangent = Dual<double, 1>;

/// Arc length at each node of a segment.
std::vector<double> arc_lengths(const Grid& grid, const Segment& segment) {
  std::vector<double> arc{0};
  for (int k = segment.begin; k < segment.end; ++k) {
    arc.push_back(arc.back() + length(node_on(grid, segment.side, k + 1) - node_on(grid, segment.side, k)));
  }
  return arc;
}

/// The axis along which a ghost lies beyond its face. Beyond a corner of the grid one side is a connection, which
/// makes the ghost's neighbour towards the other side a cell.
int axis_of_ghost(const Atlas& atlas, Index position, int inward_i) {
  const Extent cells = atlas.domain().grid.cells();
  if (position[0] >= 0 && position[0] < cells.ni) return 1;
  if (position[1] >= 0 && position[1] < cells.nj) return 0;
  return atlas.locate({position[0] + inward_i, position[1]}).kind == Place::Kind::cell ? 0 : 1;
}

/// To the face, from two cells. Density and pressure take a form that agrees to second order and stays positive.
template <class Medium, class T>
State<T> extrapolated(const State<T>& first, const State<T>& second) {
  const auto linear = [](const T& a, const T& b) { return 1.5 * a - 0.5 * b; };
  const auto positive = [](const T& a, const T& b) { return 2.0 * a * a / (a + b); };
  if constexpr (Medium::compressible) {
    return {positive(first.rho, second.rho), linear(first.u, second.u), linear(first.v, second.v),
            positive(first.p, second.p)};
  } else {
    return {first.rho, linear(first.u, second.u), linear(first.v, second.v), linear(first.p, second.p)};
  }
}

double wanted(double x) { return x; }
double wanted(const Tangent& x) { return x.slope[0]; }

double summed(MPI_Comm comm, double x, Derivative /*derivative*/) { return reduced(comm, x, MPI_SUM); }
Tangent summed(MPI_Comm comm, const Tangent& x, Derivative derivative) {
  std::array parts{x.value, derivative == Derivative::exact ? x.slope[0] : 0};
  reduce(comm, parts, MPI_SUM);
  Tangent sum(parts[0]);
  sum.slope[0] = parts[1];
  return sum;
}

}  // namespace

Boundaries::Boundaries(MPI_Comm comm, const Atlas& atlas, const Box& box, const Frame& frame) : comm_(comm) {
  const Grid& grid = atlas.domain().grid;
  const Index extent{box.ni, box.nj};
  std::map<const Segment*, std::vector<double>> arcs;
  for (const Index local : ring_of(box)) {
    const Index position{box.i0 + local[0], box.j0 + local[1]};
    const Place place = atlas.locate(position);
    const auto outside = [&](int axis) { return local[axis] < 0 || local[axis] >= extent[axis]; };
    const auto inward = [&](int axis) { return local[axis] < 0 ? frame.step(axis) : -frame.step(axis); };
    const int k = frame.at(local[0], local[1]);
    if (place.kind == Place::Kind::corner) {
      Corner corner{k, {inward(0), inward(1)}};
      if (const Segment* mirror = atlas.mirror_at_corner(position)) {
        corner.mirror_axis = axis_of(mirror->side);
        const int along = 1 - corner.mirror_axis;
        const Point normal = atlas.boundary_face(mirror->side, position[along] + (local[along] < 0 ? 1 : -1)).normal;
        corner.normal = {normal.x, normal.y};
      }
      corners_.push_back(corner);
    }
    if (place.kind != Place::Kind::ghost || place.depth > 0) continue;

    const Segment& segment = *place.segment;
    const bool is_own = outside(0) != outside(1);
    const int axis = axis_of_ghost(atlas, position, local[0] < 0 ? 1 : -1);
    const auto [arc, is_new] = arcs.try_emplace(&segment);
    if (is_new) arc->second = arc_lengths(grid, segment);
    BoundaryFace face;
    face.segment = segment;
    face.along = place.face;
    face.geometry = atlas.boundary_face(segment.side, place.face);
    const Point edge = node_on(grid, segment.side, place.face + 1) - node_on(grid, segment.side, place.face);
    face.tangent = (1 / length(edge)) * edge;
    for (int end = 0; end < 2; ++end)
      face.stretch[end] = arc->second[place.face - segment.begin + end] / arc->second.back();
    face.inward = inward(axis);
    face.cell = k + face.inward;
    if (is_own) face.owned = std::clamp(local[1], 0, box.nj - 1) * box.ni + std::clamp(local[0], 0, box.ni - 1);
    faces_.push_back(face);
  }
  std::stable_partition(faces_.begin(), faces_.end(), [](const BoundaryFace& face) { return face.is_wall(); });
  faces_by_row_.resize(box.nj);
  for (int n = 0; n < static_cast<int>(faces_.size()); ++n) {
    if (faces_[n].owned >= 0) faces_by_row_[faces_[n].owned / box.ni].push_back(n);
  }
  fluxes_.resize(faces_.size());
  pressures_.resize(faces_.size());
}

void Boundaries::set_flow(const Case& setup) {
  stream_.emplace(setup);
  if (setup.scheme.point_vortex) vortex_ = Point{setup.reference.x, setup.reference.y};
  for (BoundaryFace& face : faces_) settle(face, setup, *stream_);
}

template <class Sys, class T>
void Boundaries::fill(const KernelContext& context, Derivative derivative) {
  using Medium = typename Sys::Medium;
  const Fields& fields = context.fields;
  const Stream& stream = *stream_;
  const bool first_order = context.reconstruction == KernelReconstruction::first_order;
  T circulation(0.0);

  const auto apply = [&](std::size_t n) {
    const BoundaryFace& face = faces_[n];
    const Cell<T> first = cell_at<Sys, T>(fields, face.cell);
    const Cell<T> second = cell_at<Sys, T>(fields, face.cell + face.inward);
    const State<T> inside = first_order ? first.w : extrapolated<Medium>(first.w, second.w);
    const Point offset = face.geometry.centre - vortex_.value_or(Point{});
    const State<T> outside = face.closure == Closure::vortex
                                 ? vortex_state<Medium>(face.outside, circulation, {offset.x, offset.y})
                                 : face.outside.as<T>();
    const Cell<T> state = face_state<Sys>(face, first, inside, outside, stream);
    pressures_[n] = value_of(state.w.p);
    if (face.closure == Closure::mirror) {
      set_cell<Sys>(fields, face.cell - face.inward, mirrored(first, face.normal()));
      if (face.owned >= 0) set_cell<Sys>(fields, face.cell - 2 * face.inward, mirrored(second, face.normal()));
    } else {
      set_cell<Sys>(fields, face.cell - face.inward, continued(state, state, first));
      const auto flux = Medium::flux(state.w, face.normal());
      for (int e = 0; e < Sys::flow; ++e) fluxes_[n][e] = wanted(flux[e]) * face.geometry.area;
    }
    return state.w.p;
  };

  std::size_t n = 0;
  T lift(0.0);
  for (; n < faces_.size() && faces_[n].is_wall(); ++n) {
    const BoundaryFace& face = faces_[n];
    const double span =
        face.owned < 0 ? 0 : face.geometry.area * cross({stream.direction.x, stream.direction.y}, face.geometry.normal);
    lift = lift + (apply(n) - stream.state.p) * span;
  }
  if (vortex_) circulation = summed(comm_, lift, derivative) / stream.constants.speed;
  for (; n < faces_.size(); ++n) apply(n);

  for (const Corner& corner : corners_) {
    const auto at = [&](int offset) { return cell_at<Sys, T>(fields, corner.position + offset); };
    set_cell<Sys>(fields, corner.position,
                  corner.mirror_axis >= 0
                      ? mirrored(at(corner.inward[corner.mirror_axis]), corner.normal)
                      : continued(at(corner.inward[0]), at(corner.inward[1]), at(corner.inward[0] + corner.inward[1])));
  }
}

void Boundaries::fill_ghosts(const KernelContext& context, Derivative derivative) {
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    if (derivative == Derivative::none) return fill<Sys, double>(context, derivative);
    fill<Sys, Tangent>(context, derivative);
  });
}

void Boundaries::add_fluxes(const KernelContext& context, double* residual) const {
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    for (std::size_t n = 0; n < faces_.size(); ++n) {
      const BoundaryFace& face = faces_[n];
      if (face.owned < 0 || face.closure == Closure::mirror) continue;
      const double weight = context.metrics[weight_plane][face.cell];
      for (int e = 0; e < Sys::flow; ++e) residual[face.owned * Sys::unknowns + e] += weight * fluxes_[n][e];
    }
  });
}

void Boundaries::add_compact_row(const KernelContext& context, int slots, int j, float* blocks) const {
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    constexpr int n = Sys::unknowns;
    using D = Dual<double, n>;
    for (const int number : faces_by_row_[j]) {
      const BoundaryFace& face = faces_[number];
      const Cell<D> first = seeded_cell<Sys, D>(context.fields, face.cell, 0);
      const Cell<D> state = face_state<Sys>(face, first, first.w, face.outside.as<D>(), *stream_);
      const auto convective = Sys::Medium::flux(state.w, face.normal());
      std::array<D, n> outflow;
      for (int e = 0; e < n; ++e) outflow[e] = e < Sys::flow ? convective[e] : D(0.0);
      if constexpr (Sys::viscous) {
        const Cell<D> ghost =
            face.closure == Closure::mirror ? mirrored(first, face.normal()) : continued(state, state, first);
        const bool is_left = face.inward < 0;
        const auto terms =
            two_point_viscous_terms<Sys>(is_left ? first : ghost, is_left ? ghost : first, context.metrics, face.axis(),
                                         face.plane_index(), context.constants);
        for (int e = 0; e < n; ++e) outflow[e] = outflow[e] + (is_left ? terms[e] : -terms[e < Sys::flow ? e : e + 1]);
      }
      float* cell = blocks + face.owned % context.frame.ni * slots * n * n;
      for (int entry = 0; entry < n * n; ++entry) {
        const auto slope = static_cast<float>(outflow[entry % n].slope[entry / n] * face.geometry.area);
        cell[self_slot * n * n + entry] += slope;
        if (slots > self_i_slot && face.axis() == 0) cell[self_i_slot * n * n + entry] += slope;
      }
    }
  });
}

}  // namespace steadfast
