#include <cgnslib.h>

#include "mesh/describe.hpp"
#include "mesh/grid_files.hpp"
#include "mesh/read/readers.hpp"
#include "mesh/sample_grids.hpp"
#include "text/decode.hpp"

namespace steadfast::sample {
namespace {

using testing::ElementsAre;

void check(int status) { ASSERT_EQ(status, CG_OK) << cg_get_error(); }

/// Writes a file with one two-dimensional base, through the library's ordinary calls.
class CgnsWriter {
 public:
  CgnsWriter(const ScratchFile& scratch, int type) {
    check(cg_set_file_type(type));
    check(cg_open(scratch.path.c_str(), CG_MODE_WRITE, &file));
    check(cg_base_write(file, "Base", 2, 2, &made_));
  }
  CgnsWriter(const CgnsWriter&) = delete;
  CgnsWriter& operator=(const CgnsWriter&) = delete;
  ~CgnsWriter() { cg_close(file); }

  void add_zone(const Grid& grid, std::string name = "") {
    if (name.empty()) name = fmt::format("Zone{}", zone_ + 1);
    const std::array<cgsize_t, 6> size{grid.ni, grid.nj, grid.ni - 1, grid.nj - 1, 0, 0};
    check(cg_zone_write(file, 1, name.c_str(), size.data(), Structured, &zone_));
    for (const auto& [array, member] : {std::pair("CoordinateX", &Point::x), std::pair("CoordinateY", &Point::y)}) {
      std::vector<float> values(grid.nodes.size());
      std::ranges::transform(grid.nodes, values.begin(), member);
      check(cg_coord_write(file, 1, zone_, RealSingle, array, values.data(), &made_));
    }
  }

  /// Leaves the library's position at the new condition.
  void add_condition(BCType_t type, std::vector<cgsize_t> points, PointSetType_t kind = PointRange) {
    check(cg_boco_write(file, 1, zone_, fmt::format("Patch{}", ++patches_).c_str(), type, kind,
                        static_cast<cgsize_t>(points.size() / 2), points.data(), &made_));
    check(cg_goto(file, 1, "Zone_t", zone_, "ZoneBC_t", 1, "BC_t", made_, "end"));
  }

  int file = 0;

