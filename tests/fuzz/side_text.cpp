#include "core/text.hpp"
#include "fuzz/target.hpp"
#include "mesh/conditions/conditions.hpp"
#include "mesh/sample_grids.hpp"

/// The first byte chooses the grid and the fluid, and the lines after it are the four sides.
void steadfast::fuzz::try_input(std::string_view bytes) {
  static const std::array grids{sample::box(17, 4), sample::o_grid(17, 4), sample::c_grid(8, 3, 4)};
  const auto lines = split(bytes, '\n');
  const unsigned char choice = bytes.empty() ? 0 : bytes[0];
  const Grid& grid = grids[choice % 3];
  const Fluid fluid = choice % 2 == 0 ? Fluid::compressible : Fluid::incompressible;

  std::array<SideConditions, 4> sides;
  for (std::size_t s = 0; s < sides.size() && s + 1 < lines.size(); ++s)
    sides[s] = parse_side(lines[s + 1], all_sides[s], faces_along(all_sides[s], grid.cells()), fluid);
  std::vector<std::string> notes;
  require(sample::consistent({&grid, 1}, settle_conditions({&grid, 1}, {sides}, notes)));
}
