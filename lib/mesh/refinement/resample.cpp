#include "mesh/refinement/resample.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "geometry/spline.hpp"
#include "mesh/connectivity.hpp"
#include "mesh/describe.hpp"

namespace steadfast {
namespace {

/// The nodes at which a side turns far more than at those beside them, or by so much that it cannot be a curve.
void add_corners(const Grid& grid, Side side, std::set<int>& corners) {
  constexpr double slightest = 0.002, contrast = 8, sharp = 60 * degree;
  const int faces = faces_along(side, grid.cells());
  const auto step = [&](int k) { return node_on(grid, side, k + 1) - node_on(grid, side, k); };
  const auto turn = [&](int k) { return k > 0 && k < faces ? std::abs(turn_between(step(k - 1), step(k))) : 0; };
  for (int k = 1; k < faces; ++k) {
    if (turn(k) > std::min(sharp, slightest + contrast * std::max(turn(k - 1), turn(k + 1)))) corners.insert(k);
  }
}

/// Whether a wall turns sharply at two nodes in a row, as a curve does that has too few of them.
bool has_coarse_wall(const Domain& domain) {
  constexpr double sharp = 20 * degree;
  return std::ranges::any_of(domain.segments, [&](const Segment& wall) {
    const auto step = [&](int k) { return domain.node(wall, k + 1) - domain.node(wall, k); };
    const auto is_sharp = [&](int k) { return std::abs(turn_between(step(k - 1), step(k))) > sharp; };
    for (int k = wall.begin + 2; wall.condition->is_wall && k < wall.end; ++k) {
      if (is_sharp(k - 1) && is_sharp(k)) return true;
    }
    return false;
  });
}

/// The points at some places on a grid line.
std::vector<Point> resampled(const std::vector<Point>& line, const std::set<int>& fixed,
                             const std::vector<double>& places) {
  std::vector<Point> points{line[0]};
  for (auto end = std::next(fixed.begin()); end != fixed.end(); ++end) {
    const int first = *std::prev(end);
    std::vector<double> widths;
    for (int k = first; k < *end; ++k) widths.push_back(length(line[k + 1] - line[k]));
    const CurveSpline curve({line.begin() + first, line.begin() + *end + 1});
    const RunningSum distance(widths);
    while (points.size() < places.size() && places[points.size()] <= *end) {
      const double place = places[points.size()];
      const int node = static_cast<int>(place);
      points.push_back(place == node ? line[node] : curve(distance(place - first)));
    }
  }
  return points;
}

/// Resamples the lines along i, and exchanges the indices.
Grid resampled_and_turned(const Grid& grid, const std::set<int>& fixed, const std::vector<double>& places) {
  Grid turned(grid.nj, static_cast<int>(places.size()));
  for (int j = 0; j < grid.nj; ++j) {
    const auto row = grid.nodes.begin() + static_cast<std::ptrdiff_t>(j) * grid.ni;
    const std::vector<Point> line = resampled({row, row + grid.ni}, fixed, places);
    for (int k = 0; k < turned.nj; ++k) turned(j, k) = line[k];
  }
  return turned;
}

/// Interpolates what `at(i, j)` gives at the nodes of a grid.
auto bilinear(const Grid& grid, double along_i, double along_j, const auto& at) {
  const int i = std::min(static_cast<int>(along_i), grid.ni - 2);
  const int j = std::min(static_cast<int>(along_j), grid.nj - 2);
  const auto on_row = [&](int row) { return at(i, row) + (along_i - i) * (at(i + 1, row) - at(i, row)); };
  return on_row(j) + (along_j - j) * (on_row(j + 1) - on_row(j));
}

/// The splines of neighbouring lines may cross where a coarse grid bends sharply. There they give way to the straight
/// sides of its cells.
void unfold(Grid& fine, const Grid& grid, const NodePlaces& places) {
  const Grid curved = fine;
  std::set<Index> straightened;  // nodes of the coarse grid
  for (std::size_t before = 0;; before = straightened.size()) {
    for (const auto& [i, j] : folded_cells(fine)) {
      for (int a = static_cast<int>(places[0][i]); a < places[0][i + 1] + 1; ++a) {
        for (int b = static_cast<int>(places[1][j]); b < places[1][j + 1] + 1; ++b) straightened.insert({a, b});
      }
    }
    if (straightened.size() == before) return;
    const auto share_at = [&](int i, int j) { return straightened.contains({i, j}) ? 1.0 : 0.0; };
    for (int j = 0; j < fine.nj; ++j) {
      for (int i = 0; i < fine.ni; ++i) {
        const double share = bilinear(grid, places[0][i], places[1][j], share_at);
        fine(i, j) = curved(i, j) + share * (bilinear(grid, places[0][i], places[1][j], grid) - curved(i, j));
      }
    }
  }
}

}  // namespace

RunningSum::RunningSum(std::span<const double> widths) {
  const auto count = std::ssize(widths);
  for (const double width : widths) sums_.push_back(sums_.back() + width);
  for (int k = 0; k <= count; ++k) {
    const double before = k > 0 ? widths[k - 1] : square(widths[0]) / widths[std::min<long>(1, count - 1)];
    const double after = k < count ? widths[k] : square(widths[k - 1]) / widths[std::max(0, k - 2)];
    const double half_rate = 0.5 * std::log(after / before);
    const double slope = std::sqrt(before * after) * (half_rate == 0 ? 1 : half_rate / std::sinh(half_rate));
    slopes_.push_back(std::min(slope, 2 * std::min(before, after)));
  }
}

double RunningSum::operator()(double count) const {
  const std::size_t k = std::min(static_cast<std::size_t>(count), sums_.size() - 2);
  const double t = count - static_cast<double>(k);
  return sums_[k] + t * t * (3 - 2 * t) * (sums_[k + 1] - sums_[k]) +
         t * (1 - t) * ((1 - t) * slopes_[k] - t * slopes_[k + 1]);
}

BreakPoints fixed_nodes(const Domain& domain) {
  BreakPoints corners(domain.blocks.size());
  for (std::size_t block = 0; block < corners.size(); ++block) {
    for (const Side side : all_sides) add_corners(domain.blocks[block], side, corners[block][axis_along(side)]);
  }
  return break_points(domain, std::move(corners));
}

Domain resampled(const Domain& domain, const std::vector<NodePlaces>& places) {
  const BreakPoints fixed = fixed_nodes(domain);
  Domain fine = domain;
  for (std::size_t block = 0; block < places.size(); ++block) {
    Grid& grid = fine.blocks[block];
    for (int axis = 0; axis < 2; ++axis) grid = resampled_and_turned(grid, fixed[block][axis], places[block][axis]);
    unfold(grid, domain.blocks[block], places[block]);
  }
  const std::string warning =
      "a wall has too few nodes to define its shape, and the error bars of a refined grid do not cover that; start "
      "from a finer one";
  if (has_coarse_wall(domain) && std::ranges::count(fine.warnings, warning) == 0) fine.warnings.push_back(warning);
  renumber_segments(fine.segments, places);
  snap_connections(fine.blocks, fine.segments);
  at_place(fmt::format("{}, refined to {}", domain.source, size_text(fine)), [&] { check_blocks(fine.blocks); });
  measure_segments(fine);
  return fine;
}

Domain subdivided(const Domain& domain, int parts) {
  std::vector<NodePlaces> places;
  for (const Extent cells : cells_of(domain.blocks)) {
    NodePlaces& of_block = places.emplace_back();
    for (int axis = 0; axis < 2; ++axis) {
      for (int k = 0; k <= parts * (axis == 0 ? cells.ni : cells.nj); ++k)
        of_block[axis].push_back(static_cast<double>(k) / parts);
    }
  }
  return resampled(domain, places);
}

bool needs_generating_again(const Case& setup, const Domain& domain) {
  const auto has_ranges = [](const std::string& side) { return side.find(':') != std::string::npos; };
  // On fewer cells an airfoil's grid bends so sharply that its splines may cross.
  constexpr double fewest_cells = 4000;
  const bool is_coarse =
      has_coarse_wall(domain) || (domain.has_unit_chord && count_of(cells_of(domain.blocks)) < fewest_cells);
  return setup.mesh.file.empty() && setup.mesh.map.empty() && !domain.has_several_blocks() &&
         std::ranges::none_of(setup.boundary, has_ranges) && is_coarse;
}

Domain finer_grid_of(const Case& setup, const Domain& domain, int parts) {
  if (!needs_generating_again(setup, domain)) return subdivided(domain, parts);
  Case finer = setup;
  const Extent cells = domain.blocks[0].cells();
  finer.mesh.size = {parts * cells.ni + 1, parts * cells.nj + 1};
  if (setup.mesh.wall_spacing && setup.mesh.size)
    finer.mesh.wall_spacing = *setup.mesh.wall_spacing * (setup.mesh.size->nj - 1) / (parts * cells.nj);
  return load_domain(finer);
}

}  // namespace steadfast
