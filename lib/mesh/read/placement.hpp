#pragma once

#include <algorithm>

#include "config/mesh_settings.hpp"

namespace steadfast {

/// The indices of a node, or a step between nodes.
struct Node {
  int i = 0;
  int j = 0;
  bool operator==(const Node&) const = default;
};

inline Node operator+(Node a, Node b) { return {a.i + b.i, a.j + b.j}; }
inline Node operator-(Node a, Node b) { return {a.i - b.i, a.j - b.j}; }
inline Node operator*(int s, Node a) { return {s * a.i, s * a.j}; }

/// Where a block's nodes lie among those of another: shifted, and perhaps turned or mirrored.
struct Placement {
  Node origin;
  Node step_i{1, 0};
  Node step_j{0, 1};
  bool operator==(const Placement&) const = default;

  Node turned(Node step) const { return step.i * step_i + step.j * step_j; }
  Node operator()(Node node) const { return origin + turned(node); }

  /// First `inner`, then this.
  Placement after(const Placement& inner) const {
    return {(*this)(inner.origin), turned(inner.step_i), turned(inner.step_j)};
  }
};

/// The lowest and the highest corner of a placed block.
struct Footprint {
  Node low;
  Node high;
};

inline Footprint footprint_of(const Placement& placement, Extent cells) {
  const Node a = placement.origin;
  const Node b = placement({cells.ni, cells.nj});
  return {{std::min(a.i, b.i), std::min(a.j, b.j)}, {std::max(a.i, b.i), std::max(a.j, b.j)}};
}

/// The placement with these steps that has its lowest corner at node (0, 0).
inline Placement at_origin(Node step_i, Node step_j, Extent cells) {
  return {Node{} - footprint_of({{}, step_i, step_j}, cells).low, step_i, step_j};
}

}  // namespace steadfast
