#include "mesh/domain.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "mesh/check.hpp"
#include "mesh/chord.hpp"
#include "mesh/conditions/boundary_keys.hpp"
#include "mesh/conditions/conditions.hpp"
#include "mesh/conditions/inflow_table.hpp"
#include "mesh/conditions/openings.hpp"
#include "mesh/conditions/revolution.hpp"
#include "mesh/connections.hpp"
#include "mesh/connectivity.hpp"
#include "mesh/generate/generate.hpp"
#include "mesh/read/readers.hpp"
#include "mesh/read/stored_conditions.hpp"
#include "text/bytes.hpp"

namespace steadfast {
namespace {

using SideTexts = std::array<std::string, 4>;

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

std::vector<Segment> clauses_of(const SideConditions& side) {
  std::vector<Segment> clauses = side.ranged;
  if (side.rest) clauses.push_back(*side.rest);
  return clauses;
}

/// A wall without a range stands for the generator's wall on that side. What else lies there, such as a periodic range
/// or a line of symmetry, stays.
SideConditions merged(SideConditions generated, const SideConditions& given) {
  if (given.empty()) return generated;
  const auto is_wall = [](const Segment& segment) { return segment.condition->is_wall; };
  const std::vector<Segment> clauses = clauses_of(given);
  if (!std::ranges::all_of(given.ranged, &Segment::fills_rest) || !std::ranges::all_of(clauses, is_wall) ||
      std::ranges::none_of(generated.ranged, is_wall))
    return given;
  for (Segment& range : generated.ranged) {
    if (is_wall(range)) std::tie(range.condition, range.values) = std::tie(clauses[0].condition, clauses[0].values);
  }
  return generated;
}

void give_mass_flux(Segment& inlet, double flux) {
  using Values = ConditionValues;
  const auto is_given = [&](InflowTable::Member value) { return is_given_on(inlet, value); };
  const std::array deciding{&Values::total_pressure, &Values::pressure, &Values::mach, &Values::mass_flux};
  if (inlet.condition->is_inlet && std::ranges::none_of(deciding, is_given)) inlet.values.mass_flux = flux;
}

/// The conditions of each side: those of the case, or else of the file or the generator.
std::vector<BlockConditions> conditions_of(const Case& setup, const std::vector<Block>& blocks,
                                           std::vector<SideTexts> defaults, const Domain& domain) {
  const std::string source = setup.mesh.map.empty() ? domain.source : setup.mesh.map.string();
  defaults.resize(blocks.size());
  std::vector<BlockConditions> sides(blocks.size());
  std::vector<std::pair<SideConditions*, double>> metered;
  bool has_given_opening = false;
  for (int b = 0; b < std::ssize(blocks); ++b) {
    for (const Side side : all_sides) {
      const int s = static_cast<int>(side);
      const Segment whole = whole_side(domain.blocks, b, side);
      SideConditions given = conditions_of_grid_key(setup, whole, blocks[b]);
      if (given.empty()) {
        given = at_place(source, [&] { return stored_side(blocks[b].conditions, whole, setup.flow); });
        given.leaves_defaults = domain.has_several_blocks() || !setup.block_boundary.empty();
      }
      for (const Segment& clause : clauses_of(given))
        has_given_opening = has_given_opening || clause.values.pressure || clause.values.mass_flow;
      SideConditions generated = parse_side(defaults[b][s], side, whole.end, setup.flow.fluid);
      if (const auto flux = generated.rest ? std::exchange(generated.rest->values.mass_flux, {}) : std::nullopt)
        metered.emplace_back(&sides[b][s], *flux);
      sides[b][s] = merged(generated, given);
      if (domain.is_axisymmetric) add_axis(domain.blocks[b], side, sides[b][s]);
    }
  }
  // The generator's mass flux holds for any inlet in its place, unless a pressure or a mass flow decides the flow.
  if (has_given_opening) return sides;
  for (const auto& [side, flux] : metered) {
    for (Segment& clause : side->ranged) give_mass_flux(clause, flux);
    if (side->rest) give_mass_flux(*side->rest, flux);
  }
  return sides;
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

void check_blocks(const std::vector<Grid>& blocks) {
  if (blocks.size() == 1) return check_grid(blocks[0]);
  for (std::size_t b = 0; b < blocks.size(); ++b) in_block(b, blocks.size(), [&] { check_cells(blocks[b]); });
}

void refuse_lone_cell(const Domain& domain) {
  const std::optional<BlockCell> cell = Connectivity(cells_of(domain.blocks), domain.segments).lone_cell();
  if (cell)
    throw InputError(
        "block {}: cell ({}, {}) is alone between two boundaries; a passage needs at least two cells across",
        cell->block + 1, cell->index[0] + 1, cell->index[1] + 1);
}

std::vector<Block> blocks_of(const std::vector<Grid>& grids) {
  std::vector<Block> blocks;
  blocks.reserve(grids.size());
  for (const Grid& grid : grids) blocks.push_back({grid, 2, {}});
  return blocks;
}

/// Reads or generates the blocks, and gives a generator's conditions in `defaults`.
std::vector<Block> make_blocks(const Case& setup, const SizeCheck& admit, Domain& domain,
                               std::vector<SideTexts>& defaults) {
  if (!setup.mesh.file.empty()) {
    domain.source = setup.mesh.file.string();
    if (setup.mesh.file_blocks) return blocks_of(*setup.mesh.file_blocks);
    return at_place(domain.source, [&] { return read_grid_file(setup.mesh.file, admit); });
  }
  GeneratedGrid generated = generate_grid(setup.mesh, setup.flow, admit);
  domain = {{},
            {},
            generated.description,
            generated.notes,
            generated.is_axisymmetric,
            generated.warnings,
            !setup.mesh.airfoil.empty(),
            generated.reference_length};
  std::vector<Block> blocks;
  generated.more_blocks.insert(generated.more_blocks.begin(), {std::move(generated.grid), generated.boundary});
  for (GeneratedBlock& block : generated.more_blocks) {
    blocks.push_back({std::move(block.grid), 2, {}});
    defaults.push_back(block.boundary);
  }
  return blocks;
}

Domain load(const Case& setup, const SizeCheck& admit, bool may_lack_conditions) {
  Domain domain;
  std::vector<SideTexts> defaults;
  std::vector<Block> blocks = make_blocks(setup, admit, domain, defaults);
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

  const std::vector<BlockConditions> sides = conditions_of(setup, blocks, defaults, domain);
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
