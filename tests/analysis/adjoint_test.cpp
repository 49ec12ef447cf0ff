#include "analysis/adjoint.hpp"
#include "solve/continuation/families.hpp"

#include <gtest/gtest.h>

#include "config/command_line.hpp"
#include "core/text.hpp"
#include "run/solver.hpp"

namespace steadfast {
namespace {

class Silence : public Observer {
  std::optional<std::string> after(const Iteration& /*iteration*/) override { return std::nullopt; }
  void note(const std::string& /*text*/) override {}
};

struct Flow {
  const char* name;
  std::string words;  ///< with a bar for each space inside one

  friend std::ostream& operator<<(std::ostream& out, const Flow& flow) { return out << flow.words; }
};

Case case_of(const Flow& flow) {
  std::vector<std::string> words{"--solver.tolerance=1e-12"};
  for (const std::string_view word : split(flow.words, ' ')) std::ranges::replace(words.emplace_back(word), '|', ' ');
  return case_from_words(words);
}

/// Its chord is measured from its nodes, and so moves with them.
Domain movable_domain(const Case& setup) {
  Domain domain = load_domain(setup);
  domain.has_unit_chord = false;
  return domain;
}

/// A smooth motion that keeps an axis, and keeps periodic sides shifted copies of each other while it turns the shift.
Point motion_at(Point at) { return {0.3 * std::sin(2 * at.x + 0.4) + 0.1 * at.y, at.y * 0.2}; }
Point bending_at(Point at) {
  return std::exp(-0.1 * dot(at, at)) * Point{std::sin(2 * at.x + at.y + 0.3), at.y * std::cos(3 * at.x - at.y)};
}

class AdjointOf : public testing::TestWithParam<Flow> {
 protected:
  /// Of the drag and the moment.
  std::array<double, 2> forces_at(const Case& setup, const Domain& domain) const {
    Solver solver(MPI_COMM_WORLD, setup, domain);
    solver.start_from(solver_.field(), setup_.flow);
    Silence silence;
    const Outcome outcome = solver.solve(silence);
    EXPECT_LT(outcome.residual, 1e-11);
    return {outcome.forces.cd(), outcome.forces.cm()};
  }

