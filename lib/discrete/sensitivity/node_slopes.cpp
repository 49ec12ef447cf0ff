#include "core/collective.hpp"
#include "core/tape.hpp"
#include "discrete/layout/metrics.hpp"
#include "discrete/sensitivity/lagrangian.hpp"

namespace steadfast {
namespace {

/// Adds each metric, times the slope by it, to the tape's sum. The tape stays as short as it was at the start.
struct WeighingSink {
  Tape& tape;
  MetricView slopes;
  std::size_t kept = tape.size();

  void put(int plane, int k, const Taped& metric) const { tape.add(slopes[plane][k], metric); }
  void next() const { tape.rewind(kept); }
};

/// The areas of an outlet and of its throat decide what speed is expected in a duct, which scales some of the scheme.
void add_outlets(Lagrangian& lagrangian, const Atlas& atlas, Tape& tape) {
  const Layout& layout = lagrangian.geometry().layout;
  const FlowDefinition flow = lagrangian.residual().equations().definition();
  std::vector<Segment> segments = layout.segments;
  for (Segment& outlet : segments) {
    if (!outlet.condition->is_outlet) continue;
    const int own_line = index_on(atlas.domain().blocks[outlet.block], outlet.side, 0)[axis_of(outlet.side)];
    const auto node_at = [&](int i, int j) { return atlas.node<Taped>(outlet.block, i, j); };
    for (const auto& measure : {std::pair{&outlet.area, own_line}, {&outlet.throat, outlet.throat_line}}) {
      const double area = *measure.first;
      const double change = lagrangian.change([&](double sign) {
        *measure.first = area * (1 + sign * metric_step);
        lagrangian.residual().set_flow(flow, segments);
      });
      if (rank_of(layout.comm) == 0)
        tape.add(change / (metric_step * area), atlas.domain().area_on_line(outlet, measure.second, node_at));
    }
  }
}

/// The point vortex keeps its place on the body's chord. A far field depends only on where its faces lie from there.
void add_vortex(Lagrangian& lagrangian, const std::vector<FaceShape<double>>& by_faces, const Atlas& atlas,
                Tape& tape) {
  const FlowDefinition& flow = lagrangian.residual().equations().definition();
  const std::optional<Point> vortex = flow.reference.lifting_body;
  if (!vortex || !lagrangian.residual().equations().stream().vortex) return;
  Point slope;
  for (std::size_t n = 0; n < by_faces.size(); ++n) {
    if (lagrangian.geometry().boundary.faces[n].segment.condition->is_far_field)
      slope = slope - by_faces[n].geometry.centre;
  }
  const Chord chord = span_of_walls(atlas.domain(), flow.flow.alpha);
  const ChordOf<Taped> moving = moving_chord<Taped>(atlas, flow.flow.alpha);
  const PointOf<Taped> along = moving.tail - moving.nose;
  const double offset = cross(chord.tail - chord.nose, *vortex - chord.nose) / square(chord.length());
  const PointOf<Taped> place =
      moving.nose + Taped(chord.fraction_at(*vortex)) * along + Taped(offset) * PointOf<Taped>{-along.y, along.x};
  tape.add(slope.x, place.x);
  tape.add(slope.y, place.y);
}

}  // namespace

std::vector<Grid> slopes_by_nodes(Lagrangian& lagrangian, const Domain& domain) {
  static const PetscLogEvent event = LoggedEvent::named("NodeSlopes");
  const LoggedEvent logged(event);
  const Geometry& geometry = lagrangian.geometry();
  const FlowDefinition flow = lagrangian.residual().equations().definition();
  const Atlas atlas(domain);
  std::size_t nodes = 0;
  for (const Grid& grid : domain.blocks) nodes += grid.nodes.size();
  Tape tape(2 * nodes);

  add_outlets(lagrangian, atlas, tape);
  lagrangian.localise_couplings();
  std::vector<FaceShape<double>> by_faces = slopes_by_faces(lagrangian);
  add_vortex(lagrangian, by_faces, atlas, tape);
  std::vector<FaceShape<Taped>> shapes = geometry.boundary.shapes<Taped>(atlas);
  for (std::size_t face = 0; face < shapes.size(); ++face) {
    const auto slopes = by_faces[face].numbers();
    for (std::size_t k = 0; k < slopes.size(); ++k) tape.add(*slopes[k], *shapes[face].numbers()[k]);
  }

  const std::vector<double> by_metrics = slopes_by_metrics(lagrangian);
  MetricBuilder<Taped, WeighingSink> builder(atlas, geometry, flow);
  WeighingSink sink{tape, {by_metrics.data(), geometry.layout.plane_size}};
  builder.measure(sink);

  const std::span<double> gradient = tape.gradient();
  reduce(geometry.layout.comm, gradient, MPI_SUM);
  std::vector<Grid> slopes = domain.blocks;
  const double* next = gradient.data();
  for (Grid& grid : slopes) {
    for (Point& slope : grid.nodes) slope = {*next++, *next++};
  }
  return slopes;
}

}  // namespace steadfast
