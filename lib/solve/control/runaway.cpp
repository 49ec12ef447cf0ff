#include "solve/control/runaway.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "discrete/state/flow_field.hpp"

namespace steadfast {
namespace {

/// Of k and of the eddy viscosity, in the flow's speed and the chord. A runaway has about ten times as much of both.
/// The boundary layer round a nose may have that k, but only a tenth of that viscosity.
constexpr double runaway_energy = 5e-3, runaway_viscosity = 3e-5;

/// The relative residual at which the cloud has been swept away.
constexpr double calmed = 1e-4;

/// Such inlets may bring a shear layer, which is turbulent of its own.
bool has_sheared_inflow(const std::vector<Segment>& segments) {
  const auto is_jet = [](const Segment& segment) {
    const ConditionValues& values = segment.values;
    return !segment.condition->is_wall && (values.speed || values.mach || values.total_pressure);
  };
  const auto has_profile = [](const Segment& segment) { return segment.table != nullptr; };
  const auto is_far_field = [](const Segment& segment) { return segment.condition->is_far_field; };
  return std::ranges::any_of(segments, has_profile) ||
         std::ranges::count_if(segments, is_jet) > (std::ranges::any_of(segments, is_far_field) ? 0 : 1);
}

}  // namespace

bool has_runaway_turbulence(const Problem& problem, double chord) {
  const FlowEquations& equations = problem.equations();
  const FlowSettings& flow = equations.definition().flow;
  if (flow.model->name != "sst" || flow.turbulence.production != SstProduction::strain ||
      has_sheared_inflow(problem.layout.segments))
    return false;
  const FreeStream& stream = equations.stream();
  const Point downstream{stream.start.u, stream.start.v};
  double foremost = HUGE_VAL;
  for (const BoundaryFace& face : problem.geometry.boundary.faces) {
    if (face.segment.condition->no_slip) foremost = std::min(foremost, dot(downstream, face.geometry.centre));
  }
  foremost = reduced(problem.layout.comm, foremost, MPI_MIN);

  const FlowField field = field_of(problem.residual, problem.state);
  const double* energy = field.variables.at("k").data();
  const double* eddy = field.variables.at("eddy_viscosity").data();
  const double least_eddy = runaway_viscosity * stream.constants.flow_speed * chord / stream.constants.viscosity;
  double largest = 0;
  problem.layout.for_each_index([&](const Patch& patch, int i, int j) {
    const Grid& nodes = problem.geometry.nodes_of(patch);
    const bool is_upstream = dot(downstream, 0.5 * (nodes(i, j) + nodes(i + 1, j + 1))) < foremost;
    if (is_upstream && eddy[patch.owned(i, j)] > least_eddy) largest = std::max(largest, energy[patch.owned(i, j)]);
  });
  const double speed = stream.constants.flow_speed / stream.constants.speed;
  return foremost < HUGE_VAL && reduced(problem.layout.comm, largest, MPI_MAX) > runaway_energy * speed * speed;
}

std::optional<Ending> calm_runaway(Problem& problem, Stepper& stepper, Driver& driver) {
  driver.note("turbulence has run away at a stagnation point, and is cleared by way of sst.production vorticity");
  const FlowDefinition own = problem.equations().definition();
  FlowDefinition calm = own;
  calm.flow.turbulence.production = SstProduction::vorticity;
  problem.residual.set_flow(calm);
  const std::optional<Ending> ending = driver.converge(stepper, {.tolerance = calmed});
  problem.residual.set_flow(own);
  return ending && ending->cause == Ending::Cause::stall ? std::nullopt : ending;
}

Ending runaway_ending() {
  return {Status::stopped,
          "turbulence has run away at a stagnation point, so this is a spurious solution of SST; refine the grid "
          "there, or set sst.production = vorticity"};
}

}  // namespace steadfast
