#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>
#include <utility>
#include <vector>

#include "mesh/boundary.hpp"

/// Small grids of each topology, made from formulas, and what must hold of any grid's segments.
namespace steadfast::sample {

template <class Position>
Grid grid_of(int ni, int nj, const Position& position) {
  Grid grid(ni, nj);
  for (int j = 0; j < nj; ++j)
    for (int i = 0; i < ni; ++i) grid(i, j) = position(i, j);
  return grid;
}

inline Grid box(int ni, int nj) {
  return grid_of(ni, nj, [](int i, int j) { return Point{0.5 * i, 0.25 * j}; });
}

/// Round a Joukowski section, whose trailing edge is a cusp. The seam is imin and imax; the body is jmin.
inline Grid o_grid(int ni, int nj, double thickness = 0.1, double first_step = 0.05) {
  return grid_of(ni, nj, [=](int i, int j) {
    const double radius = (1 + thickness) * (1 + first_step * (std::pow(2.0, j) - 1));
    const auto circle = std::polar(radius, 2 * std::numbers::pi * i / (ni - 1)) - thickness;
    const auto z = circle + 1.0 / circle;
    return Point{z.real(), z.imag()};
  });
}

/// Parabolic coordinates round a thin body. The first and the last `wake` faces of jmin are the cut.
inline Grid c_grid(int half, int wake, int nj, double first_step = 0.05, double thickness = 0.1) {
  return grid_of(2 * half + 1, nj, [=](int i, int j) {
    const double s = 1.0 * (i - half) / (half - wake);
    const auto z =
        std::pow(std::complex(s, thickness * std::max(0.0, 1 - s * s) + first_step * (std::pow(2, j) - 1)), 2);
    return Point{z.real(), z.imag()};
  });
}

/// One of the eight ways to index a grid: bit 0 reverses i, bit 1 reverses j, and bit 2 then swaps them.
inline Grid reindexed(const Grid& grid, int way) {
  const bool swapped = (way & 4) != 0;
  return grid_of(swapped ? grid.nj : grid.ni, swapped ? grid.ni : grid.nj, [&](int i, int j) {
    if (swapped) std::swap(i, j);
    return grid((way & 1) != 0 ? grid.ni - 1 - i : i, (way & 2) != 0 ? grid.nj - 1 - j : j);
  });
}

inline Grid part_of(const Grid& grid, int first_i, int last_i, int first_j, int last_j) {
  return grid_of(last_i - first_i + 1, last_j - first_j + 1,
                 [&](int i, int j) { return grid(first_i + i, first_j + j); });
}

/// Cuts a grid into so many blocks, each time across one of them, so that most meet on parts of their sides.
inline std::vector<Grid> cut_up(const Grid& grid, std::size_t count, std::mt19937& random) {
  std::vector<Grid> blocks{grid};
  while (blocks.size() < count) {
    Grid& chosen = blocks[random() % blocks.size()];
    const Grid whole = reindexed(chosen, random() % 2 == 0 ? 0 : 4);
    if (whole.ni < 3) continue;
    const int cut = 1 + static_cast<int>(random() % (whole.ni - 2));
    chosen = part_of(whole, 0, cut, 0, whole.nj - 1);
    blocks.push_back(part_of(whole, cut, whole.ni - 1, 0, whole.nj - 1));
  }
  return blocks;
}

/// The blocks in any order, each indexed in any of the eight ways.
inline std::vector<Grid> shuffled(std::vector<Grid> blocks, std::mt19937& random) {
  std::ranges::shuffle(blocks, random);
  for (Grid& block : blocks) block = reindexed(block, static_cast<int>(random() % 8));
  return blocks;
}

/// So many blocks round the origin, each a unit square whose polar angles are scaled to fit. The grid lines are smooth
/// but for that node, and the outline is imax and jmax of every block.
inline std::vector<Grid> star(int blocks, int cells) {
  std::vector<Grid> grids;
  grids.reserve(blocks);
  for (int block = 0; block < blocks; ++block) {
    grids.push_back(grid_of(cells + 1, cells + 1, [&](int i, int j) {
      const auto z =
          std::polar(std::hypot(i, j) / cells, (2 * std::numbers::pi * block + 4 * std::atan2(j, i)) / blocks);
      return Point{z.real(), z.imag()};
    }));
  }
  return grids;
}

inline bool identical(const Grid& a, const Grid& b) {
  return a.ni == b.ni &&
         std::ranges::equal(a.nodes, b.nodes, [](Point p, Point q) { return p.x == q.x && p.y == q.y; });
}

/// Each face lies in one segment, in order, and each connection has a partner that leads back to it.
inline bool consistent(std::span<const Grid> blocks, const std::vector<Segment>& segments) {
  std::vector<std::array<int, 4>> covered(blocks.size());
  for (const Segment& here : segments) {
    const int begin = std::exchange(covered[here.block][static_cast<int>(here.side)], here.end);
    if (here.begin != begin || here.end <= here.begin) return false;
    const auto leads_to = [](const Segment& from, const Segment& to) {
      return from.link.block == to.block && from.link.side == to.side && from.link.begin == to.begin;
    };
    const auto leads_back = [&](const Segment& there) {
      return &there != &here && there.is_connection() && leads_to(here, there) && leads_to(there, here) &&
             there.end - there.begin == here.end - here.begin && there.link.reversed == here.link.reversed;
    };
    if (here.is_connection() && std::ranges::none_of(segments, leads_back)) return false;
  }
  return std::ranges::equal(covered, blocks, [](const std::array<int, 4>& faces, const Grid& grid) {
    return faces == std::array{grid.nj - 1, grid.nj - 1, grid.ni - 1, grid.ni - 1};
  });
}

}  // namespace steadfast::sample
