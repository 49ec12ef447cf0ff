#include "output/solution_file.hpp"

#include <fmt/format.h>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "output/file.hpp"
#include "output/hdf5_file.hpp"

namespace steadfast {
namespace {

using hdf5::Handle;

/// The nodes that this rank writes: those at the low corners of its cells, and the grid's last.
Box own_nodes(const FlowField& field) {
  Box box = field.box;
  if (box.i0 + box.ni == field.cells.ni) ++box.ni;
  if (box.j0 + box.nj == field.cells.nj) ++box.nj;
  return box;
}

std::vector<double> coordinates(const Grid& nodes, Box box, std::initializer_list<double Point::*> axes) {
  std::vector<double> values;
  values.reserve(box.size() * axes.size());
  for (int j = 0; j < box.nj; ++j) {
    for (int i = 0; i < box.ni; ++i) {
      for (const auto axis : axes) values.push_back(nodes(i, j).*axis);
    }
  }
  return values;
}

std::size_t size_bound(const FlowField& field) {
  constexpr std::size_t headers = 32768;
  return headers + sizeof(double) * (field.cells.ni + 1) * (field.cells.nj + 1) *
                       (field.variables.size() + field.rates.size() + 4);
}

void write_settings(hid_t group, const Case& setup) {
  constexpr std::string_view section = "flow.";
  for (const auto& [key, value] : option_values(setup)) {
    if (key.starts_with(section)) hdf5::write_attribute(group, key.substr(section.size()), value);
  }
}

void write_content(MPI_Comm comm, const std::filesystem::path& path, hid_t file, const FlowField& field,
                   const Case& setup) {
  hdf5::write_attribute(file, "format", solution_format);
  hdf5::write_attribute(file, "program", std::string("steadfast " STEADFAST_VERSION));
  const Handle mesh = hdf5::create_group(file, "mesh");
  const Handle flow = hdf5::create_group(file, "flow");
  write_settings(flow, setup);

  const Extent nodes{field.cells.ni + 1, field.cells.nj + 1};
  const Handle x = hdf5::create_array(mesh, "x", nodes);
  const Handle y = hdf5::create_array(mesh, "y", nodes);
  // The nodes again, in pairs: the one form that both of ParaView's XDMF readers take.
  const Handle xy = hdf5::create_array(mesh, "xy", {2 * nodes.ni, nodes.nj});
  std::vector<std::pair<Handle, const std::vector<double>*>> arrays;
  const auto create = [&](hid_t group, const FlowField::Arrays& named) {
    for (const auto& [name, values] : named) arrays.emplace_back(hdf5::create_array(group, name, field.cells), &values);
  };
  create(flow, field.variables);
  if (!field.rates.empty()) {
    const Handle rates = hdf5::create_group(file, "rates");
    hdf5::write_attribute(rates, "step", field.last_step);
    create(rates, field.rates);
  }

  // MPI-IO does not report every failed write, so the space is taken before any data goes out.
  hsize_t bytes = 0;
  hdf5::checked(H5Fget_filesize(file, &bytes));
  on_root(comm, [&] { File(path, 0).reserve(bytes); });

  const bool parallel = size_of(comm) > 1;
  const Box corners = own_nodes(field);
  hdf5::write_box(x, corners, coordinates(field.nodes, corners, {&Point::x}), parallel);
  hdf5::write_box(y, corners, coordinates(field.nodes, corners, {&Point::y}), parallel);
  hdf5::write_box(xy, {2 * corners.i0, corners.j0, 2 * corners.ni, corners.nj},
                  coordinates(field.nodes, corners, {&Point::x, &Point::y}), parallel);
  for (const auto& [array, values] : arrays) hdf5::write_box(array, field.box, *values, parallel);
}

}  // namespace

void write_solution(MPI_Comm comm, const std::filesystem::path& path, const FlowField& field, const Case& setup) {
  on_root(comm, [&] { require_room(path, size_bound(field)); });
  try {
    Handle file = hdf5::create_file(comm, path);
    write_content(comm, path, file, field, setup);
    file.close();
  } catch (const hdf5::Error& error) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
}

std::string solution_xdmf(const std::string& file_name, const FlowField& field) {
  const std::string nodes = fmt::format("{} {}", field.cells.nj + 1, field.cells.ni + 1);
  const std::string pairs = fmt::format("{} {}", field.cells.nj + 1, 2 * (field.cells.ni + 1));
  const std::string cells = fmt::format("{} {}", field.cells.nj, field.cells.ni);
  const auto array = [&](const std::string& shape, const std::string& name) {
    return fmt::format(R"(<DataItem Dimensions="{}" NumberType="Float" Precision="8" Format="HDF">{}:{}</DataItem>)",
                       shape, file_name, name);
  };
  std::string attributes;
  for (const auto& variable : field.variables) {
    attributes += fmt::format(R"(      <Attribute Name="{}" AttributeType="Scalar" Center="Cell">
        {}
      </Attribute>
)",
                              variable.first, array(cells, "/flow/" + variable.first));
  }
  return fmt::format(R"(<?xml version="1.0"?>
<Xdmf Version="2.0">
  <Domain>
    <Grid Name="flow" GridType="Uniform">
      <Topology TopologyType="2DSMesh" Dimensions="{}"/>
      <Geometry GeometryType="XY">
        {}
      </Geometry>
{}    </Grid>
  </Domain>
</Xdmf>
)",
                     nodes, array(pairs, "/mesh/xy"), attributes);
}

}  // namespace steadfast
