#include <sstream>

#include "fuzz/target.hpp"
#include "mesh/conditions/conditions.hpp"
#include "mesh/connectivity.hpp"
#include "mesh/describe.hpp"
#include "mesh/read/readers.hpp"
#include "mesh/sample_grids.hpp"
#include "output/result_files.hpp"

void steadfast::fuzz::try_input(std::string_view bytes) {
  std::vector<std::string> notes;
  std::vector<Block> blocks = parse_plot3d(bytes);
  for (const Block& block : blocks) check_cells(block.grid);
  merge_blocks(blocks, notes);
  std::vector<Grid> grids = grids_of(blocks);

  std::ostringstream text;
  write_plot3d(grids, text);
  require(std::ranges::equal(grids_of(parse_plot3d(text.str())), grids, sample::identical));

  std::vector<BlockConditions> sides(grids.size());
  if (find_connections(grids).empty()) sides[0].fill({{}, Segment{}});
  const auto segments = settle_conditions(grids, sides, notes);
  require(sample::consistent(grids, segments));
  snap_connections(grids, segments);
}
