#include "mesh/domain.hpp"

#include "mesh/check.hpp"
#include "mesh/conditions.hpp"
#include "mesh/connections.hpp"
#include "mesh/generate/generate.hpp"
#include "mesh/read/bytes.hpp"
#include "mesh/read/place.hpp"
#include "mesh/read/readers.hpp"
#include "mesh/read/stored_conditions.hpp"

namespace steadfast {
namespace {

void note_unused_values(Domain& domain, Model model) {
  for (const Segment& segment : domain.segments)
    if (!model->viscous && segment.condition->no_slip && (segment.values.speed || segment.values.temperature))
      domain.notes.push_back(
          fmt::format("the wall on {} slips in an inviscid flow, so its speed and temperature have no effect",
                      name_of(segment.side)));
}

}  // namespace

Domain load_domain(const Case& setup) {
  Domain domain;
  std::array<std::string, 4> defaults;
  std::vector<Block> blocks;
  if (setup.mesh.file.empty()) {
    GeneratedGrid generated = generate_grid(setup.mesh, setup.flow);
    domain = {{}, {}, generated.description, generated.notes};
    defaults = generated.boundary;
    blocks.push_back({std::move(generated.grid), 2, {}});
  } else {
    domain.source = setup.mesh.file.string();
    blocks = at_place(domain.source, [&] { return read_grid_file(setup.mesh.file); });
  }
  const std::string map = setup.mesh.map.string();
  if (!map.empty()) at_place(map, [&] { apply_neutral_map(read_bytes(map), blocks); });

  Block block = at_place(domain.source, [&] { return merge_blocks(std::move(blocks), domain.notes); });
  domain.grid = std::move(block.grid);
  at_place(domain.source, [&] { check_grid(domain.grid); });

  std::array<SideConditions, 4> sides;
  for (const Side side : all_sides) {
    const int s = static_cast<int>(side);
    const int faces = faces_along(side, domain.grid.cells());
    const auto parsed = [&](const std::string& text) {
      return at_place(fmt::format("boundary.{}", name_of(side)),
                      [&] { return parse_side(text, side, faces, setup.flow.fluid); });
    };
    sides[s] = parsed(setup.boundary[s]);
    if (sides[s].empty())
      sides[s] = at_place(map.empty() ? domain.source : map,
                          [&] { return stored_side(block.conditions, side, faces, domain.notes); });
    if (sides[s].empty()) sides[s] = parsed(defaults[s]);
  }
  at_place(domain.source, [&] {
    domain.segments = settle_conditions(domain.grid, sides, domain.notes);
    if (snap_connections(domain.grid, domain.segments)) check_grid(domain.grid);
  });
  note_unused_values(domain, setup.flow.model);
  return domain;
}

}  // namespace steadfast