  Case setup_ = case_of(GetParam());
  Domain domain_ = movable_domain(setup_);
  Solver solver_{MPI_COMM_WORLD, setup_, domain_};
};

TEST_P(AdjointOf, GivesTheCentralDifferencesOfWholeSolves) {
  Silence silence;
  ASSERT_LT(solver_.solve(silence).residual, 1e-11);
  Adjoint adjoint(solver_.problem());
  adjoint.linearise();
  std::vector<ForceGradient> gradients;
  for (const char* name : {"cd", "cm"}) {
    const std::optional<ForceGradient> gradient = adjoint.gradient(*functional_named(name), domain_);
    ASSERT_TRUE(gradient);
    gradients.push_back(gradient.value_or(ForceGradient{}));
  }
  constexpr double solve_error = 3e-12;
  const auto compare = [&](const char* name, double step, const auto& solve_at, const auto& slope_of, double floor) {
    const std::array<double, 2> high = solve_at(step);
    const std::array<double, 2> low = solve_at(-step);
    for (std::size_t k = 0; k < 2; ++k) {
      const double change = (high[k] - low[k]) / 2;
      EXPECT_NEAR(step * slope_of(gradients[k]), change, 1e-4 * std::abs(change) + floor) << name << ' ' << k;
    }
  };

  const auto compare_by = [&](const char* name, Parameter parameter, double step, double ForceGradient::*slope) {
    const auto solve_at = [&](double change) {
      Case changed = setup_;
      changed.flow = with_value(setup_, parameter, value_of(setup_, parameter) + change).flow;
      return forces_at(changed, domain_);
    };
    compare(
        name, step, solve_at, [&](const ForceGradient& gradient) { return gradient.*slope; }, solve_error);
  };
  const FlowSettings& flow = setup_.flow;
  if (!domain_.is_axisymmetric) compare_by("alpha", Parameter::alpha, 2e-4, &ForceGradient::alpha);
  if (flow.mach) compare_by("mach", Parameter::mach, 1e-5, &ForceGradient::mach);
  if (flow.reynolds) compare_by("reynolds", Parameter::reynolds, 5e-5 * *flow.reynolds, &ForceGradient::reynolds);

  const bool is_periodic = setup_.mesh.shape == "cascade";
  const auto motion = is_periodic ? motion_at : bending_at;
  const auto solve_moved = [&](double step) {
    Domain moved = domain_;
    for (Grid& grid : moved.blocks) {
      for (Point& node : grid.nodes) node = node + step * motion(node);
    }
    for (Segment& segment : moved.segments)
      segment.link.shift = segment.link.shift + step * (motion(segment.link.shift) - motion({}));
    measure_segments(moved);
    Case held = setup_;
    held.reference = solver_.setup().reference;
    return forces_at(held, moved);
  };
  const auto slope_by_nodes = [&](const ForceGradient& gradient) {
    double sum = 0;
    for (std::size_t block = 0; block < domain_.blocks.size(); ++block) {
      const std::vector<Point>& nodes = domain_.blocks[block].nodes;
      for (std::size_t k = 0; k < nodes.size(); ++k) sum += dot(gradient.nodes[block].nodes[k], motion(nodes[k]));
    }
    return sum;
  };
  // The gradient leaves out that a point vortex slides a little as the nose turns.
  const bool has_vortex = solver_.problem().equations().stream().vortex.has_value();
  compare("nodes", 3e-6, solve_moved, slope_by_nodes, has_vortex ? 2e-11 : solve_error);
}

const std::string wing = "--mesh.airfoil=naca2412 --mesh.size=49x17 --mesh.farfield=10 --flow.alpha=3 ";
const std::string gas = "--flow.mach=0.4 ";
const std::string liquid = "--flow.fluid=incompressible ";
const std::string laminar = "--flow.model=laminar --flow.reynolds=200 ";
const std::string turbulent = "--flow.model=spalart-allmaras --flow.reynolds=1e5 ";

INSTANTIATE_TEST_SUITE_P(
    Flows, AdjointOf,
    testing::Values(
        Flow{"ShockAndVortex", wing + "--flow.mach=0.75 --scheme.point-vortex"},
        Flow{"InviscidLiquid", wing + liquid + "--scheme.flux=central"},
        Flow{"LaminarGas", wing + gas + laminar + "--scheme.viscous=thin-layer"},
        Flow{"TurbulentGas", wing + gas + turbulent + "--scheme.point-vortex"},
        Flow{"SstLiquid", wing + liquid + turbulent + "--flow.model=sst"},
        Flow{"TransitionAndTrip",
             wing + liquid + turbulent +
                 "--mesh.size=97x25 --flow.reynolds=1e6 --flow.transition=free --transition.lower=0.3"},
        Flow{"Cascade", liquid + laminar + "--mesh.shape=cascade --mesh.size=31x13 --flow.alpha=5"},
        Flow{"Sphere", liquid + laminar + "--mesh.shape=sphere --mesh.size=25x17"},
        Flow{"MassFlow", gas + "--mesh.shape=bump --mesh.size=31x11 --boundary.imax=outflow|mass-flow=0.9"},
        Flow{"SlowDuct",
             "--flow.mach=0.1 --mesh.shape=nozzle --mesh.size=31x9 --boundary.imin=inflow|total-pressure=1.001"},
        Flow{"MovingWallAndProfile", liquid + laminar +
                                         "--mesh.shape=bump --mesh.size=31x11 --boundary.jmax=wall|speed=0.5 "
                                         "--boundary.imin=inflow|profile=parabolic"}),
    [](const auto& tested) { return tested.param.name; });

}  // namespace
}  // namespace steadfast
