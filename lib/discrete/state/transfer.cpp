#include "discrete/state/transfer.hpp"

#include <algorithm>

#include "discrete/residual/system.hpp"

namespace steadfast {
namespace {

/// The distance between the middles of a cell's two faces along an axis.
double width_of(const Grid& nodes, Index cell, int axis) {
  const auto [i, j] = cell;
  const Point diagonal = nodes(i + 1, j + 1) - nodes(i, j);
  const Point other = nodes(i + 1, j) - nodes(i, j + 1);
  return 0.5 * length(axis == 0 ? diagonal + other : diagonal - other);
}

/// Van Albada's mean of two slopes, which is near the smaller where they differ much.
double limited_mean(double a, double b) { return a * b > 0 ? a * b * (a + b) / (a * a + b * b) : 0; }

}  // namespace

Transfer::Transfer(const Residual& fine, const Residual& coarse, const std::vector<KeptNodes>& kept)
    : fine_(fine),
      coarse_(coarse),
      parents_(fine.layout().owned_cells),
      parents_in_planes_(parents_.size()),
      offsets_(parents_.size()) {
  const std::vector<Patch>& patches = fine.layout().patches;
  for (std::size_t patch = 0; patch < patches.size(); ++patch) relate(patch, kept[patches[patch].block]);
}

void Transfer::relate(std::size_t patch, const KeptNodes& kept) {
  const Patch& fine = fine_.layout().patches[patch];
  const Patch& coarse = coarse_.layout().patches[patch];
  const Index fine_first = fine.cell(0, 0).index;
  const Index coarse_first = coarse.cell(0, 0).index;
  const auto first_child = [&](int axis, int parent) {
    return kept[axis][coarse_first[axis] + parent] - fine_first[axis];
  };
  for (int j = 0; j < coarse.box.nj; ++j) {
    for (int i = 0; i < coarse.box.ni; ++i) {
      const Index low{first_child(0, i), first_child(1, j)};
      const Index high{first_child(0, i + 1), first_child(1, j + 1)};
      for (int axis = 0; axis < 2; ++axis) {
        std::array<double, 4> edges{};  // of the children, of which there are at most three
        const int children = high[axis] - low[axis];
        for (int n = 0; n < children; ++n) {
          Index child = low;
          child[axis] += n;
          edges[n + 1] = edges[n] + width_of(fine_.geometry().nodes[patch], child, axis);
        }
        // The neighbours' widths are taken to go on growing as the children's do.
        const double growth = std::clamp(square((edges[children] - edges[children - 1]) / edges[1]), 0.25, 4.0);
        for (int b = low[1]; b < high[1]; ++b) {
          for (int a = low[0]; a < high[0]; ++a) {
            const int n = (axis == 0 ? a : b) - low[axis];
            const double offset = (edges[n] + edges[n + 1]) / edges[children] - 1;
            const int cell = fine.owned(a, b);
            parents_[cell] = coarse.owned(i, j);
            parents_in_planes_[cell] = coarse.frame.at(i, j);
            offsets_[cell][axis] = {offset / (1 + 1 / growth), offset / (1 + growth)};
          }
        }
      }
    }
  }
}

void Transfer::sum(Vec in, const std::vector<double>& fine_factor, const std::vector<double>& coarse_divisor,
                   Vec out) const {
  const int n = fine_.layout().unknowns;
  const Reading from(in);
  const Writing to(out);
  std::fill(to.begin(), to.end(), 0.0);
  for (std::size_t cell = 0; cell < parents_.size(); ++cell) {
    const int parent = parents_[cell];
    const double factor = fine_factor[cell] / coarse_divisor[parent];
    for (int e = 0; e < n; ++e) to[parent * n + e] += factor * from[cell * n + e];
  }
}

void Transfer::restrict_state(Vec fine, Vec coarse) const {
  // On a curved grid the children do not fill their parent exactly, so their own volumes are summed.
  const std::vector<double> volumes = fine_.geometry().of_cells(volume_plane);
  std::vector<double> totals(coarse_.layout().owned_cells);
  for (std::size_t cell = 0; cell < parents_.size(); ++cell) totals[parents_[cell]] += volumes[cell];
  sum(fine, volumes, totals, coarse);
}

void Transfer::restrict_residual(Vec fine, Vec coarse) const {
  sum(fine, fine_.geometry().perimeters(), coarse_.geometry().perimeters(), coarse);
}

void Transfer::prolong(Vec coarse, Vec fine, bool limited) const {
  const KernelContext& context = coarse_.view(coarse).context;
  const std::vector<Patch>& patches = fine_.layout().patches;
  const Writing q(fine);
  with_system(context, [&]<class Sys>(Sys /*system*/) {
    for (int cell = 0, patch = -1; cell < std::ssize(parents_); ++cell) {
      if (patch + 1 < std::ssize(patches) && cell == patches[patch + 1].first_cell) ++patch;
      const int k = parents_in_planes_[cell];
      const auto value = [&](int plane) {
        // A logarithm is interpolated as such, and limited, since a ghost may have none.
        const int s = plane - turbulence_planes;
        const bool is_logarithmic = s >= 0 && Sys::variable(s).is_logarithmic;
        const auto at = [&](int offset) {
          const double stored = context.fields[plane][k + offset];
          return is_logarithmic ? Sys::variable(s).unknown_of(stored) : stored;
        };
        const double centre = at(0);
        double sum = centre;
        for (int axis = 0; axis < 2; ++axis) {
          const int step = coarse_.layout().patches[patch].frame.step(axis);
          const double low = (centre - at(-step)) * offsets_[cell][axis].low;
          const double high = (at(step) - centre) * offsets_[cell][axis].high;
          sum += limited || is_logarithmic ? limited_mean(low, high) : 0.5 * (low + high);
        }
        return is_logarithmic ? Sys::variable(s).value_from(sum) : sum;
      };
      Cell<Sys, double>::from_planes(value).store_unknowns(&q[cell * Sys::unknowns]);
    }
  });
}

}  // namespace steadfast
