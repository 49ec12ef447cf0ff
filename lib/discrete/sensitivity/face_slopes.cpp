#include <algorithm>
#include <map>
#include <set>

#include "core/collective.hpp"
#include "discrete/sensitivity/lagrangian.hpp"

namespace steadfast {
namespace {

using FaceSet = std::set<int>;

/// The faces on which the values in the rim depend, by position.
std::map<int, FaceSet> faces_behind_rim(const Geometry& geometry) {
  std::map<int, FaceSet> faces;
  const auto inherit = [&](int position, int source) {
    const FaceSet sources = faces[source];
    faces[position].insert(sources.begin(), sources.end());
  };
  for (int n = 0; n < std::ssize(geometry.boundary.faces); ++n) {
    const BoundaryFace& face = geometry.boundary.faces[n];
    faces[face.cell - face.inward].insert(n);
  }
  for (const Rim::Blend& blend : geometry.layout.rim.blends) {
    for (const auto& term : blend.terms) inherit(blend.position, term.second);
  }
  for (const Corner& corner : geometry.boundary.corners) {
    for (const int step : corner.inward) inherit(corner.position, corner.position + step);
  }
  return faces;
}

/// The faces on which the terms of the owned cells depend, for the cells that have any.
std::map<int, FaceSet> faces_of_cells(const Geometry& geometry) {
  const std::map<int, FaceSet> behind = faces_behind_rim(geometry);
  std::map<int, FaceSet> faces;
  geometry.layout.for_each_index([&](const Patch& patch, int i, int j) {
    if (std::min({i, j, patch.box.ni - 1 - i, patch.box.nj - 1 - j}) >= Frame::ghost_layers) return;
    for (int dj = -2; dj <= 2; ++dj) {
      for (int di = std::abs(dj) - 2; di <= 2 - std::abs(dj); ++di) {
        const auto found = behind.find(patch.frame.at(i + di, j + dj));
        if (found != behind.end()) faces[patch.owned(i, j)].insert(found->second.begin(), found->second.end());
      }
    }
  });
  return faces;
}

/// Colours for the faces, such that no cell depends on two of one colour.
std::vector<int> colours_of(const std::map<int, FaceSet>& faces_of_cell, std::size_t count) {
  std::vector<FaceSet> rivals(count);
  for (const auto& [cell, faces] : faces_of_cell) {
    for (const int face : faces) rivals[face].insert(faces.begin(), faces.end());
  }
  std::vector<int> colours(count, -1);
  for (std::size_t face = 0; face < count; ++face) {
    int colour = 0;
    while (std::ranges::any_of(rivals[face], [&](int rival) { return colours[rival] == colour; })) ++colour;
    colours[face] = colour;
  }
  return colours;
}

/// The step for each number of a face; 0 for one that nothing reads.
FaceShape<double> steps_for(const BoundaryFace& face) {
  const double position = metric_step * std::max(face.geometry.length, length(face.geometry.centre));
  const double stretch = face.segment.values.profile == Profile::parabolic ? metric_step : 0;
  return {{{position, position}, {metric_step, metric_step}, 0, metric_step * face.geometry.area},
          {metric_step, metric_step},
          {stretch, stretch},
          metric_step * face.depth};
}

}  // namespace

std::vector<FaceShape<double>> slopes_by_faces(Lagrangian& lagrangian) {
  const Layout& layout = lagrangian.geometry().layout;
  std::vector<BoundaryFace>& faces = lagrangian.geometry().boundary.faces;
  const FlowDefinition flow = lagrangian.residual().equations().definition();
  const std::map<int, FaceSet> faces_of_cell = faces_of_cells(lagrangian.geometry());
  const std::vector<int> colours = colours_of(faces_of_cell, faces.size());
  const double last_colour = reduced(layout.comm, colours.empty() ? 0 : std::ranges::max(colours), MPI_MAX);

  std::vector<FaceShape<double>> shapes(faces.begin(), faces.end());
  std::vector<FaceShape<double>> steps(faces.size());
  std::vector<FaceShape<double>> slopes(faces.size());
  std::ranges::transform(faces, steps.begin(), steps_for);
  for (int colour = 0; colour <= last_colour; ++colour) {
    std::vector<int> cells;
    std::vector<int> causes;  // the face that changes each of them
    for (const auto& [cell, its_faces] : faces_of_cell) {
      const auto cause = std::ranges::find_if(its_faces, [&](int face) { return colours[face] == colour; });
      if (cause == its_faces.end()) continue;
      cells.push_back(cell);
      causes.push_back(*cause);
    }
    const Strips rows = layout.strips_of(cells);
    for (std::size_t number = 0; number < FaceShape<double>().numbers().size(); ++number) {
      const auto in = [=](FaceShape<double>& shape) -> double& { return *shape.numbers()[number]; };
      const bool is_read = std::ranges::any_of(causes, [&](int face) { return in(steps[face]) > 0; });
      if (reduced(layout.comm, is_read ? 1 : 0, MPI_MAX) == 0) continue;
      const auto shift = [&](double sign) {
        for (const int face : causes) in(faces[face]) = in(shapes[face]) + sign * in(steps[face]);
        lagrangian.residual().set_flow(flow);  // which reads the faces again
      };
      const std::vector<double>& changes = lagrangian.forward_changes(shift, &rows);
      for (std::size_t k = 0; k < cells.size(); ++k) {
        if (const double step = in(steps[causes[k]]); step > 0) in(slopes[causes[k]]) += changes[cells[k]] / step;
      }
    }
  }
  return slopes;
}

}  // namespace steadfast
