#include "discrete/jacobian/jacobians.hpp"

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

TransposedJacobian::TransposedJacobian(const Residual& residual)
    : residual_(residual), exact_(residual), sparse_(make_matrix(residual.layout(), exact_.pattern())) {}

void TransposedJacobian::assemble(Vec state, Vec diagonal, const ExactJacobian::PassVisitor& after_pass) {
  assembled_at_ = {version_of(state), version_of(diagonal)};
  exact_.assemble(state, diagonal, sparse_, after_pass);
  dense_ = dense_part_of(residual_, state);
}

void TransposedJacobian::times(Vec state, Vec diagonal, Vec direction, Vec result) {
  if (assembled_at_ != std::array{version_of(state), version_of(diagonal)}) assemble(state, diagonal);
  check(MatMultTranspose(sparse_, direction, result));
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
