#include "mesh/domain.hpp"

#include <algorithm>

#include "mesh/check.hpp"
#include "mesh/conditions.hpp"
#include "mesh/connections.hpp"
#include "mesh/generate/generate.hpp"
#include "mesh/inflow_table.hpp"
#include "mesh/read/bytes.hpp"
#include "mesh/read/place.hpp"
#include "mesh/read/readers.hpp"
#include "mesh/read/stored_conditions.hpp"
#include "mesh/revolution.hpp"

namespace steadfast {
namespace {

void note_unused_values(Domain& domain, Model model) {
  for (const Segment& segment : domain.segments)
    if (!model->viscous && segment.condition->no_slip &&
        (segment.values.speed || segment.values.temperature || segment.values.heat_flux))
      domain.notes.push_back(fmt::format(
          "the wall on {} slips in an inviscid flow, so its speed, temperature and heat flux have no effect",
          name_of(segment.side)));
}

/// A stored grid, or a shape, that is one of revolution, is axisymmetric unless the case says otherwise.
void choose_geometry(Domain& domain, const FlowSettings& flow, bool is_revolved) {
  domain.is_axisymmetric = flow.geometry ? flow.is_axisymmetric() : domain.is_axisymmetric || is_revolved;
  if (is_revolved)
    domain.notes.emplace_back(
        domain.is_axisymmetric
            ? "the grid is one of revolution about the x axis, so the flow is axisymmetric"
            : "the grid is one of revolution about the x axis, but flow.geometry makes the flow planar");
  if (domain.is_axisymmetric) settle_on_axis(domain.grid);
}

/// Of a segment's range, on any grid line parallel to its side.
double area_on_line(const Domain& domain, const Segment& segment, int line) {
  const auto node = [&](int k) { return axis_of(segment.side) == 0 ? domain.grid(line, k) : domain.grid(k, line); };
  double area = 0;
  for (int k = segment.begin; k < segment.end; ++k) area += domain.area_of(node(k), node(k + 1));
  return area;
}

void measure_segments(Domain& domain) {
  for (Segment& segment : domain.segments) {
    const int lines = axis_of(segment.side) == 0 ? domain.grid.ni : domain.grid.nj;
    segment.throat = segment.area = area_on_line(domain, segment, is_max(segment.side) ? lines - 1 : 0);
    for (int line = 0; segment.condition->is_outlet && line < lines; ++line)
      segment.throat = std::min(segment.throat, area_on_line(domain, segment, line));
    if (segment.table) at_place(fmt::format("boundary.{}", name_of(segment.side)), [&] { fit_table(domain, segment); });
  }
}

Domain load(const Case& setup, const SizeCheck& admit, bool may_lack_conditions) {
  Domain domain;
  std::array<std::string, 4> defaults;
  std::vector<Block> blocks;
  if (setup.mesh.file.empty()) {
    GeneratedGrid generated = generate_grid(setup.mesh, setup.flow, admit);
    domain = {{},
              {},
              generated.description,
              generated.notes,
              generated.is_axisymmetric,
              generated.warnings,
              !setup.mesh.airfoil.empty()};
    defaults = generated.boundary;
    blocks.push_back({std::move(generated.grid), 2, {}});
  } else {
    domain.source = setup.mesh.file.string();
    blocks = at_place(domain.source, [&] { return read_grid_file(setup.mesh.file, admit); });
  }
  const std::string map = setup.mesh.map.string();
  if (!map.empty()) at_place(map, [&] { apply_neutral_map(read_small_file(map), blocks); });

  const bool is_revolved = std::ranges::any_of(blocks, &Block::is_revolved);
  Block block = at_place(domain.source, [&] { return merge_blocks(std::move(blocks), domain.notes); });
  domain.grid = std::move(block.grid);
  at_place(domain.source, [&] {
    admit({{domain.grid.ni, domain.grid.nj}});
    check_grid(domain.grid);
    choose_geometry(domain, setup.flow, is_revolved);
  });

  std::array<SideConditions, 4> sides;
  for (const Side side : all_sides) {
    const int s = static_cast<int>(side);
    const int faces = faces_along(side, domain.grid.cells());
    const auto parsed = [&](const std::string& text) {
      return at_place(fmt::format("boundary.{}", name_of(side)),
                      [&] { return parse_side(text, side, faces, setup.flow.fluid, setup.boundary_folders[s]); });
    };
    sides[s] = parsed(setup.boundary[s]);
    if (sides[s].empty())
      sides[s] = at_place(map.empty() ? domain.source : map,
                          [&] { return stored_side(block.conditions, side, faces, setup.flow.fluid, domain.notes); });
    if (sides[s].empty()) sides[s] = parsed(defaults[s]);
    if (domain.is_axisymmetric) add_axis(domain.grid, side, sides[s]);
  }
  at_place(domain.source, [&] {
    domain.segments =
        settle_conditions(domain.grid, sides, domain.notes, may_lack_conditions ? &domain.unset : nullptr);
    if (snap_connections(domain.grid, domain.segments)) check_grid(domain.grid);
    check_axis(domain);
  });
  measure_segments(domain);
  note_unused_values(domain, setup.flow.model);
  return domain;
}

}  // namespace

Domain load_domain(const Case& setup, const SizeCheck& admit) { return load(setup, admit, false); }

Domain survey_domain(const Case& setup, const SizeCheck& admit) { return load(setup, admit, true); }

}  // namespace steadfast
