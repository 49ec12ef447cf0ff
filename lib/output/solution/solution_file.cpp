#include "output/solution/solution_file.hpp"

#include <fmt/format.h>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "output/file.hpp"

namespace steadfast {
namespace {

using hdf5::Handle;

/// The nodes that are written with a box: those at the low corners of its cells, and the block's last.
Box own_nodes(Box box, Extent cells) {
  if (box.i0 + box.ni == cells.ni) ++box.ni;
  if (box.j0 + box.nj == cells.nj) ++box.nj;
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
  std::size_t bytes = 0;
  for (const Extent cells : field.blocks)
    bytes +=
        headers + sizeof(double) * (cells.ni + 1) * (cells.nj + 1) * (field.variables.size() + field.rates.size() + 4);
  return bytes;
}

void write_settings(hid_t group, const Case& setup) {
  constexpr std::string_view section = "flow.";
  for (const auto& [key, value] : option_values(setup)) {
    if (key.starts_with(section)) hdf5::write_attribute(group, key.substr(section.size()), value);
  }
}

/// The arrays of one block in the file.
class BlockArrays {
 public:
  BlockArrays(hid_t parent, const FlowField& field, int block, const Case& setup)
      : field_(field), block_(block), cells_(field.blocks[block]) {
    const Handle mesh = hdf5::create_group(parent, "mesh");
    const Handle flow = hdf5::create_group(parent, "flow");
    write_settings(flow, setup);
    nodes_.push_back(hdf5::create_array(mesh, "x", {cells_.ni + 1, cells_.nj + 1}));
    nodes_.push_back(hdf5::create_array(mesh, "y", {cells_.ni + 1, cells_.nj + 1}));
    // The nodes again, in pairs: the one form that both of ParaView's XDMF readers take.
    nodes_.push_back(hdf5::create_array(mesh, "xy", {2 * (cells_.ni + 1), cells_.nj + 1}));
    create(flow, field.variables);
    if (field.rates.empty()) return;
    const Handle rates = hdf5::create_group(parent, "rates");
    hdf5::write_attribute(rates, "step", field.last_step);
    create(rates, field.rates);
  }

  /// Each rank writes its parts of the block in turn, and then joins in with nothing until the others are done.
  void write(MPI_Comm comm) const {
    const bool parallel = size_of(comm) > 1;
    int idle_turns = static_cast<int>(
        reduced(comm, static_cast<double>(std::ranges::count(field_.parts, block_, &FieldPart::block)), MPI_MAX));
    std::size_t first = 0;
    for (const FieldPart& part : field_.parts) {
      if (part.block == block_) {
        write_part(part, first, parallel);
        --idle_turns;
      }
      first += part.box.size();
    }
    while (idle_turns-- > 0) write_part({}, 0, parallel);
  }

 private:
  void create(hid_t group, const FlowField::Arrays& named) {
    for (const auto& [name, values] : named) arrays_.emplace_back(hdf5::create_array(group, name, cells_), &values);
  }

  void write_part(const FieldPart& part, std::size_t first, bool parallel) const {
    const Box corners = own_nodes(part.box, cells_);
    hdf5::write_box(nodes_[0], corners, coordinates(part.nodes, corners, {&Point::x}), parallel);
    hdf5::write_box(nodes_[1], corners, coordinates(part.nodes, corners, {&Point::y}), parallel);
    hdf5::write_box(nodes_[2], {2 * corners.i0, corners.j0, 2 * corners.ni, corners.nj},
                    coordinates(part.nodes, corners, {&Point::x, &Point::y}), parallel);
    for (const auto& [array, values] : arrays_)
      hdf5::write_box(array, part.box, std::span(*values).subspan(first), parallel);
  }

