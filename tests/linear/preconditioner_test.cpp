#include "linear/preconditioner.hpp"
#include "core/petsc_options.hpp"
#include "discrete/jacobian_check.hpp"
#include "linear/direct/band_matrix.hpp"
#include "linear/stencil_operator.hpp"

namespace steadfast::sample {
namespace {

/// With this scheme the compact Jacobian is the exact one.
const std::string first_order = gas + euler + " --scheme.order 1 --scheme.flux van-leer";

std::vector<TestGrid> every_topology() {
  return {{distorted_box(), {"inflow", "outflow", "wall", "farfield"}},
          {distorted_box(), {"inflow", "outflow", "periodic", "periodic"}},
          {o_grid(21, 8)},
          {c_grid(9, 3, 8)}};
}

/// (mass + dR/dQ) x = b at a rough state, and what one of our PC types makes of it.
class ImplicitStep {
 public:
  ImplicitStep(const TestGrid& given, const std::string& options, double mass, MPI_Comm comm = PETSC_COMM_WORLD)
      : problem_(discretize(given, options, comm)),
        state_(rough_state(problem_)),
        mass_(duplicate(state_)),
        b_(noise(problem_, 2)),
        stencil_(problem_.residual) {
    check(VecSet(mass_, mass));
    ExactJacobian jacobian(problem_.residual);
    matrix_ = make_matrix(problem_.layout, jacobian.pattern());
    jacobian.assemble(state_, mass_, matrix_);
    stencil_.set_point(state_, mass_);
    stencil_.attach_to(matrix_);
  }

  Handle<PC, PCDestroy> make_pc(const Presets& options) const {
    const PresetOptions presets("", options);
    register_preconditioners();
    Handle<PC, PCDestroy> pc;
    check(PCCreate(problem_.layout.comm, pc.out()));
    check(PCSetOperators(pc, matrix_, matrix_));
    check(PCSetFromOptions(pc));
    return pc;
  }

  OwnedVec solution(const Presets& options) const {
    OwnedVec x = duplicate(b_);
    check(PCApply(make_pc(options), b_, x));
    return x;
  }

  /// The transpose comes between two applications, so that each must leave the other's work space fit for use.
  double transposition_error(const Presets& options) const {
    const auto pc = make_pc(options);
    const OwnedVec y = noise(problem_, 3);
    const OwnedVec image = duplicate(b_);
    const OwnedVec transposed_image = duplicate(b_);
    check(PCApply(pc, y, image));
    check(PCApplyTranspose(pc, y, transposed_image));
    check(PCApply(pc, b_, image));
    return sample::transposition_error(b_, image, y, transposed_image);
  }

  double relative_defect(const Presets& options) const {
    const OwnedVec defect = duplicate(b_);
    check(MatResidual(matrix_, b_, solution(options), defect));
    return norm_of(defect) / norm_of(b_);
  }

  const TestProblem& problem() const { return problem_; }

