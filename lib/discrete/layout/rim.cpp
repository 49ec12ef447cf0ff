#include "discrete/layout/rim.hpp"

namespace steadfast {
namespace {

/// The index, within a patch, of the cells along one of its sides.
int edge_of(const Patch& patch, Side side) {
  return !is_max(side) ? 0 : (axis_of(side) == 0 ? patch.box.ni : patch.box.nj) - 1;
}

int outward(const Patch& patch, Side side) { return (is_max(side) ? 1 : -1) * patch.frame.step(axis_of(side)); }

}  // namespace

Rim::Rim(const Atlas& atlas, const std::vector<Patch>& patches) : end(patches.back().frame.end()) {
  for (int number = 0; number < std::ssize(patches); ++number) {
    for (const Side side : {Side::jmin, Side::jmax, Side::imin, Side::imax})
      add_side(atlas, patches[number], number, side);
    for (const Side along_j : {Side::jmin, Side::jmax}) {
      for (const Side along_i : {Side::imin, Side::imax}) add_corner(atlas, patches[number], {along_i, along_j});
    }
  }
}

void Rim::add_side(const Atlas& atlas, const Patch& patch, int number, Side side) {
  const int step = outward(patch, side);
  for (int layer = 1; layer <= Frame::ghost_layers; ++layer) {
    for (int k = 0; k < faces_along(side, {patch.box.ni, patch.box.nj}); ++k) {
      const auto [i, j] = axis_of(side) == 0 ? Index{edge_of(patch, side), k} : Index{k, edge_of(patch, side)};
      const std::optional<Place> place = atlas.along(patch.cell(i, j), side, layer);
      const int position = patch.frame.at(i, j) + layer * step;
      if (place && place->beyond && layer == 1) {
        ghosts.push_back({position, -step, *place, number, patch.owned(i, j)});
      } else if (place) {
        add(atlas, position, {{1, *place}});
      }
    }
  }
}

void Rim::add_corner(const Atlas& atlas, const Patch& patch, std::array<Side, 2> sides) {
  const int i = edge_of(patch, sides[0]);
  const int j = edge_of(patch, sides[1]);
  const int k = patch.frame.at(i, j);
  const std::array steps{outward(patch, sides[0]), outward(patch, sides[1])};
  const std::vector<Term> terms = atlas.diagonal(patch.cell(i, j), sides[0], sides[1]);
  if (terms.empty()) return corners.push_back({k + steps[0] + steps[1], {-steps[0], -steps[1]}});
  add(atlas, k + steps[0] + steps[1], terms);
  for (int axis = 0; axis < 2 && terms.size() > 1; ++axis)
    irregular_faces.emplace_back(axis, k + std::max(steps[axis], 0));
}

void Rim::add(const Atlas& atlas, int position, const std::vector<Term>& terms) {
  if (terms.size() == 1 && !terms[0].place.beyond) return copies.push_back({position, terms[0].place});
  Blend& blend = blends.emplace_back(Blend{position, {}});
  for (const auto& [weight, place] : terms) {
    blend.terms.emplace_back(weight, end);
    if (place.beyond) ghosts.push_back({end++, 1, place});
    copies.push_back({end++, {place.cell, place.shift}});
    if (place.beyond) copies.push_back({end++, atlas.along(place.cell, opposite(*place.beyond), 1).value()});
  }
}

}  // namespace steadfast