  const FlowField& field_;
  int block_;
  Extent cells_;
  std::vector<Handle> nodes_;
  std::vector<std::pair<Handle, const std::vector<double>*>> arrays_;
};

void write_content(MPI_Comm comm, const std::filesystem::path& path, hid_t file, const Snapshot& state) {
  const auto& [setup, segments, field, surface, fingerprint] = state;
  hdf5::write_attribute(file, "format", solution_format);
  hdf5::write_attribute(file, "program", std::string("steadfast " STEADFAST_VERSION));
  if (!fingerprint.empty()) hdf5::write_attribute(file, "fingerprint", fingerprint);
  std::vector<BlockArrays> blocks;
  if (field.blocks.size() == 1) {
    blocks.emplace_back(file, field, 0, setup);
  } else {
    const Handle all = hdf5::create_group(file, "blocks");
    for (int block = 0; block < std::ssize(field.blocks); ++block)
      blocks.emplace_back(hdf5::create_group(all, std::to_string(block + 1)), field, block, setup);
  }
  // MPI-IO does not report every failed write, so the space is taken before any data goes out.
  hsize_t bytes = 0;
  hdf5::checked(H5Fget_filesize(file, &bytes));
  on_root(comm, [&] { File(path, 0).reserve(bytes); });
  for (const BlockArrays& block : blocks) block.write(comm);
}

/// The XDMF text of one block.
std::string grid_xdmf(const std::string& name, const std::string& group, Extent size,
                      const FlowField::Arrays& variables) {
  const std::string nodes = fmt::format("{} {}", size.nj + 1, size.ni + 1);
  const std::string pairs = fmt::format("{} {}", size.nj + 1, 2 * (size.ni + 1));
  const std::string cells = fmt::format("{} {}", size.nj, size.ni);
  const auto array = [&](const std::string& shape, const std::string& member) {
    return fmt::format(R"(<DataItem Dimensions="{}" NumberType="Float" Precision="8" Format="HDF">{}{}</DataItem>)",
                       shape, group, member);
  };
  std::string attributes;
  for (const auto& variable : variables) {
    attributes += fmt::format(R"(      <Attribute Name="{}" AttributeType="Scalar" Center="Cell">
        {}
      </Attribute>
)",
                              variable.first, array(cells, "flow/" + variable.first));
  }
  return fmt::format(R"(    <Grid Name="{}" GridType="Uniform">
      <Topology TopologyType="2DSMesh" Dimensions="{}"/>
      <Geometry GeometryType="XY">
        {}
      </Geometry>
{}    </Grid>
)",
                     name, nodes, array(pairs, "mesh/xy"), attributes);
}

}  // namespace

void write_solution(MPI_Comm comm, const std::filesystem::path& path, const Snapshot& state) {
  on_root(comm, [&] { require_room(path, size_bound(state.field)); });
  try {
    Handle file = hdf5::create_file(comm, path);
    write_content(comm, path, file, state);
    file.close();
  } catch (const hdf5::Error& error) {
    throw WriteError(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
}

std::string fingerprint_in(const std::filesystem::path& solution) {
  try {
    return std::filesystem::exists(solution) ? to_text(hdf5::read_attribute(hdf5::open_file(solution), "fingerprint"))
                                             : "";
  } catch (const hdf5::Error&) {
    return "";
  }
}

std::string group_of_block(std::size_t block, std::size_t blocks) {
  return blocks == 1 ? "/" : fmt::format("/blocks/{}/", block + 1);
}

std::size_t blocks_in(hid_t file) {
  if (hdf5::checked(H5Lexists(file, "blocks", H5P_DEFAULT)) == 0) return 1;
  return hdf5::members_of(Handle(H5Gopen2(file, "blocks", H5P_DEFAULT))).size();
}

std::string solution_xdmf(const std::string& file_name, const FlowField& field) {
  const std::size_t blocks = field.blocks.size();
  std::string grids;
  for (std::size_t block = 0; block < blocks; ++block) {
    grids += grid_xdmf(blocks == 1 ? "flow" : fmt::format("block {}", block + 1),
                       file_name + ":" + group_of_block(block, blocks), field.blocks[block], field.variables);
  }
  if (blocks > 1)
    grids = R"(    <Grid Name="flow" GridType="Collection" CollectionType="Spatial">)"
            "\n" +
            grids + "    </Grid>\n";
  return fmt::format(R"(<?xml version="1.0"?>
<Xdmf Version="2.0">
  <Domain>
{}  </Domain>
</Xdmf>
)",
                     grids);
}

}  // namespace steadfast
