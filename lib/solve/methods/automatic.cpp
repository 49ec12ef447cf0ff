#include "core/collective.hpp"
#include "linear/preconditioner.hpp"
#include "solve/implicit/steppers.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {
namespace {

/// The cheap linear solver has stalled once this many of its solves have ended above this relative residual.
constexpr int most_poor_solves = 2;
constexpr double poor_solve = 0.3;

/// From this many cells on, the Krylov vectors are a run's largest use of memory, and fewer are kept.
constexpr int large_grid = 200000;

constexpr double thin_cell = 100;  // length over height

double largest_aspect_ratio_at_walls(const Problem& problem) {
  double largest = 0;
  for (const BoundaryFace& face : problem.geometry.boundary.faces) {
    if (!face.segment.condition->is_wall || face.owned < 0) continue;
    largest = std::max(largest, square(face.geometry.area) / problem.geometry.metrics()[volume_plane][face.cell]);
  }
  return reduced(problem.layout.comm, largest, MPI_MAX);
}

/// Easier flows that lead to the problem's, in order; most problems need none. Some fluxes do not damp the shear
/// layers that lie along a grid line, and in inviscid flow on a grid that was made for a boundary layer they defeat
/// Newton's method from afar. Those flows start with the convected waves damped.
std::vector<FlowDefinition> homotopy_to(const Problem& problem) {
  const FlowDefinition& own = problem.equations().definition();
  const bool is_undamped = !own.flow.model->viscous && own.scheme.flux->holds_shear_layers;
  if (!is_undamped || largest_aspect_ratio_at_walls(problem) < thin_cell) return {};
  std::vector<FlowDefinition> flows;
  for (const double damping : {0.1, 0.01, 0.001}) {
    if (damping > own.scheme.convective_fix) flows.emplace_back(own).scheme.convective_fix = damping;
  }
  return flows;
}

LinearPlan cheap_solver(const Layout& layout) {
  return {.options = layout.cell_count() >= large_grid ? Presets{{"ksp_gmres_restart", "20"}} : Presets{}};
}

/// Newton-Krylov with the cheapest linear solver that serves most flows, and a stronger one where that stalls. A hard
/// flow is approached through easier ones.
class SafeguardedNewton : public Stepper {
 public:
  explicit SafeguardedNewton(const Site& site) : site_(site), stepper_(make(cheap_solver(site.problem().layout))) {
    for (const char* option : {"-ksp_type", "-pc_type", "-ksp_max_it", "-ksp_rtol", "-snes_type"}) {
      may_change_ = may_change_ && !has_option(site.prefix.c_str(), option);
    }
  }

  std::optional<Ending> take_steps(Driver& driver) override {
    for (const FlowDefinition& flow : homotopy_to(site_.problem())) {
      std::optional<Ending> failure = solve(driver, flow);
      if (failure || driver.is_over()) return failure;
    }
    return solve(driver, std::nullopt);
  }

 private:
  std::optional<Ending> solve(Driver& driver, const std::optional<FlowDefinition>& homotopy) {
    int poor_solves = 0;
    const auto stalls = [&](const Step& step) {
      const bool is_poor = step.linear_iterations >= LinearPlan{}.most_iterations && step.linear_ratio > poor_solve;
      return may_change_ && is_poor && ++poor_solves == most_poor_solves;
    };
    std::optional<Ending> failure = driver.run(*stepper_, {.is_finished = stalls, .homotopy = homotopy});
    if (failure || driver.is_over() || poor_solves < most_poor_solves) return failure;

    if (site_.level == 0) driver.note("the linear solver stalls, so a stronger one takes over");
    may_change_ = false;
    stepper_ = make({.ksp = KSPFGMRES, .most_iterations = 120, .options = {{"pc_linemg_fill", "2"}}});
    return driver.run(*stepper_, {.homotopy = homotopy});
  }

  std::unique_ptr<Stepper> make(const LinearPlan& linear) const {
    ImplicitPlan plan{.control = make_continuation(site_.settings().newton_krylov.cfl)};
    plan.linear = linear;
    plan.prefix = site_.prefix;
    return make_implicit_stepper(site_.problem(), std::move(plan));
  }

  Site site_;
  std::unique_ptr<Stepper> stepper_;
  bool may_change_ = true;
};

}  // namespace

std::unique_ptr<Stepper> method::Automatic::make(const Site& site) { return std::make_unique<SafeguardedNewton>(site); }

}  // namespace steadfast
