#include "models/tracers.hpp"

#include "discrete/jacobian_check.hpp"
#include "run/solver.hpp"

// A model that the library has never heard of, with more variables than any of its own.
namespace steadfast::sample {
namespace {

const std::vector<std::string> tracer_models{" --flow.model two-tracers", " --flow.model three-tracers"};

struct Silence : Observer {
  std::optional<std::string> after(const Iteration& /*step*/) override { return std::nullopt; }
  void note(const std::string& /*text*/) override {}
};

struct Solution {
  Outcome outcome;
  FlowField field;
};

Solution solved(const std::string& options, const Solution* start = nullptr) {
  SCOPED_TRACE(options);
  const Case setup = case_from_words(words_of(options));
  Solver solver(PETSC_COMM_WORLD, setup, load_domain(setup));
  if (start != nullptr) solver.start_from(start->field, setup.flow);
  Silence silence;
  const Outcome outcome = solver.solve(silence);
  EXPECT_EQ(outcome.status, Status::converged) << outcome.reason;
  return {outcome, solver.field()};
}

void expect_a_sum_of_one(const FlowField& field) {
  for (int cell = 0; cell < field.parts[0].box.size(); ++cell) {
    double sum = field.variables.at("parent")[cell] + field.variables.at("child")[cell];
    if (field.variables.contains("grandchild")) sum += field.variables.at("grandchild")[cell];
    ASSERT_NEAR(sum, 1, 1e-6) << "cell " << cell;
  }
}

TEST(Tracers, HaveAJacobianThatEqualsFiniteDifferences) {
  for (const std::string& model : tracer_models) {
    for (const std::string& fluid : {gas, liquid}) {
      const std::string flow = fmt::format("{}{} --flow.reynolds 300", fluid, model);
      expect_exact({c_grid(9, 3, 8, 0.005)}, flow);
      expect_exact({distorted_box(), {"inflow", "outflow", "symmetry 1:5, wall 5:13", "farfield"}}, flow, 1);
    }
  }
}

TEST(Tracers, ConvergeWithAutoAsFastAsTheLaminarFlowThatCarriesThem) {
  for (const std::string& fluid : {gas, liquid}) {
    const std::string wing =
        fluid +
        " --mesh.shape cylinder --mesh.size 65x41 --mesh.wall-spacing 5e-3 --flow.alpha 3 --flow.reynolds 20"
        " --scheme.limiter none";  // the default depends on whether a model has variables
    const Outcome carrier = solved(wing + " --flow.model laminar").outcome;
    for (const std::string& model : tracer_models) {
      const Solution solution = solved(wing + model);
      EXPECT_NEAR(solution.outcome.forces.cl(), carrier.forces.cl(), 1e-7);
      EXPECT_NEAR(solution.outcome.forces.cd(), carrier.forces.cd(), 1e-7);
      EXPECT_LE(solution.outcome.work.linear_iterations, 1.5 * carrier.work.linear_iterations);
      expect_a_sum_of_one(solution.field);
      EXPECT_EQ(solved(wing + model, &solution).outcome.iterations, 0);
    }
  }
}

TEST(Tracers, DecayAlongAUniformStreamAsBatemansEquationsSay) {
  const FlowField field = solved(gas + tracer_models[1] +
                                 " --flow.reynolds 1e6 --mesh.shape channel --mesh.size 201x5"
                                 " --mesh.wall-spacing 0.25 --boundary.jmin symmetry --boundary.jmax symmetry")
                              .field;
  const Grid& nodes = field.parts[0].nodes;
  for (int i = 0; i + 1 < nodes.ni; ++i) {
    const double age = Tracers<3>::decay * 0.5 * (nodes(i, 0).x + nodes(i + 1, 0).x);
    // First-order advection is off by the decay over half a cell, 0.0025.
    EXPECT_NEAR(field.variables.at("parent")[i], std::exp(-age), 0.006);
    EXPECT_NEAR(field.variables.at("child")[i], age * std::exp(-age), 0.006);
  }
}

TEST(Tracers, AreSolvedByEveryMethod) {
  for (const Method method : Method::all()) {
    expect_a_sum_of_one(solved(fmt::format("{}{} --flow.reynolds 50 --mesh.shape channel --mesh.size 17x13 "
                                           "--mesh.wall-spacing 0.05 --solver.method {}",
                                           gas, tracer_models[1], method->name))
                            .field);
  }
}

}  // namespace
}  // namespace steadfast::sample
