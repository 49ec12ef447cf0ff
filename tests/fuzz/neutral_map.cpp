#include "fuzz/target.hpp"
#include "mesh/conditions/conditions.hpp"
#include "mesh/read/readers.hpp"
#include "mesh/sample_grids.hpp"

/// The map is for a C-grid of 17x4 nodes, in two blocks of 9x4.
void steadfast::fuzz::try_input(std::string_view bytes) {
  static const Grid grid = sample::c_grid(8, 3, 4);
  std::vector<Block> blocks{{sample::part_of(grid, 0, 8, 0, 3), 2, {}}, {sample::part_of(grid, 8, 16, 0, 3), 2, {}}};
  apply_neutral_map(bytes, blocks);

  std::vector<std::string> notes;
  merge_blocks(blocks, notes);
  const std::vector<Grid> grids = grids_of(blocks);
  std::vector<BlockConditions> sides(blocks.size());
  for (int b = 0; b < std::ssize(blocks); ++b) {
    for (const Side side : all_sides)
      sides[b][static_cast<int>(side)] = stored_side(blocks[b].conditions, whole_side(grids, b, side), FlowSettings());
  }
  require(sample::consistent(grids, settle_conditions(grids, sides, notes)));
}
