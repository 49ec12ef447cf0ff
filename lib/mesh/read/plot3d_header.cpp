#include "mesh/read/plot3d_header.hpp"

#include <algorithm>
#include <cmath>

#include "core/error.hpp"

namespace steadfast {

std::string Plot3dHeader::wording() const {
  return sizes.size() == 1 ? fmt::format("{} nodes", wording_of(sizes[0]))
                           : fmt::format("{} blocks with {} nodes", sizes.size(), nodes);
}

std::optional<Plot3dHeader> read_header(std::span<const int> integers, bool counted, int dimensions) {
  if (integers.empty()) return {};
  const int blocks = counted ? integers[0] : 1;
  if (counted) integers = integers.subspan(1);
  if (blocks < 1 || blocks > max_blocks || std::ssize(integers) < blocks * dimensions) return {};

  Plot3dHeader header{counted, dimensions, {}, 0};
  double nodes = 0;
  for (int b = 0; b < blocks; ++b) {
    BlockSize size{1, 1, 1};
    std::ranges::copy(integers.subspan(b * dimensions, dimensions), size.begin());
    if (std::ranges::min(size) < 1) return {};
    nodes += static_cast<double>(size[0]) * size[1] * size[2];
    header.sizes.push_back(size);
  }
  header.nodes = static_cast<std::int64_t>(std::min(nodes, 1e17));
  return header;
}

std::vector<Plot3dHeader> possible_headers(std::span<const int> integers) {
  std::vector<Plot3dHeader> headers;
  for (const bool counted : {true, false})
    for (const int dimensions : {3, 2})
      if (auto header = read_header(integers, counted, dimensions)) headers.push_back(std::move(*header));
  return headers;
}

void Blanking::add(double value) {
  all_flags_ = all_flags_ && value == std::floor(value) && value >= -max_blocks && value <= 2;
  visible_ += value == 1 ? 1 : 0;
  holes_ += value == 0 ? 1 : 0;
}

void Blanking::require_nothing_blanked() const {
  if (holes_ > 0)
    throw InputError("the blanking array hides {} nodes, as in an overset grid; such grids cannot be solved", holes_);
}

}  // namespace steadfast
