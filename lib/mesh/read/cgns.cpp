#include <algorithm>
#include <cmath>

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/read/cgns_tree.hpp"
#include "mesh/read/readers.hpp"
#include "physics/boundary/conditions.hpp"

namespace steadfast {
namespace {

/// A structured zone with two or three indices.
struct Zone {
  CgnsNode node;
  int indices = 0;
  BlockSize size{1, 1, 1};
};

void refuse_overset(const CgnsNode& zone) {
  for (const CgnsNode& list : zone.children("ZoneGridConnectivity_t")) {
    const auto is_overset = [](const CgnsNode& node) { return node.text_of("GridConnectivityType_t") == "Overset"; };
    if (list.child("OversetHoles_t") || std::ranges::any_of(list.children("GridConnectivity_t"), is_overset))
      throw InputError("this is an overset grid; such grids cannot be solved");
  }
}

Zone zone_of(const CgnsNode& node) {
  if (node.text_of("ZoneType_t") == "Unstructured")
    throw InputError("this is an unstructured grid; only structured grids can be solved");
  refuse_overset(node);
  const std::vector<int> sizes = node.integers();
  if (sizes.size() != 6 && sizes.size() != 9) throw InputError("the zone has neither two nor three indices");
  Zone zone{node, static_cast<int>(sizes.size()) / 3};
  std::copy_n(sizes.begin(), zone.indices, zone.size.begin());
  if (std::ranges::min(zone.size) < 1 || 1.0 * zone.size[0] * zone.size[1] * zone.size[2] > max_file_nodes)
    throw InputError("the zone claims {} nodes; the limit is {}", wording_of(zone.size), max_file_nodes);
  return zone;
}

FileBlock coordinates_of(const Zone& zone) {
  const auto grid = zone.node.child("GridCoordinates_t", "GridCoordinates");
  FileBlock block{zone.size, {}};
  auto& [x, y, z] = block.coordinates;
  for (int c = 0; grid && c < 3; ++c) {
    const auto array = grid->child("DataArray_t", fmt::format("Coordinate{}", "XYZ"[c]));
    if (!array) continue;
    block.coordinates[c] = array->reals();
    if (block.coordinates[c].size() != nodes_in(zone.size))
      throw InputError("{} holds {} values, but the zone has {} nodes{}", array->name(), block.coordinates[c].size(),
                       wording_of(zone.size), grid->child("Rind_t") ? "; save it without rind planes" : "");
  }
  if (y.empty()) std::swap(y, z);
  if (x.empty() || y.empty()) throw InputError("the zone has no Cartesian coordinates");
  if (zone.size[2] > 1) z.resize(x.size());
  return block;
}

/// The box that the point range or the point list of a condition fills.
NodeBox box_of(const CgnsNode& node, const Zone& zone) {
  const auto range = node.child("IndexRange_t", "PointRange");
  const auto points = range ? range : node.child("IndexArray_t", "PointList");
  const std::vector<int> indices = points ? points->integers() : std::vector<int>{};
  if (indices.empty() || indices.size() % zone.indices != 0) throw InputError("'{}' has no range", node.name());
  NodeBox box;
  for (int n = 0; n < std::ssize(indices); ++n) {
    const int axis = n % zone.indices;
    if (indices[n] < 1 || indices[n] > zone.size[axis])
      throw InputError("'{}' reaches outside the zone, whose nodes are {}", node.name(), wording_of(zone.size));
    box.first[axis] = n < zone.indices ? indices[n] : std::min(box.first[axis], indices[n]);
    box.last[axis] = std::max(box.last[axis], indices[n]);
  }
  BlockSize extent{};
  for (int axis = 0; axis < 3; ++axis) extent[axis] = box.last[axis] - box.first[axis] + 1;
  if (!range && nodes_in(extent) > indices.size() / zone.indices)
    throw InputError("the points of '{}' do not form one range", node.name());
  return box;
}

/// Turns a box of cells along a side into the box of that side's nodes. A lone cell in a corner touches two sides, and
/// the condition's inward normal, if it has one, tells which is meant.
NodeBox nodes_beside_cells(NodeBox box, const CgnsNode& condition, const Zone& zone, int span) {
  const auto normal_node = condition.child("\"int[IndexDimension]\"", "InwardNormalIndex");
  std::vector<int> inward = normal_node ? normal_node->integers() : std::vector<int>{};
  inward.resize(3);
  const auto on_boundary = [&](int axis) {
    return box.first[axis] == box.last[axis] && (box.first[axis] == 1 || box.first[axis] >= zone.size[axis] - 1);
  };
  int normal = span;
  for (const int axis : axes_without(span))
    if (on_boundary(axis) && (normal == span || inward[axis] != 0)) normal = axis;
  for (int axis = 0; axis < 3; ++axis) box.last[axis] += axis == normal ? 0 : 1;
  if (normal != span && box.first[normal] > 1) box.first[normal] = box.last[normal] = zone.size[normal];
  return box;
}

/// Turns a box of faces into the box of their nodes.
NodeBox nodes_of_faces(NodeBox box, std::string_view location, const Zone& zone, int span) {
  const auto on_boundary = [&](int axis) {
    return box.first[axis] == box.last[axis] && (box.first[axis] == 1 || box.first[axis] == zone.size[axis]);
  };
  int normal = span;
  for (const int axis : axes_without(span))
    if (on_boundary(axis) && (normal == span || box.first[axis] > 1)) normal = axis;
  if (location.substr(1) == "FaceCenter" && location[0] >= 'I' && location[0] <= 'K') normal = location[0] - 'I';
  for (int axis = 0; axis < 3; ++axis) box.last[axis] += axis == normal ? 0 : 1;
  return box;
}

/// The type of a condition, or of its family; empty where the file leaves it open.
std::string type_of(const CgnsNode& condition, const CgnsNode& base) {
  const auto is_open = [](const std::string& type) {
    return type.empty() || type == "FamilySpecified" || type.ends_with("Null") || type.ends_with("UserDefined");
  };
  std::string type = condition.text();
  const std::string path = condition.text_of("FamilyName_t");
  if (is_open(type) && !path.empty())
    if (const auto family = base.child("Family_t", path.substr(path.rfind('/') + 1)))
      type = family->text_of("FamilyBC_t");
  return is_open(type) ? "" : type;
}

/// The condition that a type stands for; nothing if we have none like it.
std::optional<Condition> condition_in_cgns(std::string_view type) {
  for (const Condition condition : Condition::all())
    if (is_among(type, condition->cgns_names)) return condition;
  return std::nullopt;
}

/// What our writer has recorded beside the type, unless the type has been changed since.
std::optional<StoredValues> own_values_of(const CgnsNode& node, std::optional<Condition> condition) {
  const auto wording = node.child("Descriptor_t", "SteadfastCondition");
  const auto fluid = node.child("Descriptor_t", "SteadfastFluid");
  if (!wording || !fluid || !condition) return std::nullopt;
  const StoredValues values{wording->text(), fluid->text() == "compressible"};
  return split(values.wording, ' ').front() == (*condition)->name ? std::optional(values) : std::nullopt;
}

void read_conditions(const Zone& zone, const CgnsNode& base, Block& block) {
  for (const CgnsNode& list : zone.node.children("ZoneBC_t"))
    for (const CgnsNode& node : list.children("BC_t")) {
      StoredCondition stored{Side::imin, 0, 0, type_of(node, base), {}};
      if (stored.name.empty()) continue;
      stored.condition = condition_in_cgns(stored.name);
      stored.values = own_values_of(node, stored.condition);
      NodeBox box = box_of(node, zone);
      if (const std::string location = node.text_of("GridLocation_t"); location == "CellCenter")
        box = nodes_beside_cells(box, node, zone, block.span);
      else if (!location.empty() && location != "Vertex")
        box = nodes_of_faces(box, location, zone, block.span);
      store_condition(block, block.span, box, stored);
    }
  for (const CgnsNode& list : zone.node.children("ZoneGridConnectivity_t"))
    for (const CgnsNode& node : list.children("GridConnectivity1to1_t"))
      store_condition(block, block.span, box_of(node, zone),
                      {Side::imin, 0, 0, node.name(), Conditions::choose<Connection>()});
}

Block read_zone(const CgnsNode& node, const CgnsNode& base) {
  const Zone zone = zone_of(node);
  Block block = flatten(coordinates_of(zone));
  block.zone = node.name();
  if (const auto axis = base.child("Axisymmetry_t")) {
    const auto second_of = [&](const char* name) {
      const auto array = axis->child("DataArray_t", name);
      const std::vector<double> vector = array ? array->reals() : std::vector<double>();
      return vector.size() > 1 ? vector[1] : 0;
    };
    if (second_of("AxisymmetryReferencePoint") != 0 || second_of("AxisymmetryAxisVector") != 0)
      throw InputError("the grid is axisymmetric about another line than the x axis");
    block.is_revolved = true;
  }
  read_conditions(zone, base, block);
  return block;
}

}  // namespace

std::vector<Block> read_cgns(const std::filesystem::path& file, const SizeCheck& admit) {
  const CgnsFile tree(file);
  for (const CgnsNode& base : tree.root().children("CGNSBase_t")) {
    std::vector<CgnsNode> zones = base.children("Zone_t");
    if (zones.empty()) continue;
    require_few_enough_blocks(std::ssize(zones));
    std::ranges::sort(zones, {}, &CgnsNode::name);
    const auto of_each_zone = [&](const auto& read) {
      std::vector<decltype(read(base))> results;
      results.reserve(zones.size());
      for (const CgnsNode& zone : zones)
        results.push_back(at_place(fmt::format("zone '{}'", zone.name()), [&] { return read(zone); }));
      return results;
    };
    GridSize size{plane_nodes_of(of_each_zone([](const CgnsNode& zone) { return zone_of(zone).size; }))};
    size.bytes_to_make = 6 * sizeof(double) * size.count();  // two planes of three coordinates
    admit(size);
    require_within_limit(std::llround(size.count()));
    return of_each_zone([&](const CgnsNode& zone) { return read_zone(zone, base); });
  }
  throw InputError("the file holds no CGNS zone");
}

}  // namespace steadfast
