#include "solve/implicit/homotopy.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "solve/control/relay.hpp"

namespace steadfast {
namespace {

constexpr double thin_cell = 100;  // length over height

/// The values of scheme.convective-fix on the way.
constexpr std::array dampings{0.1, 0.01, 0.001};

/// A stage ends when its own residual is this much of the true one, which is then all due to the damping.
constexpr double stage_end = 0.03;

/// A state this near the solution, in relative residual, needs no help.
constexpr double near_enough = 1e-7;

double largest_aspect_ratio_at_walls(const Discretization& grid) {
  double largest = 0;
  for (const BoundaryFace& face : grid.boundaries().faces()) {
    if (!face.is_wall() || face.owned < 0) continue;
    largest = std::max(largest, square(face.geometry.area) / grid.context().metrics[volume_plane][face.cell]);
  }
  return reduced(grid.comm(), largest, MPI_MAX);
}

class Easing : public Stepper {
 public:
  Easing(Problem& problem, std::unique_ptr<Stepper> stepper)
      : problem_(problem), stepper_(std::move(stepper)), residual_(duplicate(problem.state)) {}

  std::optional<Ending> run(const Supervisor& supervisor) override {
    const Case setup = problem_.grid.setup();
    Relay relay(supervisor);
    for (const double damping : dampings) {
      if (damping <= setup.scheme.convective_fix) break;
      Case damped = setup;
      damped.scheme.convective_fix = damping;
      problem_.grid.set_flow(damped);
      std::optional<Ending> failure = relay.run(*stepper_, [&](Step& step) {
        const double own = step.norm;
        problem_.grid.set_flow(setup);
        problem_.residual(problem_.state, residual_);
        problem_.grid.set_flow(damped);
        step.norm = norm_of(residual_);
        return own > stage_end * step.norm && step.norm > near_enough * supervisor.start_norm;
      });
      problem_.grid.set_flow(setup);
      if (failure || relay.is_over()) return failure;
    }
    return relay.run(*stepper_);
  }

 private:
  Problem& problem_;
  std::unique_ptr<Stepper> stepper_;
  OwnedVec residual_;
};

}  // namespace

std::unique_ptr<Stepper> eased(Problem& problem, std::unique_ptr<Stepper> stepper) {
  const Case& setup = problem.grid.setup();
  const bool is_undamped = setup.flow.model == Model::euler && setup.scheme.flux == FluxKind::roe;
  if (!is_undamped || largest_aspect_ratio_at_walls(problem.grid) < thin_cell) return stepper;
  return std::make_unique<Easing>(problem, std::move(stepper));
}

}  // namespace steadfast
