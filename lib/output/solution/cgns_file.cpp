#include <cgnslib.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/text.hpp"
#include "mesh/conditions/side_text.hpp"
#include "output/file.hpp"
#include "output/solution/hdf5_file.hpp"
#include "output/solution/solution_file.hpp"

namespace steadfast {
namespace {

// The file has one base, and each zone one solution.
constexpr int base = 1;
constexpr int cell_solution = 1;

/// The exponents of mass, length, time, temperature and angle in a quantity's unit.
using Dimension = std::array<float, 5>;
constexpr Dimension pure_number{};

/// From appendix A of the SIDS, the standard of CGNS. Nothing for a name that is not listed here.
std::optional<Dimension> dimension_of(std::string_view name) {
  static const std::map<std::string_view, Dimension> dimensions{
      {"Mach Reynolds AxisymmetryAxisVector", pure_number},
      {"CoordinateX CoordinateY Reynolds_Length AxisymmetryReferencePoint RotationCenter Translation", {0, 1, 0, 0, 0}},
      {"VelocityX VelocityY VelocityMagnitude VelocitySound", {0, 1, -1, 0, 0}},
      {"Density", {1, -3, 0, 0, 0}},
      {"Pressure", {1, -1, -2, 0, 0}},
      {"Temperature", {0, 0, 0, 1, 0}},
      {"ViscosityMolecular ViscosityEddy", {1, -1, -1, 0, 0}},
      {"TurbulentSANuTilde", {0, 2, -1, 0, 0}},
      {"TurbulentEnergyKinetic", {0, 2, -2, 0, 0}},
      {"TurbulentDissipationRate", {0, 0, -1, 0, 0}},
      {"RotationAngle", {0, 0, 0, 0, 1}}};
  for (const auto& [names, dimension] : dimensions) {
    if (is_among(name, names)) return dimension;
  }
  return std::nullopt;
}

double stream_speed(const FlowSettings& flow) { return flow.fluid == Fluid::compressible ? flow.mach.value() : 1; }
double stream_viscosity(const FlowSettings& flow) { return stream_speed(flow) / flow.reynolds.value(); }

/// The SIDS want one set of scales for all data, but solution.h5 scales the turbulence by the free stream's speed and
/// viscosity.
double factor_to_common_scales(std::string_view name, const FlowSettings& flow) {
  if (name == "TurbulentEnergyKinetic") return square(stream_speed(flow));
  if (name == "TurbulentDissipationRate") return square(stream_speed(flow)) / stream_viscosity(flow);
  return is_among(name, "ViscosityEddy TurbulentSANuTilde") ? stream_viscosity(flow) : 1;
}

/// The free stream, in those scales.
std::map<std::string, double> reference_state(const FlowSettings& flow) {
  const bool is_gas = flow.fluid == Fluid::compressible;
  std::map<std::string, double> state{
      {"Density", 1}, {"VelocityMagnitude", stream_speed(flow)}, {"Pressure", is_gas ? 1 / Compressible::gamma : 0}};
  if (is_gas) state.insert({{"VelocitySound", 1}, {"Temperature", 1}});
  if (flow.mach) state["Mach"] = *flow.mach;
  if (flow.reynolds) state.insert({{"Reynolds", *flow.reynolds}, {"Reynolds_Length", 1}});
  if (flow.model->viscous) state["ViscosityMolecular"] = stream_viscosity(flow);
  return state;
}

/// A condition as a case file words it, without its range.
std::string wording_without_range(const Segment& segment) {
  std::string text = wording_of(segment);
  const std::size_t range = text.find(' ');
  return text.erase(range, text.find(' ', range + 1) - range);
}

std::string standard_name(const std::string& variable, Model model) {
  static const std::map<std::string, std::string> names{{"u", "VelocityX"},
                                                        {"v", "VelocityY"},
                                                        {"pressure", "Pressure"},
                                                        {"density", "Density"},
                                                        {"temperature", "Temperature"},
                                                        {"mach", "Mach"},
                                                        {"eddy_viscosity", "ViscosityEddy"}};
  for (const TurbulenceVariable& known : model->variables) {
    if (known.name == variable) return std::string(known.cgns_name);
  }
  const auto found = names.find(variable);
  return found == names.end() ? variable : found->second;
}

CGNS_ENUMT(BCType_t) standard_type(Condition condition) {
  const std::string_view name = split(condition->cgns_names, ' ').front();
  for (int type = 0; type < NofValidBCTypes; ++type) {
    if (name == BCTypeName[type]) return static_cast<CGNS_ENUMT(BCType_t)>(type);
  }
  throw std::logic_error(fmt::format("CGNS has no type '{}' for the condition {}", name, condition->name));
}

/// The first and the last node of a range of faces, as CGNS counts them.
std::array<cgsize_t, 4> node_range(Side side, int begin, int end, Extent nodes) {
  const cgsize_t across = !is_max(side) ? 1 : axis_of(side) == 0 ? nodes.ni : nodes.nj;
  if (axis_of(side) == 0) return {across, begin + 1, across, end + 1};
  return {begin + 1, across, end + 1, across};
}

class CgnsWriter {
 public:
  CgnsWriter(const std::filesystem::path& path, std::vector<Extent> nodes) : path_(path), nodes_(std::move(nodes)) {
    check(cg_open(path.c_str(), CG_MODE_WRITE, &file_));
  }
  CgnsWriter(const CgnsWriter&) = delete;
  CgnsWriter& operator=(const CgnsWriter&) = delete;
  ~CgnsWriter() {
    if (file_ != 0) cg_close(file_);
  }

