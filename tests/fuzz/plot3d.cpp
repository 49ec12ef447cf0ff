#include <sstream>

#include "fuzz/target.hpp"
#include "mesh/check.hpp"
#include "mesh/conditions.hpp"
#include "mesh/connections.hpp"
#include "mesh/read/readers.hpp"
#include "mesh/sample_grids.hpp"
#include "mesh/write_plot3d.hpp"

void steadfast::fuzz::try_input(std::string_view bytes) {
  std::vector<std::string> notes;
  Grid grid = merge_blocks(parse_plot3d(bytes), notes).grid;
  check_grid(grid);

  std::ostringstream text;
  write_plot3d(grid, text);
  require(sample::identical(parse_plot3d(text.str())[0].grid, grid));

  std::array<SideConditions, 4> sides;
  if (find_connections(grid).empty()) sides.fill({{}, Segment{}});
  const auto segments = settle_conditions(grid, sides, notes);
  require(sample::consistent(grid, segments));
  snap_connections(grid, segments);
}
