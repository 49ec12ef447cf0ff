#include "discrete/layout/atlas.hpp"

#include <algorithm>

namespace steadfast {
namespace {

void add(std::vector<Term>& terms, double weight, const Place& place) {
  const auto known = std::ranges::find_if(terms, [&](const Term& term) { return term.place.is_same(place); });
  if (known == terms.end()) return terms.push_back({weight, place});
  known->weight += weight;
  if (std::abs(known->weight) < 1e-12) terms.erase(known);
}

}  // namespace

Atlas::Atlas(const Domain& domain) : domain_(domain), connectivity_(cells_of(domain.blocks), domain.segments) {
  for (const Grid& grid : domain.blocks) {
    handedness_.push_back(grid.signed_area(0, 0) > 0 ? 1 : -1);
    first_nodes_.push_back(first_nodes_.back() + grid.ni * grid.nj);
  }
}

const Segment* Atlas::condition_at(const BlockCell& cell, Side side) const {
  const Segment* segment = connectivity_.segment_at(cell, side);
  return segment != nullptr && !segment->is_connection() ? segment : nullptr;
}

std::optional<Place> Atlas::along(const BlockCell& cell, Side side, int steps) const {
  Heading heading{cell, side, side_of(1 - axis_of(side), false)};
  while (steps > 0 && connectivity_.advance(heading)) --steps;
  if (steps > 1) return std::nullopt;
  return Place{heading.cell, heading.shift, steps == 1 ? std::optional(heading.ahead) : std::nullopt};
}

std::vector<Place> Atlas::round_node(const Heading& start) const {
  std::vector<Place> places;
  for (Heading heading = start;;) {
    if (!connectivity_.turn(heading)) {
      places.push_back({heading.cell, heading.shift, heading.ahead});
      return places;
    }
    if (heading.cell == start.cell && heading.ahead == start.ahead && heading.aside == start.aside) return places;
    places.push_back({heading.cell, heading.shift});
  }
}

std::vector<Term> Atlas::diagonal(const BlockCell& cell, Side a, Side b) const {
  const std::vector<Place> one_way = round_node({cell, a, b});
  const std::vector<Place> other_way = round_node({cell, b, a});
  const bool is_inside = !one_way.back().beyond;
  const std::size_t cells = is_inside ? one_way.size() + 1 : one_way.size() + other_way.size() - 1;
  if (cells == 1) return {};
  if (cells == 4 || (cells == 2 && !is_inside)) {
    // At a trailing edge, where four cells meet too, each surface keeps its own ghost.
    const bool takes_other = one_way.size() == 1 || (other_way.size() == 2 && !is_inside);
    return {{1, takes_other ? other_way[1] : one_way[1]}};
  }
  // The node's value is the mean of the cells, with the two ghosts, if any, as one more. A stencil takes it for the
  // mean of the cell, its two neighbours and the blend.
  const double share = 4.0 / static_cast<double>(is_inside ? cells : cells + 1);
  std::vector<Term> terms;
  add(terms, share - 1, {cell});
  for (const std::vector<Place>* way : {&one_way, &other_way}) {
    add(terms, -1, way->front());
    for (const Place& place : *way) add(terms, is_inside || place.beyond ? 0.5 * share : share, place);
  }
  return terms;
}

}  // namespace steadfast
