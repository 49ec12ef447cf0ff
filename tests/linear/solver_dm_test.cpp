#include "linear/solver_dm.hpp"

#include "discrete/jacobian_check.hpp"

namespace steadfast::sample {
namespace {

TEST(SolverDm, MakesAMatrixOfEitherTypeThatHoldsTheJacobianAcrossACut) {
  const TestProblem problem = discretize({c_grid(9, 3, 8)}, gas + laminar);
  const OwnedVec state = rough_state(problem);
  const OwnedVec direction = noise(problem, 2);
  const OwnedVec expected = duplicate(state);
  problem.residual.jacobian_times(state, nullptr, direction, expected);
  for (const MatType type : {MATAIJ, MATBAIJ}) {
    const SolverDm dm(problem.residual);
    OwnedMat matrix;
    check(DMSetMatType(dm, type));
    check(DMCreateMatrix(dm, matrix.out()));
    check(MatSetOption(matrix, MAT_NEW_NONZERO_LOCATION_ERR, PETSC_TRUE));
    EXPECT_EQ(std::string(query(MatGetType, matrix)).substr(3), type);  // after "seq" or "mpi"
    EXPECT_EQ(query(MatGetBlockSize, matrix), 4);
    ExactJacobian(problem.residual).assemble(state, nullptr, matrix);
    const OwnedVec product = duplicate(state);
    check(MatMult(matrix, direction, product));
    EXPECT_LT(relative_gap(product, expected), 1e-13);
  }
}

TEST(SolverDm, CoarsensOddSizesAndRestrictsWhatItInterpolated) {
  const TestProblem problem = discretize({distorted_box(16, 10), {"inflow", "outflow", "wall", "wall"}}, gas);
  const SolverDm fine(problem.residual);
  Handle<DM, DMDestroy> coarse;
  OwnedMat interpolation;
  OwnedMat restriction;
  OwnedVec given;
  check(DMCoarsen(fine, MPI_COMM_NULL, coarse.out()));
  check(DMCreateInterpolation(coarse, fine, interpolation.out(), nullptr));
  check(DMCreateRestriction(coarse, fine, restriction.out()));
  check(DMCreateGlobalVector(coarse, given.out()));
  EXPECT_LT(query(VecGetSize, given), 0.4 * query(VecGetSize, problem.state));

  check(VecSetRandom(given, nullptr));
  const OwnedVec interpolated = duplicate(problem.state);
  const OwnedVec restricted = duplicate(given);
  check(MatMult(interpolation, given, interpolated));
  check(MatMult(restriction, interpolated, restricted));
  EXPECT_LT(relative_gap(restricted, given), 1e-14);
}

}  // namespace
}  // namespace steadfast::sample
