#include <algorithm>
#include <map>
#include <numeric>

#include "discrete/jacobian/jacobians.hpp"
#include "discrete/jacobian/kernels.hpp"

namespace steadfast {
namespace {

/// The gradient of a segment's sum of `Boundaries::summand`. A face's summand depends on the two cells behind it
/// alone, so one pass of dual numbers serves all the faces.
OwnedVec gradient_of_sum(const Residual& residual, Vec state, int segment) {
  const Layout& layout = residual.layout();
  const std::vector<BoundaryFace>& faces = residual.geometry().boundary.faces;
  OwnedVec gradient = layout.make_vector();
  const OwnedVec seed = layout.make_vector();
  const OwnedVec ignored = layout.make_vector();
  for (int depth = 0; depth < 2; ++depth) {
    for (int e = 0; e < residual.equations().flow_unknowns(); ++e) {
      const auto set_entries = [&](Vec vector, const auto& value_of_face) {
        for (std::size_t n = 0; n < faces.size(); ++n) {
          const BoundaryFace& face = faces[n];
          if (face.segment_number != segment || face.owned < 0) continue;
          const PetscInt row = layout.numbers[face.cell + depth * face.inward] * layout.unknowns + e;
          check(VecSetValue(vector, row, value_of_face(n), INSERT_VALUES));
        }
        check(VecAssemblyBegin(vector));
        check(VecAssemblyEnd(vector));
      };
      check(VecZeroEntries(seed));
      set_entries(seed, [](std::size_t /*face*/) { return 1; });
      residual.jacobian_times(state, nullptr, seed, ignored, Derivative::local);
      const Boundaries& boundaries = residual.view(state).boundaries;
      set_entries(gradient, [&](std::size_t face) { return boundaries.summand(face); });
    }
  }
  return gradient;
}

}  // namespace

TransposedJacobian::TransposedJacobian(const Residual& residual) : residual_(residual), exact_(residual) {
  const Layout& layout = residual.layout();
  const Pattern& pattern = exact_.pattern();
  std::map<PetscInt, int> ghost_rows;
  std::vector<PetscSFNode> owners;
  const auto row_of = [&](PetscInt number) {
    if (const PetscInt own = number - layout.first_number; own >= 0 && own < layout.owned_cells)
      return static_cast<int>(own);
    const auto [entry, is_new] = ghost_rows.try_emplace(number, layout.owned_cells + static_cast<int>(owners.size()));
    if (is_new) owners.push_back(layout.partition.owner(layout.partition.cell_of(number)));
    return entry->second;
  };
  places_.resize(pattern.columns.size());
  std::ranges::transform(pattern.columns, places_.begin(), row_of);
  ghosts_ = StarForest(layout.comm, layout.owned_cells, owners);

  starts_.resize(layout.owned_cells + owners.size() + 1);
  for (const int row : places_) ++starts_[row + 1];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  std::vector<int> filled = starts_;
  columns_.resize(places_.size());
  for (int cell = 0; cell < layout.owned_cells; ++cell) {
    for (PetscInt p = pattern.starts[cell]; p < pattern.starts[cell + 1]; ++p) {
      places_[p] = filled[places_[p]]++;
      columns_[places_[p]] = cell;
    }
  }
  blocks_.resize(places_.size() * square(layout.unknowns) + most_unknowns);
  remainders_.resize(blocks_.size());
  sums_.resize((starts_.size() - 1) * layout.unknowns);
}

void TransposedJacobian::assemble(Vec state, Vec diagonal, const ExactJacobian::PassVisitor& after_pass) {
  assembled_at_ = {version_of(state), version_of(diagonal)};
  with_block_size(residual_.layout().unknowns, [&]<int N>() {
    const auto keep = [&](int /*cell*/, int place, const double* block) {
      const std::ptrdiff_t first = places_[place] * std::ptrdiff_t{N * N};
      for (int entry = 0; entry < N * N; ++entry) {
        const double value = block[entry % N * N + entry / N];
        blocks_[first + entry] = static_cast<float>(value);
        remainders_[first + entry] = static_cast<float>(value - blocks_[first + entry]);
      }
    };
    exact_.for_each_block(state, diagonal, keep, after_pass);
  });
  dense_ = dense_part_of(residual_, state);
}

void TransposedJacobian::times(Vec state, Vec diagonal, Vec direction, Vec result, bool roughly) {
  if (assembled_at_ != std::array{version_of(state), version_of(diagonal)}) assemble(state, diagonal);
  const int n = residual_.layout().unknowns;
  const auto add_product = [&](const AlignedVector<float>& values) {
    const SparseBlocks matrix{n, static_cast<int>(starts_.size()) - 1, starts_.data(), columns_.data(), values.data()};
    const Reading x(direction);
    with_best_isa([&](auto isa) { kernels::add_product<isa>(matrix, x.data(), sums_.data()); });
  };
  std::ranges::fill(sums_, 0.0);
  add_product(blocks_);
  if (!roughly) add_product(remainders_);
  {
    const Writing y(result);
    std::copy_n(sums_.begin(), y.size(), y.begin());
    ghosts_.add_back(sums_.data() + y.size(), y.data(), n);
  }
  for (const Dyad& dyad : dense_) check(VecAXPY(result, dot(dyad.column, direction), dyad.row));
}

// It sees a change of the state only through the sums over segments, so their gradients span its rows.
std::vector<Dyad> dense_part_of(const Residual& residual, Vec state) {
  std::vector<Dyad> dense;
  const std::vector<Segment>& segments = residual.layout().segments;
  for (int s = 0; s < std::ssize(segments); ++s) {
    const bool lifts = residual.equations().stream().vortex && segments[s].condition->is_wall;
    if (!lifts && !segments[s].values.mass_flow) continue;
    Dyad dyad{duplicate(state), gradient_of_sum(residual, state, s)};
    for (const Dyad& earlier : dense) check(VecAXPY(dyad.row, -dot(dyad.row, earlier.row), earlier.row));
    check(VecNormalize(dyad.row, nullptr));
    const OwnedVec sparse_part = duplicate(state);
    residual.jacobian_times(state, nullptr, dyad.row, sparse_part, Derivative::local);
    residual.jacobian_times(state, nullptr, dyad.row, dyad.column);
    check(VecAXPY(dyad.column, -1, sparse_part));
    dense.push_back(std::move(dyad));
  }
  return dense;
}

}  // namespace steadfast