  void write_base() { check(cg_base_write(file_, "Base", 2, 2, &index_)); }

  /// Starts the zone of the next block, to which the flow and the segments then go.
  void write_grid(hid_t source) {
    const Extent nodes = nodes_[++block_];
    const std::array<cgsize_t, 6> size{nodes.ni, nodes.nj, nodes.ni - 1, nodes.nj - 1, 0, 0};
    check(cg_zone_write(file_, base, zone_name(block_).c_str(), size.data(), CGNS_ENUMV(Structured), &zone_));
    has_nonstandard_fields_ = false;
    for (const auto& names : {std::pair{"mesh/x", "CoordinateX"}, std::pair{"mesh/y", "CoordinateY"}}) {
      copy_rows(source, names.first, 1, [&](const cgsize_t* first, const cgsize_t* last, const double* values) {
        return cg_coord_partial_write(file_, base, zone_, CGNS_ENUMV(RealDouble), names.second, first, last, values,
                                      &index_);
      });
      write_dimension(zone_path() + "/GridCoordinates", names.second);
    }
  }

  void write_flow(hid_t group, const FlowSettings& flow) {
    check(cg_sol_write(file_, base, zone_, "FlowSolution", CGNS_ENUMV(CellCenter), &index_));
    for (const std::string& variable : hdf5::members_of(group)) {
      const std::string name = standard_name(variable, flow.solved_model());
      if (!dimension_of(name)) {
        write_nonstandard_field(group, variable, name);
        continue;
      }
      const auto write = [&](const cgsize_t* first, const cgsize_t* last, const double* values) {
        return cg_field_partial_write(file_, base, zone_, cell_solution, CGNS_ENUMV(RealDouble), name.c_str(), first,
                                      last, values, &index_);
      };
      copy_rows(group, variable, factor_to_common_scales(name, flow), write);
      write_dimension(zone_path() + "/FlowSolution", name);
    }
  }

  void write_reference(const FlowSettings& flow) {
    go_to("/Base");
    check(cg_dataclass_write(CGNS_ENUMV(NormalizedByUnknownDimensional)));
    check(cg_state_write("Free stream"));
    for (const auto& [name, value] : reference_state(flow)) {
      const cgsize_t one = 1;
      go_to("/Base/ReferenceState");
      check(cg_array_write(name.c_str(), CGNS_ENUMV(RealDouble), 1, &one, &value));
      write_dimension("/Base/ReferenceState", name);
    }
  }

  void write_axis() {
    const std::array<float, 2> origin{};
    const std::array<float, 2> x_axis{1, 0};
    check(cg_axisym_write(file_, base, origin.data(), x_axis.data()));
    for (const char* array : {"AxisymmetryReferencePoint", "AxisymmetryAxisVector"}) {
      write_dimension("/Base/Axisymmetry", array);
    }
  }

  void write_segment(const Segment& segment, Fluid fluid) {
    const std::string name = fmt::format("{}_{}", name_of(segment.side), segment.begin + 1);
    const auto range = node_range(segment.side, segment.begin, segment.end, nodes_[block_]);
    if (!segment.is_connection()) {
      check(cg_boco_write(file_, base, zone_, name.c_str(), standard_type(segment.condition), CGNS_ENUMV(PointRange), 2,
                          range.data(), &index_));
      // The SIDS have no place for several of our values, such as the name of a profile.
      go_to(zone_path() + "/ZoneBC/" + name);
      check(cg_descriptor_write("SteadfastCondition", wording_without_range(segment).c_str()));
      check(cg_descriptor_write("SteadfastFluid", fluid == Fluid::compressible ? "compressible" : "incompressible"));
      return;
    }
    const Link& link = segment.link;
    const int end = link.begin + segment.end - segment.begin;
    const auto donor = link.reversed ? node_range(link.side, end, link.begin, nodes_[link.block])  //
                                     : node_range(link.side, link.begin, end, nodes_[link.block]);
    std::array<int, 2> transform{};
    transform[axis_of(segment.side)] = (axis_of(link.side) + 1) * (is_max(segment.side) == is_max(link.side) ? -1 : 1);
    transform[1 - axis_of(segment.side)] = (2 - axis_of(link.side)) * (link.reversed ? -1 : 1);
    check(cg_1to1_write(file_, base, zone_, name.c_str(), zone_name(link.block).c_str(), range.data(), donor.data(),
                        transform.data(), &index_));
    if (length(link.shift) > 0) {
      const std::array<float, 2> none{};
      const std::array<float, 2> to_donor{static_cast<float>(-link.shift.x), static_cast<float>(-link.shift.y)};
      check(cg_1to1_periodic_write(file_, base, zone_, index_, none.data(), none.data(), to_donor.data()));
      for (const char* array : {"RotationCenter", "RotationAngle", "Translation"}) {
        write_dimension(zone_path() + "/ZoneGridConnectivity/" + name + "/GridConnectivityProperty/Periodic", array);
      }
    }
  }

