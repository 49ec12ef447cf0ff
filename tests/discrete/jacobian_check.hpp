#pragma once

#include <gtest/gtest.h>

#include "discrete/jacobian/jacobians.hpp"
#include "discrete/small_case.hpp"

namespace steadfast::sample {

inline double relative_gap(Vec found, Vec expected) {
  const OwnedVec gap = copy_of(found);
  check(VecAXPY(gap, -1, expected));
  return norm_of(gap) / norm_of(expected);
}

/// How far y . (A x) is from (A^T y) . x, against the size that such a product can have.
inline double transposition_error(Vec x, Vec image_of_x, Vec y, Vec transposed_image_of_y) {
  return std::abs(dot(y, image_of_x) - dot(transposed_image_of_y, x)) / (norm_of(y) * norm_of(image_of_x));
}

inline OwnedVec central_difference(TestProblem& problem, Vec state, Vec direction) {
  constexpr double h = 5e-8;  // round-off then costs a few 1e-9, and no face steps over a change of wind
  const OwnedVec moved = copy_of(state);
  check(VecAXPY(moved, h, direction));
  OwnedVec difference = residual_of(problem, moved);
  check(VecAXPY(moved, -2 * h, direction));
  check(VecAXPBY(difference, -0.5 / h, 0.5 / h, residual_of(problem, moved)));
  return difference;
}

/// Compares diagonal + dR/dQ, as a product and as a matrix, with differences along a direction of noise.
inline void expect_exact(const TestGrid& given, const std::string& options, int split_axis = 0) {
  SCOPED_TRACE(
      fmt::format("{} | {} | {} | {} |{}", given.sides[0], given.sides[1], given.sides[2], given.sides[3], options));
  TestProblem problem = discretize(given, options, PETSC_COMM_WORLD, split_axis);
  const OwnedVec state = rough_state(problem);
  const OwnedVec direction = suited_noise(problem, 2);
  const OwnedVec diagonal = noise(problem, 3);
  const OwnedVec expected = problem.layout.make_vector();
  check(VecPointwiseMult(expected, diagonal, direction));
  check(VecAXPY(expected, 1, central_difference(problem, state, direction)));

  const OwnedVec product = problem.layout.make_vector();
  problem.residual.jacobian_times(state, diagonal, direction, product);
  EXPECT_LT(relative_gap(product, expected), 1e-7);

  if (problem.residual.suits_single_precision()) {
    const OwnedVec rough = problem.layout.make_vector();
    problem.residual.single_jacobian_times(state, diagonal, direction, rough);
    EXPECT_LT(relative_gap(rough, expected), 3e-4) << "in single precision";
  }

  // The point vortex ties the far field to the whole wall, which the sparse matrix leaves out.
  if (problem.equations().stream().vortex) return;
  ExactJacobian jacobian(problem.residual);
  const OwnedMat matrix = make_matrix(problem.layout, jacobian.pattern());
  jacobian.assemble(state, diagonal, matrix);
  const OwnedVec assembled = problem.layout.make_vector();
  check(MatMult(matrix, direction, assembled));
  EXPECT_LT(relative_gap(assembled, product), 1e-13);
}

}  // namespace steadfast::sample
