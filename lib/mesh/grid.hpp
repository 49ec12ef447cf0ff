#pragma once

#include <functional>
#include <span>
#include <vector>

#include "config/mesh_settings.hpp"
#include "core/point.hpp"

namespace steadfast {

/// Of the quadrilateral with these corners, positive if they run anticlockwise.
template <class T>
T signed_area_of(PointOf<T> a, PointOf<T> b, PointOf<T> c, PointOf<T> d) {
  return 0.5 * cross(c - a, d - b);
}

/// The nodes of one structured block, of either handedness, with i running fastest.
struct Grid {
  int ni = 0;
  int nj = 0;
  std::vector<Point> nodes;

  Grid() = default;
  Grid(int nodes_i, int nodes_j) : ni(nodes_i), nj(nodes_j), nodes(static_cast<std::size_t>(ni) * nj) {}

  Point& operator()(int i, int j) { return nodes[static_cast<std::size_t>(j) * ni + i]; }
  Point operator()(int i, int j) const { return nodes[static_cast<std::size_t>(j) * ni + i]; }
  Extent cells() const { return {ni - 1, nj - 1}; }

  /// Positive where i, j are right-handed.
  double signed_area(int i, int j) const {
    return signed_area_of((*this)(i, j), (*this)(i + 1, j), (*this)(i + 1, j + 1), (*this)(i, j + 1));
  }
};

inline std::vector<Extent> cells_of(std::span<const Grid> blocks) {
  std::vector<Extent> cells;
  for (const Grid& grid : blocks) cells.push_back(grid.cells());
  return cells;
}

inline double count_of(std::span<const Extent> blocks) {
  double count = 0;
  for (const Extent cells : blocks) count += static_cast<double>(cells.ni) * cells.nj;
  return count;
}

/// A rectangle with as many cells: the block itself, or of several blocks a single row.
inline Extent as_rectangle(std::span<const Extent> blocks) {
  return blocks.size() == 1 ? blocks[0] : Extent{static_cast<int>(count_of(blocks)), 1};
}

/// What is known of a grid before it is generated or read.
struct GridSize {
  Extent nodes;              ///< of several blocks: a rectangle with about as many; zero if it is not known
  double bytes_to_make = 0;  ///< the memory that generating or reading it takes in one process

  double count() const { return static_cast<double>(nodes.ni) * nodes.nj; }
};

inline GridSize size_of(std::span<const Grid> blocks) {
  if (blocks.size() == 1) return {{blocks[0].ni, blocks[0].nj}};
  const int side = static_cast<int>(std::sqrt(count_of(cells_of(blocks)))) + 1;
  return {{side, side}};
}

/// Throws InputError for a grid that is too large.
using SizeCheck = std::function<void(const GridSize&)>;
inline void admit_any(const GridSize& /*size*/) {}

}  // namespace steadfast