  void close() { check(cg_close(std::exchange(file_, 0))); }

 private:
  void check(int status) const {
    if (status != CG_OK) throw WriteError(fmt::format("cannot write {}: {}", path_.string(), cg_get_error()));
  }

  /// Readers sort the zones by name, so the numbers all have one length.
  std::string zone_name(int block) const {
    return nodes_.size() == 1 ? "Zone" : fmt::format("Zone{:0{}}", block + 1, std::to_string(nodes_.size()).size());
  }
  std::string zone_path() const { return "/Base/" + zone_name(block_); }

  void go_to(const std::string& node) const { check(cg_gopath(file_, node.c_str())); }

  void write_dimension(const std::string& parent, const std::string& array) const {
    const std::optional<Dimension> dimension = dimension_of(array);
    if (!dimension) return;
    go_to(parent + "/" + array);
    check(dimension == pure_number ? cg_dataclass_write(CGNS_ENUMV(NondimensionalParameter))
                                   : cg_exponents_write(CGNS_ENUMV(RealSingle), dimension->data()));
  }

  /// A pure number for which the SIDS have no name belongs beside the flow solution.
  void write_nonstandard_field(hid_t group, const std::string& variable, const std::string& name) {
    const std::string parent = zone_path() + "/ModelVariables";
    if (!std::exchange(has_nonstandard_fields_, true)) {
      check(cg_discrete_write(file_, base, zone_, "ModelVariables", &index_));
      go_to(parent);
      check(cg_gridlocation_write(CGNS_ENUMV(CellCenter)));
    }
    go_to(parent);
    const std::array<cgsize_t, 2> cells{nodes_[block_].ni - 1, nodes_[block_].nj - 1};
    copy_rows(group, variable, 1, [&](const cgsize_t* first, const cgsize_t* last, const double* values) {
      const cgsize_t one = 1;
      const cgsize_t count = last[0] * (last[1] - first[1] + 1);
      return cg_array_general_write(name.c_str(), CGNS_ENUMV(RealDouble), 2, cells.data(), first, last,
                                    CGNS_ENUMV(RealDouble), 1, &count, &one, &count, values);
    });
    go_to(parent + "/" + name);
    check(cg_dataclass_write(CGNS_ENUMV(NondimensionalParameter)));
  }

  template <class Write>
  void copy_rows(hid_t group, const std::string& name, double factor, const Write& write) const {
    constexpr int rows_at_once = 64;
    const Extent size = hdf5::size_of_array(group, name);
    for (int j = 0; j < size.nj; j += rows_at_once) {
      const Box rows{0, j, size.ni, std::min(rows_at_once, size.nj - j)};
      const std::array<cgsize_t, 2> first{1, j + 1};
      const std::array<cgsize_t, 2> last{size.ni, j + rows.nj};
      std::vector<double> values = hdf5::read_box(group, name, rows);
      for (double& value : values) value *= factor;
      check(write(first.data(), last.data(), values.data()));
    }
  }

  std::filesystem::path path_;
  std::vector<Extent> nodes_;  ///< of each block
  int block_ = -1;
  int zone_ = 0;
  int file_ = 0;
  int index_ = 0;  ///< of the node written last
  bool has_nonstandard_fields_ = false;
};

}  // namespace

void convert_to_cgns(const std::filesystem::path& solution, const std::filesystem::path& target,
                     const FlowSettings& flow, const std::vector<Segment>& segments) {
  const hdf5::Handle source = hdf5::open_file(solution);
  std::vector<Extent> nodes(blocks_in(source));
  const std::size_t headers = 131072 * nodes.size() + 16384 * segments.size();
  require_room(target, std::filesystem::file_size(solution) + headers);
  const auto group = [&](std::size_t block, const char* name) {
    return hdf5::Handle(H5Gopen2(source, (group_of_block(block, nodes.size()) + name).c_str(), H5P_DEFAULT));
  };
  for (std::size_t block = 0; block < nodes.size(); ++block)
    nodes[block] = hdf5::size_of_array(group(block, "mesh"), "x");
  CgnsWriter writer(target, nodes);
  writer.write_base();
  for (int block = 0; block < std::ssize(nodes); ++block) {
    writer.write_grid(group(block, "."));
    writer.write_flow(group(block, "flow"), flow);
    for (const Segment& segment : segments) {
      if (segment.block == block) writer.write_segment(segment, flow.fluid);
    }
  }
  writer.write_reference(flow);
  if (flow.is_axisymmetric()) writer.write_axis();
  writer.close();
}

}  // namespace steadfast
