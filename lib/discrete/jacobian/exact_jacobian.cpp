#include <algorithm>
#include <cstring>
#include <map>
#include <set>

#include "core/collective.hpp"
#include "discrete/jacobian/jacobians.hpp"

namespace steadfast {
namespace {

/// Twice the reach of a stencil, so that the rim holds every stencil that shares a cell with one that crosses a side.
constexpr int rim_width = 4;

/// From a cell to those on which its residual depends.
std::vector<Index> stencil_of(const Residual& residual, bool compact) {
  const SchemeSettings& scheme = residual.equations().scheme();
  std::vector<Index> stencil{{0, 0}, {-1, 0}, {1, 0}, {0, -1}, {0, 1}};
  if (compact) return stencil;
  if (scheme.reach() == 2 || residual.equations().model()->reads_face_surroundings)
    stencil.insert(stencil.end(), {{-2, 0}, {2, 0}, {0, -2}, {0, 2}});
  const bool senses_shocks = residual.equations().stream().constants.shock_fix && scheme.flux->holds_shear_layers;
  if (senses_shocks || (residual.equations().model()->viscous && scheme.viscous == ViscousTerms::full))
    stencil.insert(stencil.end(), {{-1, -1}, {1, -1}, {-1, 1}, {1, 1}});
  return stencil;
}

/// The cells that each blend of the rim reads, by its position.
std::multimap<int, PetscInt> cells_of_blends(const Layout& layout) {
  std::multimap<int, PetscInt> cells;
  for (const Rim::Blend& blend : layout.rim.blends) {
    for (const auto& [weight, position] : blend.terms) {
      // A ghost among the spare positions is followed by its two cells.
      for (const int source :
           layout.numbers[position] >= 0 ? std::vector{position} : std::vector{position + 1, position + 2})
        cells.emplace(blend.position, layout.numbers[source]);
    }
  }
  return cells;
}

/// Rows further than `depth` cells from their block's sides are empty.
Pattern pattern_within(const Residual& residual, bool compact, PetscInt depth) {
  const std::vector<Index> stencil = stencil_of(residual, compact);
  const Layout& layout = residual.layout();
  const std::multimap<int, PetscInt> blended = cells_of_blends(layout);
  Pattern pattern;
  std::vector<PetscInt>& columns = pattern.columns;
  const auto add = [&](int position) {
    if (layout.numbers[position] >= 0) return columns.push_back(layout.numbers[position]);
    for (auto [entry, last] = blended.equal_range(position); entry != last; ++entry) columns.push_back(entry->second);
  };
  layout.for_each_index([&](const Patch& patch, int i, int j) {
    const Extent cells = layout.partition.blocks()[patch.block];
    const Index in_block = patch.cell(i, j).index;
    if (std::min({in_block[0], in_block[1], cells.ni - 1 - in_block[0], cells.nj - 1 - in_block[1]}) < depth) {
      for (const auto& [di, dj] : stencil) add(patch.frame.at(i + di, j + dj));
      const auto first = columns.begin() + pattern.starts.back();
      std::sort(first, columns.end());
      columns.erase(std::unique(first, columns.end()), columns.end());
    }
    pattern.starts.push_back(static_cast<PetscInt>(columns.size()));
  });
  return pattern;
}

/// The colours (i + shift j) mod count.
struct Lattice {
  int count, shift;
  int colour(Index cell) const { return ((cell[0] + shift * cell[1]) % count + count) % count; }
};

/// The one of fewest colours in which the cells of a stencil all differ.
Lattice lattice_for(const std::vector<Index>& stencil) {
  for (int count = 1;; ++count) {
    for (int shift = 0; shift < count; ++shift) {
      std::set<int> colours;
      for (const Index& offset : stencil) colours.insert(Lattice{count, shift}.colour(offset));
      if (colours.size() == stencil.size()) return {count, shift};
    }
  }
}

/// A connection brings cells of one regular colour into one stencil. Every rank learns all such stencils, which are
/// as few as the boundary's faces, and moves the same cells to further colours.
std::map<PetscInt, int> colours_at_connections(const Residual& residual, Lattice lattice) {
  const Layout& layout = residual.layout();
  if (std::ranges::none_of(layout.segments, &Segment::is_connection)) return {};
  const Pattern pattern = rim_pattern_of(residual);
  std::vector<PetscInt> own;  // stencils, each ended by -1
  for (int row = 0; row < layout.owned_cells; ++row) {
    if (pattern.row(row).empty()) continue;
    std::ranges::copy(pattern.row(row), std::back_inserter(own));
    own.push_back(-1);
  }
  const std::vector<PetscInt> stencils = gathered(layout.comm, own);

  std::map<PetscInt, std::vector<PetscInt>> rivals;
  for (auto first = stencils.begin(); first != stencils.end();) {
    const auto last = std::find(first, stencils.end(), -1);
    for (auto cell = first; cell != last; ++cell) rivals[*cell].insert(rivals[*cell].end(), first, last);
    first = last + 1;
  }
  std::map<PetscInt, int> colours;
  for (const auto& entry : rivals) colours[entry.first] = lattice.colour(layout.partition.cell_of(entry.first).index);
  for (const auto& [cell, others] : rivals) {
    std::vector<int> taken;
    for (const PetscInt other : others) {
      if (other != cell) taken.push_back(colours[other]);
    }
    int& colour = colours[cell];
    if (std::find(taken.begin(), taken.end(), colour) == taken.end()) continue;
    for (colour = lattice.count; std::find(taken.begin(), taken.end(), colour) != taken.end();) ++colour;
  }
  return colours;
}

}  // namespace

Pattern pattern_of(const Residual& residual, bool compact) { return pattern_within(residual, compact, PETSC_MAX_INT); }

Pattern rim_pattern_of(const Residual& residual) { return pattern_within(residual, false, rim_width); }

OwnedMat make_matrix(const Layout& layout, const Pattern& pattern, MatType type) {
  const int n = layout.unknowns;
  OwnedMat matrix;
  check(MatCreate(layout.comm, matrix.out()));
  check(MatSetSizes(matrix, layout.owned_cells * n, layout.owned_cells * n, PETSC_DETERMINE, PETSC_DETERMINE));
  check(MatSetType(matrix, MATBAIJ));
  check(MatSetBlockSize(matrix, n));
  check(MatSeqBAIJSetPreallocationCSR(matrix, n, pattern.starts.data(), pattern.columns.data(), nullptr));
  check(MatMPIBAIJSetPreallocationCSR(matrix, n, pattern.starts.data(), pattern.columns.data(), nullptr));
  if (std::string_view(type) != MATBAIJ) {
    // PETSc converts from AIJ to every other type.
    for (const MatType next : {MATAIJ, type}) {
      OwnedMat converted;
      check(MatConvert(matrix, next, MAT_INITIAL_MATRIX, converted.out()));
      matrix = std::move(converted);
    }
  }
  check(MatSetOption(matrix, MAT_ROW_ORIENTED, PETSC_FALSE));
  check(MatSetOption(matrix, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  return matrix;
}

ExactJacobian::ExactJacobian(const Residual& residual) : residual_(residual), pattern_(pattern_of(residual, false)) {
  const Layout& layout = residual.layout();
  const Lattice lattice = lattice_for(stencil_of(residual, false));
  const std::map<PetscInt, int> special = colours_at_connections(residual, lattice);
  int count = lattice.count;
  for (const auto& entry : special) count = std::max(count, entry.second + 1);
  const auto colour_of = [&](PetscInt number) {
    const auto found = special.find(number);
    return found != special.end() ? found->second : lattice.colour(layout.partition.cell_of(number).index);
  };
  std::vector<int> own_colours(layout.owned_cells);
  colours_.resize(count);
  for (int cell = 0; cell < layout.owned_cells; ++cell) {
    own_colours[cell] = colour_of(layout.first_number + cell);
    colours_[own_colours[cell]].cells.push_back(cell);
  }
  for (int cell = 0; cell < layout.owned_cells; ++cell) {
    for (int place = pattern_.starts[cell]; place < pattern_.starts[cell + 1]; ++place) {
      const PetscInt own = pattern_.columns[place] - layout.first_number;
      Colour& colour =
          colours_[own >= 0 && own < layout.owned_cells ? own_colours[own] : colour_of(pattern_.columns[place])];
      colour.rows.push_back(cell);
      colour.places.push_back(place);
    }
  }
}

void ExactJacobian::for_each_block(Vec state, Vec diagonal, const BlockVisitor& visit, const PassVisitor& after_pass) {
  static const PetscLogEvent event = LoggedEvent::named("ExactJacobian");
  const LoggedEvent logged(event);
  const Layout& layout = residual_.layout();
  const int n = layout.unknowns;
  const OwnedVec seed = layout.make_vector();
  const OwnedVec derivative = layout.make_vector();
  std::vector<double> blocks;
  for (const Colour& colour : colours_) {
    const std::vector<int>& rows = colour.rows;
    // The colours that a connection adds reach few rows.
    const std::optional<Strips> strips =
        2 * std::ssize(rows) < layout.owned_cells ? std::optional(layout.strips_of(rows)) : std::nullopt;
    blocks.resize(rows.size() * n * n);
    for (int unknown = 0; unknown < n; ++unknown) {
      const auto set_seed = [&](double value) {
        const Writing v(seed);
        for (const int cell : colour.cells) v[cell * n + unknown] = value;
      };
      set_seed(1);
      residual_.jacobian_times(state, diagonal, seed, derivative, Derivative::local, strips ? &*strips : nullptr);
      set_seed(0);
      const Reading column(derivative);
      with_block_size(n, [&]<int N>() {
        for (std::size_t entry = 0; entry < rows.size(); ++entry)
          std::memcpy(&blocks[(entry * N + unknown) * N], &column[rows[entry] * N], N * sizeof(double));
      });
      if (!after_pass) continue;
      after_pass([&](int cell) -> PetscInt {
        const auto row = std::lower_bound(rows.begin(), rows.end(), cell);
        return row == rows.end() || *row != cell ? -1
                                                 : pattern_.columns[colour.places[row - rows.begin()]] * n + unknown;
      });
    }
    for (std::size_t entry = 0; entry < rows.size(); ++entry)
      visit(rows[entry], colour.places[entry], &blocks[entry * n * n]);
  }
}

void ExactJacobian::assemble(Vec state, Vec diagonal, Mat matrix, const PassVisitor& after_pass) {
  const PetscInt first_row = residual_.layout().first_number;
  const auto insert = [&](int cell, int place, const double* block) {
    const PetscInt row = first_row + cell;
    check(MatSetValuesBlocked(matrix, 1, &row, 1, &pattern_.columns[place], block, INSERT_VALUES));
  };
  for_each_block(state, diagonal, insert, after_pass);
  finish_assembly(matrix);
}

}  // namespace steadfast
