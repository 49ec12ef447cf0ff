#include "mesh/domain.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "mesh/chord.hpp"
#include "mesh/conditions/conditions.hpp"
#include "mesh/conditions/inflow_table.hpp"
#include "mesh/conditions/openings.hpp"
#include "mesh/connectivity.hpp"
#include "mesh/describe.hpp"
#include "mesh/generate/generate.hpp"
#include "mesh/read/readers.hpp"
#include "text/decode.hpp"

namespace steadfast {
namespace {

/// A wall's speed, temperature and heat flux act only through viscosity.
void check_values_of_walls(Domain& domain, const FlowSettings& flow) {
  for (const Segment& segment : domain.segments) {
    const ConditionValues& values = segment.values;
    if (flow.model->viscous || !segment.condition->no_slip || !(values.speed || values.temperature || values.heat_flux))
      continue;
    if (!flow.model_is_given) {
      throw InputError(
          "'{}' on {} needs viscosity, but flow.model is not given: choose laminar, spalart-allmaras or sst, with "
          "flow.reynolds",
          wording_of(segment), side_name(segment));
    }
    domain.warnings.push_back(
        fmt::format("the wall on {} slips in an inviscid flow, so its speed, temperature and heat flux have no effect",
                    side_name(segment)));
  }
}

/// A stored grid, or a shape, that is one of revolution, is axisymmetric unless the case says otherwise.
void choose_geometry(Domain& domain, const FlowSettings& flow, bool is_revolved) {
  domain.is_axisymmetric = flow.geometry ? flow.is_axisymmetric() : domain.is_axisymmetric || is_revolved;
  if (is_revolved)
    domain.notes.emplace_back(
        domain.is_axisymmetric
            ? "the grid is one of revolution about the x axis, so the flow is axisymmetric"
            : "the grid is one of revolution about the x axis, but flow.geometry makes the flow planar");
  for (std::size_t b = 0; domain.is_axisymmetric && b < domain.blocks.size(); ++b)
    in_block(b, domain.blocks.size(), [&] { settle_on_axis(domain.blocks[b]); });
}

void refuse_lone_cell(const Domain& domain) {
  const std::optional<BlockCell> cell = Connectivity(cells_of(domain.blocks), domain.segments).lone_cell();
  if (cell)
    throw InputError(
        "block {}: cell ({}, {}) is alone between two boundaries; a passage needs at least two cells across",
        cell->block + 1, cell->index[0] + 1, cell->index[1] + 1);
}

/// Reads or generates the blocks, and tells the domain what their source says of them.
std::vector<Block> make_blocks(const Case& setup, const SizeCheck& admit, Domain& domain) {
  std::vector<Block> blocks;
  if (!setup.mesh.file.empty()) {
    domain.source = setup.mesh.file.string();
    if (!setup.mesh.file_blocks) return at_place(domain.source, [&] { return read_grid_file(setup.mesh.file, admit); });
    for (const Grid& grid : *setup.mesh.file_blocks) blocks.push_back({grid});
    return blocks;
  }
  GeneratedGrid generated = generate_grid(setup.mesh, setup.flow, admit);
  domain.source = generated.description;
  domain.notes = generated.notes;
  domain.warnings = generated.warnings;
  domain.is_axisymmetric = generated.is_axisymmetric;
  domain.has_unit_chord = !setup.mesh.airfoil.empty();
  domain.own_length = generated.reference_length;
  blocks.push_back({.grid = std::move(generated.grid), .defaults = generated.boundary});
  std::ranges::move(generated.more_blocks, std::back_inserter(blocks));
  return blocks;
}

Domain load(const Case& setup, const SizeCheck& admit, bool may_lack_conditions) {
  Domain domain;
  std::vector<Block> blocks = make_blocks(setup, admit, domain);
  if (!blocks[0].zone.empty()) domain.notes.push_back(names_of_zones(blocks));
  const std::string map = setup.mesh.map.string();
  if (!map.empty()) at_place(map, [&] { apply_neutral_map(read_small_file(map), blocks); });
  const bool is_revolved = std::ranges::any_of(blocks, &Block::is_revolved);
  for (std::size_t b = 0; b < blocks.size() && (blocks.size() > 1 || !setup.block_boundary.empty()); ++b)
    at_place(domain.source, [&] { in_block(b, blocks.size(), [&] { check_cells(blocks[b].grid); }); });
  apply_block_keys(setup, blocks);
  if (setup.mesh.merge) merge_blocks(blocks, domain.notes);
  for (Block& block : blocks) domain.blocks.push_back(std::move(block.grid));
  at_place(domain.source, [&] {
    admit(size_of(domain.blocks));
    check_blocks(domain.blocks);
    choose_geometry(domain, setup.flow, is_revolved);
  });

  const std::vector<BlockConditions> sides = conditions_of(setup, blocks, domain);
  at_place(domain.source, [&] {
    domain.segments =
        settle_conditions(domain.blocks, sides, domain.notes, may_lack_conditions ? &domain.unset : nullptr);
    if (snap_connections(domain.blocks, domain.segments)) check_blocks(domain.blocks);
    refuse_lone_cell(domain);
    check_axis(domain);
  });
  measure_segments(domain);
  number_bodies(domain);
  if (domain.unset.empty()) settle_openings(domain, setup.flow);
  return domain;
}

/// A generator clusters its grid for the Reynolds number of the speed that the boundaries impose.
Domain load_for_its_speed(const Case& setup, const SizeCheck& admit, bool may_lack_conditions) {
  Domain domain = load(setup, admit, may_lack_conditions);
  const FlowSettings& flow = setup.flow;
  if (!setup.mesh.file.empty() || flow.fluid != Fluid::incompressible || !flow.reynolds) return domain;
  const double speed = imposed_speed(domain.segments, flow.model->viscous);
  if (speed == 1) return domain;
  Case scaled = setup;
  scaled.flow.reynolds = *flow.reynolds * speed;
  domain = {};
  return load(scaled, admit, may_lack_conditions);
}

}  // namespace

void check_blocks(const std::vector<Grid>& blocks) {
  if (blocks.size() == 1 && std::min(blocks[0].ni, blocks[0].nj) < 3)
    throw InputError("the grid has {}x{} nodes; at least 3x3 are needed", blocks[0].ni, blocks[0].nj);
  for (std::size_t b = 0; b < blocks.size(); ++b) in_block(b, blocks.size(), [&] { check_cells(blocks[b]); });
}

void measure_segments(Domain& domain) {
  for (Segment& segment : domain.segments) {
    const Grid& grid = domain.blocks[segment.block];
    const int lines = axis_of(segment.side) == 0 ? grid.ni : grid.nj;
    segment.throat_line = is_max(segment.side) ? lines - 1 : 0;
    segment.throat = segment.area = domain.area_on_line(segment, segment.throat_line, grid);
    for (int line = 0; segment.condition->is_outlet && line < lines; ++line) {
      if (const double area = domain.area_on_line(segment, line, grid); area < segment.throat)
        std::tie(segment.throat, segment.throat_line) = std::pair(area, line);
    }
    if (segment.table) at_place(key_of(segment), [&] { fit_table(domain, segment); });
  }
}

Domain load_domain(const Case& setup, const SizeCheck& admit) {
  Domain domain = load_for_its_speed(setup, admit, false);
  check_values_of_walls(domain, setup.flow);
  return domain;
}

Domain survey_domain(const Case& setup, const SizeCheck& admit) { return load_for_its_speed(setup, admit, true); }

}  // namespace steadfast
