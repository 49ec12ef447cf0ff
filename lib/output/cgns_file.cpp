#include <cgnslib.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "core/text.hpp"
#include "output/file.hpp"
#include "output/hdf5_file.hpp"
#include "output/solution_file.hpp"

namespace steadfast {
namespace {

// The file has one of each.
constexpr int base = 1;
constexpr int zone = 1;
constexpr int cell_solution = 1;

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
  CgnsWriter(const std::filesystem::path& path, Extent nodes) : path_(path), nodes_(nodes) {
    check(cg_open(path.c_str(), CG_MODE_WRITE, &file_));
  }
  CgnsWriter(const CgnsWriter&) = delete;
  CgnsWriter& operator=(const CgnsWriter&) = delete;
  ~CgnsWriter() {
    if (file_ != 0) cg_close(file_);
  }

  void write_grid(hid_t source) {
    const std::array<cgsize_t, 6> size{nodes_.ni, nodes_.nj, nodes_.ni - 1, nodes_.nj - 1, 0, 0};
    check(cg_base_write(file_, "Base", 2, 2, &index_));
    check(cg_zone_write(file_, base, "Zone", size.data(), CGNS_ENUMV(Structured), &index_));
    for (const auto& names : {std::pair{"mesh/x", "CoordinateX"}, std::pair{"mesh/y", "CoordinateY"}}) {
      copy_rows(source, names.first, [&](const cgsize_t* first, const cgsize_t* last, const double* values) {
        return cg_coord_partial_write(file_, base, zone, CGNS_ENUMV(RealDouble), names.second, first, last, values,
                                      &index_);
      });
    }
  }

  void write_flow(hid_t group, Model model) {
    check(cg_sol_write(file_, base, zone, "FlowSolution", CGNS_ENUMV(CellCenter), &index_));
    for (const std::string& name : hdf5::members_of(group)) {
      copy_rows(group, name, [&](const cgsize_t* first, const cgsize_t* last, const double* values) {
        return cg_field_partial_write(file_, base, zone, cell_solution, CGNS_ENUMV(RealDouble),
                                      standard_name(name, model).c_str(), first, last, values, &index_);
      });
    }
  }

  void write_reference(const FlowSettings& flow) {
    const std::array<float, 2> origin{};
    const std::array<float, 2> x_axis{1, 0};
    if (flow.is_axisymmetric()) check(cg_axisym_write(file_, base, origin.data(), x_axis.data()));
    check(cg_goto(file_, base, "end"));
    check(cg_dataclass_write(CGNS_ENUMV(NormalizedByUnknownDimensional)));
    check(cg_state_write("Free stream"));
    check(cg_goto(file_, base, "ReferenceState_t", 1, "end"));
    const cgsize_t one = 1;
    if (flow.mach) check(cg_array_write("Mach", CGNS_ENUMV(RealDouble), 1, &one, &*flow.mach));
    if (flow.reynolds) check(cg_array_write("Reynolds", CGNS_ENUMV(RealDouble), 1, &one, &*flow.reynolds));
  }

  void write_segment(const Segment& segment) {
    const std::string name = fmt::format("{}_{}", name_of(segment.side), segment.begin + 1);
    const auto range = node_range(segment.side, segment.begin, segment.end, nodes_);
    if (!segment.is_connection()) {
      check(cg_boco_write(file_, base, zone, name.c_str(), standard_type(segment.condition), CGNS_ENUMV(PointRange), 2,
                          range.data(), &index_));
      return;
    }
    const Link& link = segment.link;
    const int end = link.begin + segment.end - segment.begin;
    const auto donor = link.reversed ? node_range(link.side, end, link.begin, nodes_)  //
                                     : node_range(link.side, link.begin, end, nodes_);
    std::array<int, 2> transform{};
    transform[axis_of(segment.side)] = (axis_of(link.side) + 1) * (is_max(segment.side) == is_max(link.side) ? -1 : 1);
    transform[1 - axis_of(segment.side)] = (2 - axis_of(link.side)) * (link.reversed ? -1 : 1);
    check(
        cg_1to1_write(file_, base, zone, name.c_str(), "Zone", range.data(), donor.data(), transform.data(), &index_));
    if (length(link.shift) > 0) {
      const std::array<float, 2> none{};
      const std::array<float, 2> to_donor{static_cast<float>(-link.shift.x), static_cast<float>(-link.shift.y)};
      check(cg_1to1_periodic_write(file_, base, zone, index_, none.data(), none.data(), to_donor.data()));
    }
  }

  void close() { check(cg_close(std::exchange(file_, 0))); }

 private:
  void check(int status) const {
    if (status != CG_OK) throw std::runtime_error(fmt::format("cannot write {}: {}", path_.string(), cg_get_error()));
  }

  template <class Write>
  void copy_rows(hid_t group, const std::string& name, const Write& write) const {
    constexpr int rows_at_once = 64;
    const Extent size = hdf5::size_of_array(group, name);
    for (int j = 0; j < size.nj; j += rows_at_once) {
      const Box rows{0, j, size.ni, std::min(rows_at_once, size.nj - j)};
      const std::array<cgsize_t, 2> first{1, j + 1};
      const std::array<cgsize_t, 2> last{size.ni, j + rows.nj};
      check(write(first.data(), last.data(), hdf5::read_box(group, name, rows).data()));
    }
  }

  std::filesystem::path path_;
  Extent nodes_;
  int file_ = 0;
  int index_ = 0;  ///< of the node written last
};

}  // namespace

void convert_to_cgns(const std::filesystem::path& solution, const std::filesystem::path& target,
                     const FlowSettings& flow, const std::vector<Segment>& segments) {
  constexpr std::size_t headers = 131072;
  require_room(target, std::filesystem::file_size(solution) + headers);
  const hdf5::Handle source = hdf5::open_file(solution);
  CgnsWriter writer(target, hdf5::size_of_array(source, "mesh/x"));
  writer.write_grid(source);
  writer.write_flow(hdf5::Handle(H5Gopen2(source, "flow", H5P_DEFAULT)), flow.model);
  writer.write_reference(flow);
  for (const Segment& segment : segments) writer.write_segment(segment);
  writer.close();
}

}  // namespace steadfast
