#include "mesh/domain.hpp"

#include "mesh/check.hpp"
#include "mesh/conditions.hpp"
#include "mesh/connections.hpp"
#include "mesh/generate/generate.hpp"
#include "mesh/read/grid_file.hpp"
#include "mesh/read/place.hpp"

namespace steadfast {
namespace {

void note_unused_values(Domain& domain, Model model) {
  for (const Segment& segment : domain.segments)
    if (model == Model::euler && segment.condition == Condition::wall &&
        (segment.values.speed || segment.values.temperature))
      domain.notes.push_back(
          fmt::format("the wall on {} slips in an inviscid flow, so its speed and temperature have no effect",
                      name_of(segment.side)));
}

}  // namespace

Domain load_domain(const Case& setup) {
  Domain domain;
  std::array<std::string, 4> defaults;
  if (setup.mesh.file.empty()) {
    GeneratedGrid generated = generate_grid(setup.mesh, setup.flow);
    domain = {std::move(generated.grid), {}, generated.description, generated.notes};
    defaults = generated.boundary;
  } else {
    domain.source = setup.mesh.file.string();
    domain.grid = at_place(domain.source, [&] { return std::move(read_blocks(setup.mesh.file)[0].grid); });
  }
  at_place(domain.source, [&] { check_grid(domain.grid); });

  std::array<SideConditions, 4> sides;
  for (const Side side : all_sides) {
    const int s = static_cast<int>(side);
    sides[s] = at_place(fmt::format("boundary.{}", name_of(side)), [&] {
      return parse_side(setup.boundary[s].empty() ? defaults[s] : setup.boundary[s], side,
                        faces_along(side, domain.grid.cells()), setup.flow.fluid);
    });
  }
  at_place(domain.source, [&] {
    domain.segments = settle_conditions(domain.grid, sides, domain.notes);
    if (snap_connections(domain.grid, domain.segments)) check_grid(domain.grid);
  });
  note_unused_values(domain, setup.flow.model);
  return domain;
}

}  // namespace steadfast