 private:
  int zone_ = 0;
  int patches_ = 0;
  int made_ = 0;
};

void write_two_zones(const ScratchFile& scratch, int type) {
  CgnsWriter writer(scratch, type);
  int family = 0;
  check(cg_family_write(writer.file, 1, "Plate", &family));
  check(cg_fambc_write(writer.file, 1, family, "Condition", BCWallViscous, &family));
  writer.add_zone(part_of(box(9, 4), 0, 3, 0, 3));
  writer.add_condition(BCInflowSubsonic, {1, 1, 1, 2, 1, 3, 1, 4}, PointList);
  writer.add_condition(BCSymmetryPlane, {1, 1, 3, 1});
  check(cg_gridlocation_write(EdgeCenter));
  writer.add_condition(BCFarfield, {4, 4, 1, 4});
  writer.add_zone(reindexed(part_of(box(9, 4), 3, 8, 0, 3), 4));
  writer.add_condition(FamilySpecified, {1, 1, 1, 6});
  check(cg_famname_write("Plate"));
  writer.add_condition(BCInflowSupersonic, {1, 6, 4, 6});
  writer.add_condition(BCExtrapolate, {4, 1, 4, 6});
}

TEST(Cgns, ZonesFamiliesAndConditionsAreReadFromBothKindsOfFile) {
  for (const int type : {CG_FILE_ADF, CG_FILE_HDF5}) {
    const ScratchFile scratch;
    write_two_zones(scratch, type);
    const Domain domain = load(scratch.path);
    EXPECT_TRUE(identical(domain.blocks[0], box(9, 4)));
    EXPECT_THAT(describe(domain), ElementsAre("imin: inflow 1:4", "imax: farfield 1:4", "jmin: symmetry 1:4, wall 4:9",
                                              "jmax: farfield 1:4, extrapolate 4:9"));
  }
}

/// Zones in a row, between two walls.
void write_row(const ScratchFile& scratch, int type, const std::vector<std::string>& names) {
  CgnsWriter writer(scratch, type);
  const Grid whole = box(2 * static_cast<int>(names.size()) + 1, 3);
  for (int k = 0; k < std::ssize(names); ++k) {
    writer.add_zone(part_of(whole, 2 * k, 2 * k + 2, 0, 2), names[k]);
    writer.add_condition(BCWall, {1, 1, 3, 1});
    writer.add_condition(BCWall, {1, 3, 3, 3});
  }
}

TEST(Cgns, ZonesAreNumberedAsTheLibraryNumbersThem) {
  for (const int type : {CG_FILE_ADF, CG_FILE_HDF5}) {
    const ScratchFile scratch;
    write_row(scratch, type, {"wing", "Zone2", "Zone10", "flap", "Zone1", "Slat"});
    const std::vector<Block> blocks = read_grid_file(scratch.path);
    int file = 0;
    check(cg_open(scratch.path.c_str(), CG_MODE_READ, &file));
    ASSERT_EQ(blocks.size(), 6U);
    for (int b = 0; b < 6; ++b) {
      std::array<char, 33> name{};
      std::array<cgsize_t, 9> size{};
      check(cg_zone_read(file, 1, b + 1, name.data(), size.data()));
      EXPECT_EQ(blocks[b].zone, name.data());
    }
    cg_close(file);
  }
}

TEST(Cgns, TheNamesOfZonesAreShownAndServeInKeys) {
  const ScratchFile scratch;
  write_row(scratch, CG_FILE_HDF5, {"Inlet   Duct", "mid", "MID", "Exit.2"});
  const auto load_with = [&](const std::string& inlet, const std::string& outlet) {
    return load_domain(case_from_words({"--mesh.file", scratch.path.string(), "--flow.mach=0.3",
                                        "--boundary." + inlet + "=inflow", "--boundary." + outlet + "=outflow"}));
  };
  const Domain domain = load_with("inletduct.imin", "EXIT.2.imax");
  EXPECT_THAT(describe(domain),
              ElementsAre("imin: inflow 1:3", "imax: outflow 1:3", "jmin: wall 1:9", "jmax: wall 1:9"));
  EXPECT_THAT(domain.notes, testing::Contains(testing::StartsWith("block 1 is zone 'Exit.2', block 2 is zone 'Inlet")));
  EXPECT_EQ(describe(load_with("Inlet Duct.imin", "1.imax")), describe(domain));
  EXPECT_REFUSED(load_with("duct.imin", "1.imax"), "boundary.duct.imin: no zone is called 'duct': block 1 is zone");
  EXPECT_REFUSED(load_with("mid.imin", "1.imax"), "2 zones are called 'mid'");
  EXPECT_REFUSED(load_with("exit.2.imax", "1.imax"), "boundary.1.imax and boundary.exit.2.imax set the same faces");
  EXPECT_REFUSED(load_blocks({box(3, 3)}, "boundary.wing.imin = wall"), "only the zones of a CGNS grid have names");
}

TEST(Cgns, ConditionsOnCellsAreReadOnEverySide) {
  const ScratchFile scratch;
  {
    CgnsWriter writer(scratch, CG_FILE_HDF5);
    const auto add_on_cells = [&](BCType_t type, std::vector<cgsize_t> cells) {
      writer.add_condition(type, std::move(cells));
      check(cg_gridlocation_write(CellCenter));
    };
    writer.add_zone(box(9, 4));
    add_on_cells(BCInflow, {1, 1, 1, 3});
    add_on_cells(BCOutflow, {8, 1, 8, 3});
    add_on_cells(BCWall, {1, 1, 8, 1});
    add_on_cells(BCFarfield, {1, 3, 7, 3});
    add_on_cells(BCSymmetryPlane, {8, 3, 8, 3});
    const std::array<int, 2> from_jmax{0, -1};
    check(cg_boco_normal_write(writer.file, 1, 1, 5, from_jmax.data(), 0, RealDouble, nullptr));
  }
  EXPECT_THAT(describe(load(scratch.path)), ElementsAre("imin: inflow 1:4", "imax: outflow 1:4", "jmin: wall 1:9",
                                                        "jmax: farfield 1:8, symmetry 8:9"));
}

TEST(Cgns, AConditionThatMeansNothingWithoutItsValuesIsRefused) {
  const ScratchFile scratch;
  {
    CgnsWriter writer(scratch, CG_FILE_HDF5);
    writer.add_zone(box(9, 4));
    writer.add_condition(BCDirichlet, {1, 1, 1, 4});
  }
  EXPECT_REFUSED(load(scratch.path), "give boundary.imin as 'state'");
}

TEST(Cgns, AFileThatIsCutShortIsRefusedQuietly) {
  for (const int type : {CG_FILE_ADF, CG_FILE_HDF5}) {
    const ScratchFile scratch;
    write_two_zones(scratch, type);
    const std::string bytes = read_small_file(scratch.path);
    testing::internal::CaptureStderr();
    for (std::size_t size = 20; size < bytes.size() * 3 / 4; size += bytes.size() / 23)
      EXPECT_REFUSED(load(ScratchFile(bytes.substr(0, size)).path), "CGNS");
    EXPECT_EQ(testing::internal::GetCapturedStderr(), "");
  }
}

TEST(Cgns, AnUnstructuredZoneIsRefusedByName) {
  const ScratchFile scratch;
  {
    const CgnsWriter writer(scratch, CG_FILE_HDF5);
    const std::array<cgsize_t, 3> size{3, 1, 0};
    int zone = 0;
    check(cg_zone_write(writer.file, 1, "Triangles", size.data(), Unstructured, &zone));
  }
  EXPECT_REFUSED(load(scratch.path), "zone 'Triangles': this is an unstructured grid");
}

}  // namespace
}  // namespace steadfast::sample
