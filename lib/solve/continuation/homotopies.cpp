#include "solve/continuation/homotopies.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "mesh/chord.hpp"

namespace steadfast {
namespace {

constexpr double thin_cell = 100;  // length over height

/// Values of `scheme.convective-fix`.
constexpr std::array dampings{0.1, 0.01, 0.001};
constexpr std::array fourth_differences{0.03, 0.015, 0.008, 0.005, 0.0035};

/// Over the laminar viscosity. Anything from 30 to 300 serves.
constexpr double calming_nu_tilde = 100;

bool is_duct(const Segment& segment) { return segment.condition->is_inlet; }

double largest_aspect_ratio_at_walls(const Problem& problem) {
  double largest = 0;
  for (const BoundaryFace& face : problem.geometry.boundary.faces) {
    if (!face.segment.condition->is_wall || face.owned < 0) continue;
    largest = std::max(largest,
                       face.geometry.length * face.geometry.area / problem.geometry.metrics()[volume_plane][face.cell]);
  }
  return reduced(problem.layout.comm, largest, MPI_MAX);
}

FlowDefinition upwinded(FlowDefinition flow) {
  if (!flow.scheme.flux->upwind) flow.scheme.flux = Flux();
  return flow;
}

FlowDefinition at_first_order(FlowDefinition flow) {
  flow.scheme.order = 1;
  return upwinded(flow);
}

FlowDefinition damped(FlowDefinition flow, double damping) {
  flow.scheme.convective_fix = std::max(flow.scheme.convective_fix, damping);
  return flow;
}

Homotopy in_dissipation(const FlowDefinition& own) {
  Homotopy way{"the dissipation", {damped(at_first_order(own), dampings[0])}};
  for (const double damping : {dampings[0], dampings[1]}) way.flows.push_back(damped(upwinded(own), damping));
  for (const double coefficient : fourth_differences) {
    if (!own.scheme.flux->upwind && coefficient > own.scheme.fourth_difference)
      way.flows.emplace_back(own).scheme.fourth_difference = coefficient;
  }
  return way;
}

Homotopy in_reynolds_number(const FlowDefinition& own) {
  Homotopy way{"the Reynolds number", {}};
  for (const double share : {0.03, 0.1, 0.25, 0.5, 0.75})
    way.flows.emplace_back(own).flow.reynolds = share * own.flow.reynolds.value_or(0);
  return way;
}

Homotopy in_angle(const FlowDefinition& own) {
  Homotopy way{"the angle of attack", {}};
  for (const double share : {0.3, 0.6, 0.8, 0.9, 0.95}) way.flows.emplace_back(own).flow.alpha *= share;
  return way;
}

/// A shock that belongs just outside an exit may not find its way out through the last cell.
Homotopy in_back_pressure(const FlowDefinition& own) {
  Homotopy way{"the back pressure", {}};
  for (const double share : {0.8, 0.97}) way.flows.emplace_back(own).flow.back_pressure_share = share;
  return way;
}

Homotopy in_mass_flow(const FlowDefinition& own, const char* origin, std::initializer_list<double> shares) {
  Homotopy way{std::string("the mass flow, from ") + origin, {}};
  for (const double share : shares) way.flows.emplace_back(own).flow.mass_flow_share = share;
  return way;
}

}  // namespace

bool may_choke(const Problem& problem) {
  return problem.equations().is_gas() && std::ranges::any_of(problem.layout.segments, &Segment::has_mass_flow);
}

// Shocks find their places far more readily at first order, with an upwind flux. Where sound has been slowed, little
// else damps the first large corrections in a boundary layer, so the convected waves must.
std::optional<FlowDefinition> easier_start(const Problem& problem) {
  const FlowEquations& equations = problem.equations();
  if (may_choke(problem)) return in_mass_flow(equations.definition(), "below", {0.5}).flows[0];
  if (equations.expects_shocks()) return at_first_order(equations.definition());
  if (equations.stream().constants.is_low_mach()) return damped(equations.definition(), dampings[0]);
  return std::nullopt;
}

FlowDefinition all_tripped(FlowDefinition flow) {
  flow.flow.turbulence.is_all_tripped = true;
  return flow;
}

// Coarse grids hardly resolve the eddies in the coves of a slat and a flap, and leave them without eddy viscosity. On
// the next grid they would be unstable until that has grown, and Newton's method would wander.
double coarse_nu_tilde(const Problem& problem) {
  const FlowSettings& flow = problem.equations().definition().flow;
  const bool has_coves = !problem.layout.is_one_rectangle() && count_bodies(problem.layout.segments) > 1 &&
                         std::ranges::none_of(problem.layout.segments, is_duct);
  return has_coves && flow.transition != Transition::free ? std::max(flow.turbulence.nu_tilde, calming_nu_tilde)
                                                          : flow.turbulence.nu_tilde;
}

FlowDefinition stand_in(const FlowEquations& equations) {
  return damped(upwinded(equations.definition()), dampings[1]);
}

// Some fluxes do not damp the shear layers that lie along a grid line, and in inviscid flow on a grid that was made for
// a boundary layer they defeat Newton's method from afar.
Homotopy direct_way(const Problem& problem) {
  const FlowDefinition& own = problem.equations().definition();
  Homotopy way;
  if (!own.scheme.flux->holds_shear_layers || !is_inviscid_on_thin_cells(problem)) return way;
  for (const double damping : dampings) {
    if (damping > own.scheme.convective_fix) way.flows.push_back(damped(own, damping));
  }
  return way;
}

bool is_inviscid_on_thin_cells(const Problem& problem) {
  return !problem.equations().model()->viscous && largest_aspect_ratio_at_walls(problem) >= thin_cell;
}

std::vector<Homotopy> detours(const Problem& problem) {
  const FlowDefinition& own = problem.equations().definition();
  std::vector<Homotopy> ways;
  if (may_choke(problem)) {
    // The choked flow solves the case too, if the mass flow is beyond it.
    ways = {in_mass_flow(own, "a choked flow", {10}), in_mass_flow(own, "below", {0.5, 0.8, 0.9, 0.96, 0.99})};
  }
  if (problem.equations().is_choked_nozzle() && !may_choke(problem)) ways.push_back(in_back_pressure(own));
  ways.push_back(in_dissipation(own));
  // A turbulent flow separates sooner at a lower Reynolds number, so that is no easier.
  if (own.flow.model->viscous && !own.flow.model->turbulent()) ways.push_back(in_reynolds_number(own));
  if (std::abs(own.flow.alpha) > 1 && std::ranges::none_of(problem.layout.segments, is_duct))
    ways.push_back(in_angle(own));
  return ways;
}

}  // namespace steadfast
