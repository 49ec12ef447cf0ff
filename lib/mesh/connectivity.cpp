#include "mesh/connectivity.hpp"

#include <algorithm>

namespace steadfast {

Connectivity::Connectivity(std::vector<Extent> cells, const std::vector<Segment>& segments)
    : cells_(std::move(cells)), faces_(cells_.size()) {
  for (std::size_t block = 0; block < cells_.size(); ++block) {
    for (const Side side : all_sides) faces_[block][static_cast<int>(side)].resize(faces_along(side, cells_[block]));
  }
  for (const Segment& segment : segments) {
    auto& faces = faces_[segment.block][static_cast<int>(segment.side)];
    std::fill(faces.begin() + segment.begin, faces.begin() + segment.end, &segment);
  }
}

BlockCell Connectivity::behind(int block, Side side, int face) const {
  BlockCell cell{block, {face, face}};
  cell.index[axis_of(side)] = !is_max(side) ? 0 : (axis_of(side) == 0 ? cells_[block].ni : cells_[block].nj) - 1;
  return cell;
}

bool Connectivity::lies_on(const BlockCell& cell, Side side) const {
  return cell == behind(cell.block, side, cell.index[1 - axis_of(side)]);
}

const Segment* Connectivity::segment_at(const BlockCell& cell, Side side) const {
  return lies_on(cell, side) ? faces_[cell.block][static_cast<int>(side)][cell.index[1 - axis_of(side)]] : nullptr;
}

bool Connectivity::advance(Heading& heading) const {
  const int axis = axis_of(heading.ahead);
  if (!lies_on(heading.cell, heading.ahead)) {
    heading.cell.index[axis] += is_max(heading.ahead) ? 1 : -1;
    return true;
  }
  const Segment* segment = segment_at(heading.cell, heading.ahead);
  if (segment == nullptr || !segment->is_connection()) return false;
  const Link& link = segment->link;
  heading = {behind(link.block, link.side, segment->face_beyond(heading.cell.index[1 - axis])), opposite(link.side),
             side_of(1 - axis_of(link.side), is_max(heading.aside) != link.reversed), heading.shift + link.shift};
  return true;
}

bool Connectivity::turn(Heading& heading) const {
  if (!advance(heading)) return false;
  heading = {heading.cell, heading.aside, opposite(heading.ahead), heading.shift};
  return true;
}

std::optional<BlockCell> Connectivity::lone_cell() const {
  for (int block = 0; block < std::ssize(cells_); ++block) {
    for (const Side side : {Side::imin, Side::jmin}) {
      for (int face = 0; face < faces_along(side, cells_[block]); ++face) {
        Heading out{behind(block, side, face), side};
        Heading in{out.cell, opposite(side)};
        if (!advance(out) && !advance(in)) return out.cell;
      }
    }
  }
  return std::nullopt;
}

}  // namespace steadfast
