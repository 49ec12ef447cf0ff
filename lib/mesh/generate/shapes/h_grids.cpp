// The shapes that cut a section with upright grid lines.
#include <algorithm>
#include <cmath>

#include "core/bisect.hpp"
#include "core/error.hpp"
#include "geometry/section.hpp"
#include "mesh/generate/shape.hpp"

namespace steadfast {
namespace {

/// A section cut by upright grid lines. Ahead of it and behind it, `lower` and `upper` are one line.
struct SlicedSection {
  Stations x;
  std::vector<double> lower;
  std::vector<double> upper;
  int nose = 0;  ///< the node at which the sides part
  int tail = 0;  ///< the node at which they meet again
};

/// Slices a section that is turned anticlockwise by `stagger` radians about the origin, in a box that extends
/// `reach` along x beyond each end. The lines ahead and behind run parallel to the chord.
SlicedSection sliced(const AirfoilSection& section, double stagger, double reach, int cells) {
  const Point chord{std::cos(stagger), std::sin(stagger)};
  // The outline goes on from each corner of a base to its middle, which it reaches after a distance of 1.
  const auto turned = [&](double distance) {
    const double on_sides = std::clamp(distance, 0.0, section.perimeter());
    const Point point =
        section(on_sides) + std::abs(distance - on_sides) * (section.trailing_edge() - section(on_sides));
    return point.x * chord + point.y * Point{-chord.y, chord.x};
  };
  const double front = section.farthest({-chord.x, chord.y});
  const Point nose = turned(front);
  const Point tail = turned(-1);
  const double end = section.perimeter() + 1;

  const int beside = share_of(cells, 0.25);
  const int on_section = cells - 2 * beside;
  const double width = tail.x - nose.x;
  const double nose_spacing = 0.15 * width / on_section;
  const double tail_spacing = 0.5 * width / on_section;
  const Stations offsets = joined(joined(leading_to_zero(geometric(beside, reach, nose_spacing)),
                                         two_sided(on_section, width, nose_spacing, tail_spacing)),
                                  geometric(beside, reach, tail_spacing));

  SlicedSection slices{{}, {}, {}, beside, beside + on_section};
  for (int i = 0; i <= cells; ++i) {
    const double x = nose.x + offsets[i];
    slices.x.push_back(x);
    if (i > slices.nose && i < slices.tail) {
      slices.lower.push_back(turned(bisect(-1, front, [&](double at) { return x - turned(at).x; })).y);
      slices.upper.push_back(turned(bisect(front, end, [&](double at) { return turned(at).x - x; })).y);
    } else {
      const Point edge = i <= slices.nose ? nose : tail;
      slices.lower.push_back(edge.y + (x - edge.x) * std::tan(stagger));
      slices.upper.push_back(slices.lower.back());
    }
  }
  return slices;
}

AirfoilSection section_of(const GridRequest& request) {
  const MeshSettings& mesh = request.mesh;
  return load_section("mesh.section", mesh.section.empty() ? "naca0012" : mesh.section, edge_for(mesh, request.flow));
}

}  // namespace

/// An H-grid in the passage from the upper side of one blade to the lower side of the next.
GeneratedGrid cascade_grid(const GridRequest& request) {
  const MeshSettings& mesh = request.mesh;
  const AirfoilSection section = section_of(request);
  const double pitch = mesh.pitch.value_or(1);
  const double stagger = mesh.stagger.value_or(0);
  const double length = mesh.length.value_or(3);
  if (length <= 1) throw InputError("mesh.length: {:g} leaves no room for the blade, whose chord is 1", length);

  const int cells = request.cells.ni;
  const SlicedSection blade = sliced(section, stagger * degree, (length - 1) / 2 * std::cos(stagger * degree), cells);
  std::vector<double> next_blade = blade.lower;
  for (int i = 0; i <= cells; ++i) {
    next_blade[i] += pitch;
    if (next_blade[i] <= blade.upper[i]) throw InputError("mesh.pitch: blades {:g} apart overlap", pitch);
  }
  const Stations across = from_wall(request, both_ends, pitch, 2 * suitable_spacing(request, 0.002));
  const std::string side = wall_between(blade.nose, blade.tail, cells, "periodic");
  return {.grid = sheared_grid(blade.x, blade.upper, next_blade, across),
          .boundary = {"inflow", "outflow", side, side},
          .description = fmt::format("cascade of {}, pitch {:g}, stagger {:g} degrees", section.name(), pitch, stagger),
          .notes = section.notes(),
          .warnings = section.warnings()};
}

/// An H-grid over the upper half of a symmetric section. The defaults are the box of Riggins (1988).
GeneratedGrid half_airfoil_grid(const GridRequest& request) {
  const MeshSettings& mesh = request.mesh;
  const AirfoilSection section = section_of(request);
  if (!section.symmetric()) throw InputError("mesh.section: {} is not symmetric, so it has no half", section.name());
  const double length = mesh.length.value_or(7);
  const double height = mesh.height.value_or(8);
  if (length <= 1) throw InputError("mesh.length: {:g} leaves no room for the section, whose chord is 1", length);

  const int cells = request.cells.ni;
  SlicedSection half = sliced(section, 0, (length - 1) / 2, cells);
  std::fill_n(half.upper.begin(), half.nose + 1, 0.0);
  if (std::ranges::max(half.upper) >= height) throw InputError("mesh.height: {:g} is lower than the section", height);
  const Stations across = from_wall(request, geometric, height, suitable_spacing(request, 0.002));
  return {
      .grid = sheared_grid(half.x, half.upper, std::vector(cells + 1, height), across),
      .boundary = {duct_inlet(request), "outflow", wall_between(half.nose, half.tail, cells, "symmetry"), "farfield"},
      .description = fmt::format("upper half of {}, H-grid", section.name()),
      .notes = section.notes(),
      .warnings = section.warnings()};
}

}  // namespace steadfast
