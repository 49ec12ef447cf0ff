#include "mesh/generate/generate.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "core/error.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {
namespace {

struct Shape {
  std::string_view name;
  GeneratedGrid (*generate)(const GridRequest&);
  Extent default_size;
  Extent least_size;
  std::vector<std::string_view> parameters;  ///< besides size and wall-spacing, which all shapes take
};

const std::vector<Shape> shapes{
    {"blunt-body", blunt_body_grid, {97, 65}, {5, 3}, {}},
    {"bump", bump_grid, {85, 41}, {5, 3}, {"length", "height", "thickness"}},
    {"cascade", cascade_grid, {65, 49}, {5, 3}, {"section", "pitch", "stagger", "length", "trailing-edge"}},
    {"cavity", cavity_grid, {65, 65}, {3, 3}, {"length", "height"}},
    {"channel", channel_grid, {61, 61}, {3, 3}, {"length", "aspect-ratio"}},
    {"cone", cone_grid, {129, 97}, {5, 3}, {"length", "height", "angle"}},
    {"cylinder", cylinder_grid, {129, 97}, {5, 3}, {"farfield"}},
    {"half-airfoil", half_airfoil_grid, {81, 45}, {5, 3}, {"section", "length", "height", "trailing-edge"}},
    {"nozzle", nozzle_grid, {129, 33}, {5, 3}, {"length", "area-ratio"}},
    {"plate", plate_grid, {137, 97}, {3, 3}, {"length", "height"}},
    {"shock-reflection", shock_reflection_grid, {61, 113}, {3, 3}, {"length", "angle"}},
    {"sphere", sphere_grid, {97, 97}, {5, 3}, {"farfield"}},
    {"stagnation", stagnation_grid, {65, 33}, {3, 3}, {"length", "height"}},
    {"step", step_grid, {161, 113}, {9, 9}, {"length", "height"}},
    {"wedge", wedge_grid, {97, 65}, {3, 3}, {"length", "height", "angle"}},
};

Shape shape_of(const MeshSettings& mesh, const FlowSettings& flow) {
  if (!mesh.airfoil.empty()) {
    const Extent size = flow.transition == Transition::free ? Extent{385, 65}
                        : flow.model->turbulent()           ? Extent{385, flow.model->is_singular_at_walls ? 97 : 81}
                        : flow.model->viscous               ? Extent{225, 129}
                                                            : Extent{257, 81};
    return {"airfoil", airfoil_grid, size, {17, 5}, {"topology", "farfield", "trailing-edge", "flap", "flap-angle"}};
  }
  if (mesh.shape.empty()) throw InputError("the case has no grid: give mesh.file, mesh.airfoil or mesh.shape");
  const auto found = std::ranges::find(shapes, mesh.shape, &Shape::name);
  if (found != shapes.end()) return *found;
  throw InputError("mesh.shape: there is no shape '{}'; the shapes are {}", mesh.shape, fmt::join(shape_names(), ", "));
}

void refuse_unused_parameters(const MeshSettings& mesh, const Shape& shape) {
  const std::initializer_list<std::pair<std::string_view, bool>> given{
      {"length", mesh.length.has_value()},         {"height", mesh.height.has_value()},
      {"thickness", mesh.thickness.has_value()},   {"angle", mesh.angle.has_value()},
      {"farfield", mesh.farfield.has_value()},     {"aspect-ratio", mesh.aspect_ratio.has_value()},
      {"pitch", mesh.pitch.has_value()},           {"stagger", mesh.stagger.has_value()},
      {"topology", mesh.topology.has_value()},     {"section", !mesh.section.empty()},
      {"area-ratio", mesh.area_ratio.has_value()}, {"flap", mesh.flap.has_value()},
      {"flap-angle", mesh.flap_angle.has_value()}, {"trailing-edge", mesh.trailing_edge != TrailingEdge::automatic}};
  for (const auto& [key, is_given] : given) {
    if (is_given && std::ranges::count(shape.parameters, key) == 0) {
      throw InputError("mesh.{} does not apply to the {} grid, which takes size, wall-spacing{}{}", key, shape.name,
                       shape.parameters.empty() ? "" : ", ", fmt::join(shape.parameters, ", "));
    }
  }
}

}  // namespace

std::vector<std::string> shape_names() {
  std::vector<std::string> names;
  names.reserve(shapes.size());
  for (const Shape& shape : shapes) names.emplace_back(shape.name);
  return names;
}

GeneratedGrid generate_grid(const MeshSettings& mesh, const FlowSettings& flow, const SizeCheck& admit) {
  const Shape shape = shape_of(mesh, flow);
  refuse_unused_parameters(mesh, shape);
  const Extent size = mesh.size.value_or(shape.default_size);
  if (size.ni < shape.least_size.ni || size.nj < shape.least_size.nj) {
    throw InputError("mesh.size: {}x{} is too small; the {} grid needs at least {}x{} nodes", size.ni, size.nj,
                     shape.name, shape.least_size.ni, shape.least_size.nj);
  }
  constexpr double marched_bytes = 2600;  // of the fronts that grow from each node of an airfoil
  const double node_bytes = sizeof(Point) * static_cast<double>(size.nj);
  at_place("mesh.size", [&] { admit({size, size.ni * (node_bytes + (mesh.airfoil.empty() ? 0 : marched_bytes))}); });
  if (std::int64_t{size.ni} * size.nj > max_file_nodes) {
    throw InputError("mesh.size: {}x{} exceeds the limit of {} nodes", size.ni, size.nj, max_file_nodes);
  }
  return shape.generate({mesh, flow, {size.ni - 1, size.nj - 1}});
}

}  // namespace steadfast