 private:
  TestProblem problem_;
  OwnedVec state_, mass_, b_;
  StencilOperator stencil_;
  OwnedMat matrix_;
};

const Presets factored{{"pc_type", "beamwarming"}};

TEST(Preconditioners, HaveTransposes) {
  std::vector<TestGrid> grids = every_topology();
  grids.push_back({c_grid(41, 13, 41)});  // has three levels of multigrid
  const std::vector<Presets> types{{{"pc_type", "linemg"}},
                                   {{"pc_type", "linemg"}, {"pc_linemg_sweeps", "2"}, {"pc_linemg_fill", "0"}},
                                   {{"pc_type", "linegs"}, {"pc_linegs_sweeps", "3"}},
                                   {{"pc_type", "linegs"}, {"pc_linegs_pentadiagonal", "true"}},
                                   factored,
                                   {{"pc_type", "bandlu"}},
                                   {{"pc_type", "bandlu"}, {"pc_bandlu_single", "true"}}};
  for (const TestGrid& given : grids) {
    for (const std::string& flow : {gas + turbulent, liquid + laminar}) {
      const ImplicitStep step(given, flow, 0.5);
      for (const Presets& type : types) EXPECT_LT(step.transposition_error(type), 1e-6) << type[0].second << flow;
    }
  }
}

TEST(LineMultigrid, HasATransposeWhenItsCoarseLevelsLeaveOutTheModel) {
  for (const std::string& fluid : {gas, liquid}) {
    const ImplicitStep step({c_grid(41, 13, 41)}, fluid + " --flow.model sst --flow.reynolds 300", 0.5);
    EXPECT_LT(step.transposition_error({{"pc_type", "linemg"}}), 1e-6) << fluid;
  }
}

TEST(BandLu, SolvesTheExactJacobianAcrossSeamsAndCuts) {
  for (const TestGrid& given : every_topology()) {
    for (const std::string& flow : {gas + turbulent, liquid + laminar}) {
      EXPECT_LT(ImplicitStep(given, flow, 1e-3).relative_defect({{"pc_type", "bandlu"}}), 1e-10);
    }
  }
}

TEST(BandLu, GivesSeveralDigitsInSinglePrecision) {
  for (const TestGrid& given : every_topology()) {
    const double defect =
        ImplicitStep(given, gas + turbulent, 1e-2).relative_defect({{"pc_type", "bandlu"}, {"pc_bandlu_single", "1"}});
    EXPECT_LT(defect, 1e-3);
    EXPECT_GT(defect, 1e-10);
  }
}

TEST(BandLu, TakesDoublePrecisionWhereSingleLosesTheLevelOfPressure) {
  const ImplicitStep cavity({distorted_box(), {"wall", "wall", "wall", "wall speed=1"}}, liquid + laminar, 1e-10);
  const OwnedVec asked = cavity.solution({{"pc_type", "bandlu"}, {"pc_bandlu_single", "1"}});
  check(VecAXPY(asked, -1, cavity.solution({{"pc_type", "bandlu"}})));
  EXPECT_EQ(norm_of(asked), 0);
}

TEST(BandLu, SolvesSubdomainsAsASparseLuDoes) {
  const ImplicitStep step({c_grid(9, 3, 8)}, gas + laminar, 0.1);
  const auto with = [&](const char* solver) {
    return step.solution({{"pc_type", "asm"}, {"pc_asm_local_blocks", "2"}, {"sub_pc_type", solver}});
  };
  const OwnedVec band = with("bandlu");
  const OwnedVec sparse = with("lu");
  check(VecAXPY(band, -1, sparse));
  EXPECT_LT(norm_of(band), 1e-10 * norm_of(sparse));
}

TEST(BandOrder, SpansTwoShortLinesWhicheverWayTheGridIsIndexed) {
  const SideTexts open{"farfield", "farfield", "farfield", "farfield"};
  EXPECT_EQ(BandOrder(discretize({distorted_box(31, 8), open}, gas).residual).reach(), 2 * 7);
  EXPECT_EQ(BandOrder(discretize({distorted_box(8, 31), open}, gas).residual).reach(), 2 * 7);
}

TEST(BandOrder, IsOnlyDoubledByASeamOrACut) {
  EXPECT_EQ(BandOrder(discretize({o_grid(61, 8)}, gas).residual).reach(), 4 * 7);
  EXPECT_EQ(BandOrder(discretize({c_grid(21, 9, 8)}, gas).residual).reach(), 4 * 7);
}

TEST(BeamWarming, HasAnErrorOfSecondOrderInTheStepOnPeriodicLinesToo) {
  for (const TestGrid& given : every_topology()) {
    const double coarse = ImplicitStep(given, first_order, 10).relative_defect(factored);
    const double fine = ImplicitStep(given, first_order, 20).relative_defect(factored);
    EXPECT_NEAR(std::log2(coarse / fine), 2, 0.15);
  }
}

TEST(BeamWarming, GivesTheSameStepOnAnyNumberOfRanks) {
  for (const TestGrid& given : every_topology()) {
    const ImplicitStep shared(given, gas + laminar, 0.1);
    const OwnedVec own = shared.solution(factored);
    const OwnedVec alone = ImplicitStep(given, gas + laminar, 0.1, PETSC_COMM_SELF).solution(factored);
    const Reading part(own);
    const Reading whole(alone);
    double gap = 0;
    for_each_unknown(shared.problem(), [&](int place, const BlockCell& cell, int e) {
      gap = std::max(gap, std::abs(part[place] - whole[(cell.index[1] * (given.grid.ni - 1) + cell.index[0]) * 4 + e]));
    });
    EXPECT_LT(gap, 1e-6 * norm_of(alone));  // single precision
  }
}

TEST(LineGaussSeidel, ConvergesToTheFirstOrderSystemOrWithPentadiagonalLinesToTheExactOne) {
  const Presets sweeps{{"pc_type", "linegs"}, {"pc_linegs_sweeps", "40"}};
  Presets pentadiagonal = sweeps;
  pentadiagonal.emplace_back("pc_linegs_pentadiagonal", "true");
  for (const TestGrid& given : every_topology()) {
    EXPECT_LT(ImplicitStep(given, first_order, 0.5).relative_defect(sweeps), 1e-5);
    const ImplicitStep second_order(given, gas + euler + " --scheme.limiter none", 0.5);
    EXPECT_GT(second_order.relative_defect(sweeps), 1e-2);
    EXPECT_LT(second_order.relative_defect(pentadiagonal), 1e-5);
  }
}

TEST(LineGaussSeidel, SolvesASupersonicStreamInOneSweep) {
  const ImplicitStep step({box(13, 10), {"state", "outflow", "wall", "wall"}},
                          " --flow.mach 2 --scheme.order 1 --scheme.flux van-leer", 0.01, PETSC_COMM_SELF);
  EXPECT_LT(step.relative_defect({{"pc_type", "linegs"}, {"pc_linegs_sweeps", "1"}}), 1e-5);
}

}  // namespace
}  // namespace steadfast::sample
