#include "steadfast/api.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "core/collective.hpp"

namespace steadfast::api {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Case section(double alpha) {
  return {.options = {{"mesh.airfoil", "naca2412"}, {"mesh.size", "49x17"}, {"flow.mach", 0.4}, {"flow.alpha", alpha}}};
}

TEST(Api, OnlyAConvergedFlowHasGradients) {
  const Sensitivity found = gradient(section(2), {"cl"});
  const Gradient& lift = found.gradients.at("cl");
  EXPECT_NEAR(lift.alpha, (solve(section(2.01)).cl - solve(section(1.99)).cl) / 0.02, 1e-5);
  EXPECT_EQ(lift.blocks.at(0).x.values.size(), mesh(section(2)).at(0).x.values.size());

  Case stopped = section(2);
  stopped.options["solver.max-iterations"] = 1;
  const Sensitivity none = gradient(stopped);
  EXPECT_TRUE(none.gradients.empty());
  EXPECT_THAT(none.reason, HasSubstr("not converged"));
}

TEST(Api, EveryRankGetsTheWholeResultOfOneRank) {
  const Result shared = solve(section(2));
  const Result alone = solve(section(2), {}, MPI_COMM_SELF);
  EXPECT_NEAR(shared.cl, alone.cl, 1e-8);
  EXPECT_EQ(shared.warnings, alone.warnings);
  EXPECT_EQ(shared.surface.size(), 48U);
  EXPECT_EQ(shared.blocks.at(0).x.values, alone.blocks.at(0).x.values);
  EXPECT_THAT(shared.blocks[0].flow.at("mach").values,
              testing::Pointwise(testing::DoubleNear(1e-7), alone.blocks[0].flow.at("mach").values));
  EXPECT_EQ(solve(section(2), {.start = &alone}).iterations, 0);
}

TEST(Api, TheMassThatEntersADuctLeavesIt) {
  const Result duct = solve({.options = {{"mesh.shape", "bump"}, {"mesh.size", "25x9"}, {"flow.mach", 0.5}}});
  double net = 0;
  double through = 0;
  for (const Boundary& range : duct.boundaries) {
    net += range.mass_flow.value_or(0);
    through = std::max(through, range.mass_flow.value_or(0));
  }
  EXPECT_GT(through, 0.5);
  EXPECT_NEAR(net, 0, 1e-9);
}

TEST(Api, OneRankCancelsTheRunOnAll) {
  const bool is_last = rank_of(MPI_COMM_WORLD) == size_of(MPI_COMM_WORLD) - 1;
  const Result result = solve(
      section(2), {.progress = [&](const Step& step) { return !is_last || step.level > 0 || step.iteration < 2; }});
  EXPECT_EQ(result.status, Status::stopped);
  EXPECT_EQ(result.reason, "cancelled");
  EXPECT_EQ(result.iterations, 2);
}

TEST(Api, WhatGoesWrongOnOneRankThrowsOnAll) {
  const int rank = rank_of(MPI_COMM_WORLD);
  const auto fails_on_first = [&](const Step&) { return rank > 0 ? true : throw std::runtime_error("failed"); };
  EXPECT_THAT([&] { solve(section(2), {.progress = fails_on_first}); },
              ThrowsMessage<std::runtime_error>(HasSubstr("failed")));
  if (size_of(MPI_COMM_WORLD) == 1) return;
  const auto is_refused = ThrowsMessage<std::invalid_argument>(HasSubstr("ranks 0 and 1 were given different cases"));
  EXPECT_THAT([&] { solve(section(rank)); }, is_refused);
  EXPECT_THAT([&] { polar(section(0), "alpha", {1.0 * rank}); }, is_refused);
}

TEST(Api, AKeptSolverGivesTheAnswersOfSingleRunsWhateverCameBefore) {
  Solver solver;
  const std::vector<Options> changes{{{"flow.alpha", 2.25}},         {{"flow.mach", 0.42}},
                                     {{"solver.max-iterations", 1}}, {{"flow.mach", 0.05}},
                                     {{"mesh.airfoil", "naca4412"}}, {{"-ksp_type", "bcgs"}}};
  solver.solve(section(2));
  for (Options options : changes) {
    options.merge(section(2).options);
    const Result kept = solver.solve({.options = options});
    const Result single = solve({.options = options});
    EXPECT_EQ(kept.converged, single.converged);
    EXPECT_NEAR(kept.cl, single.cl, 1e-7);
  }
  EXPECT_THAT([&] { solver.solve(section(200)); }, ThrowsMessage<std::invalid_argument>(HasSubstr("flow.alpha")));
  const Result cold = solver.solve(section(2));
  EXPECT_LT(solver.solve(section(2.1)).history.size(), cold.history.size() / 2);
}

TEST(Api, StudiesNeedNoFiles) {
  const std::vector<Result> points = polar(section(0), "alpha", {1.9, 2, 2.1});
  EXPECT_NEAR(points.at(1).dcl_dalpha.value_or(0), (points.at(2).cl - points.at(0).cl) / 0.2, 1e-4);
  const Refinement study = refine(section(2), 2);
  EXPECT_NEAR(study.runs.at(0).cl, points[1].cl, 1e-8);
  EXPECT_EQ(study.runs.at(1).blocks.at(0).x.ni, 25);
  // Richardson's extrapolation of second order from two grids.
  EXPECT_NEAR(study.estimates.at("cl").extrapolated.value_or(0), (4 * study.runs[0].cl - study.runs[1].cl) / 3, 1e-12);
  EXPECT_FALSE(std::filesystem::exists("results"));
}

}  // namespace
}  // namespace steadfast::api
