#include "mesh/write_plot3d.hpp"

#include <array>
#include <charconv>
#include <ostream>
#include <string>

namespace steadfast {

void write_plot3d(std::span<const Grid> blocks, std::ostream& out) {
  constexpr std::size_t per_line = 4;
  out << std::to_string(blocks.size()) << '\n';
  for (const Grid& grid : blocks) out << std::to_string(grid.ni) << ' ' << std::to_string(grid.nj) << '\n';
  std::array<char, 32> text{};
  for (const Grid& grid : blocks)
    for (const auto coordinate : {&Point::x, &Point::y})
      for (std::size_t n = 1; n <= grid.nodes.size(); ++n) {
        const double value = grid.nodes[n - 1].*coordinate;
        char* end = std::to_chars(text.data(), &text.back(), value, std::chars_format::scientific).ptr;
        *end++ = n % per_line == 0 || n == grid.nodes.size() ? '\n' : ' ';
        out.write(text.data(), end - text.data());
      }
}

}  // namespace steadfast
