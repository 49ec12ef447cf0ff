#include "accelerate/accelerator.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "core/collective.hpp"

namespace steadfast {
namespace {

constexpr int cells = 24;
constexpr int unknowns = 2;

/// Linear equations on a row of cells, shared between the ranks, whose solution is 1. Each cell is a line. The march
/// is Richardson's, Q -= R.
class Model {
 public:
  /// The residual of an entry, from the errors of all entries.
  using Row = std::function<double(const std::vector<double>& errors, int entry)>;

  explicit Model(Row row) : row_(std::move(row)) {
    PetscInt own = PETSC_DECIDE;
    PetscInt all = cells;
    check(PetscSplitOwnership(PETSC_COMM_WORLD, &own, &all));
    check(VecCreateMPI(PETSC_COMM_WORLD, own * unknowns, PETSC_DETERMINE, state.out()));
    check(VecGetOwnershipRange(state, &first_, nullptr));
    check(VecSet(state, 0));
    residual = duplicate(state);
    equations = {PETSC_COMM_WORLD, unknowns, [this](Vec q, Vec r) { evaluate(q, r); }};
    equations.lines.of_cell.resize(own);
    evaluate(state, residual);
  }

  void weigh_lines(int reach) {
    int line = static_cast<int>(first_) / unknowns;
    for (int& own : equations.lines.of_cell) own = line++;
    equations.lines.count = cells;
    equations.lines.reach = reach;
  }

  void step() {
    check(VecAXPY(state, -1, residual));
    evaluate(state, residual);
  }

  /// Returns the fall of the residual's norm.
  double march(Accelerator& accelerator, int steps) {
    const double start = norm_of(residual);
    for (int count = 0; count < steps; ++count) {
      step();
      accelerator.amend(state, residual);
    }
    return norm_of(residual) / start;
  }

  double march(const AcceleratorPlan& plan, int steps) {
    Accelerator accelerator(equations, state, plan);
    return march(accelerator, steps);
  }

  OwnedVec state, residual;
  Equations equations;

 private:
  void evaluate(Vec q, Vec result) const {
    const Reading own(q);
    std::vector<double> errors = gathered(PETSC_COMM_WORLD, std::vector<double>(own.begin(), own.end()));
    for (double& error : errors) error -= 1;
    const Writing r(result);
    for (int k = 0; k < static_cast<int>(r.size()); ++k) r[k] = row_(errors, static_cast<int>(first_) + k);
  }

  Row row_;
  PetscInt first_ = 0;
};

/// Each variable decays at `modes` rates of its own.
Model::Row decaying(int modes) {
  return [modes](const std::vector<double>& errors, int k) {
    return (k % unknowns == 0 ? 0.02 : 0.05) * (1 + 2 * (k / unknowns % modes)) * errors[k];
  };
}

/// Diffusion of each variable, with a reach of two cells, and a coupling between the variables.
double diffusing(const std::vector<double>& errors, int k) {
  const auto at = [&](int offset) {
    const int other = k + offset * unknowns;
    return other < 0 || other >= cells * unknowns ? 0 : errors[other];
  };
  return 0.2 * (2 * at(0) - at(-1) - at(1)) + 0.05 * (2 * at(0) - at(-2) - at(2)) + 0.002 * errors[k ^ 1];
}

// The differences that give the images are good to about six digits.
constexpr double exact = 1e-5;

TEST(Sbmr, RemovesOneModeOfEachVariableAtOnce) {
  EXPECT_LT(Model(decaying(1)).march({Corrections::one_change, 5}, 5), exact);
  EXPECT_GT(Model(decaying(2)).march({Corrections::one_change, 5}, 5), 0.01);
}

TEST(Dmr, RemovesAsManyModesOfEachVariableAsItHasCorrections) {
  EXPECT_LT(Model(decaying(2)).march({Corrections::steps, 5, 2}, 5), exact);
  EXPECT_GT(Model(decaying(3)).march({Corrections::steps, 5, 2}, 5), 0.01);
  EXPECT_LT(Model(decaying(2)).march({Corrections::periods, 5, 2}, 10), exact);
}

TEST(Dmr, SurvivesCorrectionsThatAreAllAlike) {
  EXPECT_LT(Model(decaying(1)).march({Corrections::steps, 12, 10}, 12), exact);
}

TEST(Dmr, ChoosesAPeriodAndDepthThatSolveADiffusionProblemFarSoonerThanTheMarch) {
  Model plain(diffusing);
  const double start = norm_of(plain.residual);
  for (int count = 0; count < 200; ++count) plain.step();
  EXPECT_LT(Model(diffusing).march({}, 200), 1e-6 * norm_of(plain.residual) / start);
}

TEST(LineSbmr, IsNewtonsMethodWhenEveryCellIsALine) {
  Model model(diffusing);
  model.weigh_lines(2);
  EXPECT_LT(model.march({Corrections::late_change, 30}, 30), 100 * exact);
}

TEST(Sbmr, HoldsFewerVectorsThanDmr) {
  const auto vectors = [](const AcceleratorPlan& plan) {
    Model model(diffusing);
    Accelerator accelerator(model.equations, model.state, plan);
    model.march(accelerator, 10);
    return accelerator.vectors();
  };
  EXPECT_LT(vectors({Corrections::one_change, 10}), vectors({Corrections::steps, 10, 2}));
}

TEST(Accelerator, ShortensAnExtrapolationUntilTheStateIsPhysical) {
  Model model(decaying(1));
  model.equations.admit = [](Vec state) { return norm_of(state) < 0.8 * std::sqrt(cells * unknowns); };
  Accelerator accelerator(model.equations, model.state, {Corrections::one_change, 5});
  model.march(accelerator, 5);
  EXPECT_EQ(accelerator.extrapolations().shortened, 1);
  EXPECT_TRUE(model.equations.admit(model.state));
}

TEST(Accelerator, LeavesTheMarchAsItWasWhenNoLengthIsPhysical) {
  Model model(decaying(1));
  Model plain(decaying(1));
  model.equations.admit = [](Vec /*state*/) { return false; };
  model.march({Corrections::periods, 5}, 20);
  for (int count = 0; count < 20; ++count) plain.step();
  EXPECT_EQ(norm_of(model.residual), norm_of(plain.residual));
}

TEST(Accelerator, UndoesAnExtrapolationAfterWhichTheMarchGoesAstray) {
  Model model(decaying(2));
  Accelerator accelerator(model.equations, model.state, {Corrections::one_change, 5});
  model.march(accelerator, 4);
  const double before = norm_of(model.residual);
  model.march(accelerator, 1);
  check(VecShift(model.state, 1000));
  model.equations.residual(model.state, model.residual);
  model.march(accelerator, accelerator.period());
  EXPECT_EQ(accelerator.extrapolations().undone, 1);
  EXPECT_LT(norm_of(model.residual), before);
}

}  // namespace
}  // namespace steadfast
