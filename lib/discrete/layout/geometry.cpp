#include "discrete/layout/geometry.hpp"

#include "discrete/layout/metrics.hpp"

namespace steadfast {
namespace {

struct PlaneWriter {
  Planes<double> planes;

  void put(int plane, int k, double value) const { planes[plane][k] = value; }
  void next() const {}
};

Grid corners_of(const Domain& domain, const Patch& patch) {
  Grid nodes(patch.box.ni + 1, patch.box.nj + 1);
  for (int j = 0; j < nodes.nj; ++j) {
    for (int i = 0; i < nodes.ni; ++i) nodes(i, j) = domain.blocks[patch.block](patch.box.i0 + i, patch.box.j0 + j);
  }
  return nodes;
}

}  // namespace

Geometry::Geometry(const Atlas& atlas, const Layout& cells, const FlowDefinition& definition)
    : is_axisymmetric(atlas.domain().is_axisymmetric), layout(cells), boundary(atlas, layout) {
  const Model model = definition.flow.solved_model();
  const std::size_t count = model->reads_face_surroundings || model->predicts_transition ? all_metric_planes
                            : is_axisymmetric                                            ? axisymmetric_metric_planes
                            : model->turbulent()                                         ? turbulent_metric_planes
                            : model->viscous                                             ? laminar_metric_planes
                                                                                         : inviscid_metric_planes;
  planes.resize(count * layout.plane_size);
  PlaneWriter writer{{planes.data(), layout.plane_size}};
  for (const auto& [axis, position] : layout.rim.irregular_faces) writer.put(irregular_planes + axis, position, 1);
  MetricBuilder<double, PlaneWriter>(atlas, *this, definition).measure(writer);
  for (const Patch& patch : layout.patches) nodes.push_back(corners_of(atlas.domain(), patch));
}

std::vector<double> Geometry::of_cells(MetricPlane plane) const {
  std::vector<double> values(layout.owned_cells);
  layout.for_each_cell([&](int cell, int k) { values[cell] = metrics()[plane][k]; });
  return values;
}

std::vector<double> Geometry::perimeters() const {
  std::vector<double> values = of_cells(inverse_perimeter_plane);
  for (double& value : values) value = 1 / value;
  return values;
}

}  // namespace steadfast
