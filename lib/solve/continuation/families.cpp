#include "solve/continuation/families.hpp"

#include <algorithm>

#include "core/collective.hpp"
#include "mesh/chord.hpp"

namespace steadfast {
namespace {

constexpr double thin_cell = 100;  // length over height

/// The values of `scheme.convective-fix` at the ends of the way from an easier flow. The second has no effect to speak
/// of.
constexpr double most_damping = 0.1, least_damping = 1e-4;

/// The share of its mass flow that no duct chokes on, if it can pass the whole.
constexpr double safe_mass_flow = 0.5;

/// Over the laminar viscosity. Anything from 30 to 300 serves.
constexpr double calming_nu_tilde = 100;

}  // namespace

double value_of(const FlowDefinition& flow, Parameter parameter) {
  if (parameter == Parameter::alpha) return flow.flow.alpha;
  return (parameter == Parameter::mach ? flow.flow.mach : flow.flow.reynolds).value_or(1);
}

FlowDefinition with_value(FlowDefinition flow, Parameter parameter, double value) {
  if (parameter == Parameter::alpha) flow.flow.alpha = value;
  if (parameter == Parameter::mach) flow.flow.mach = value;
  if (parameter == Parameter::reynolds) flow.flow.reynolds = value;
  return flow;
}

double difference_step(const FlowDefinition& flow, Parameter parameter) {
  return parameter == Parameter::alpha ? 1e-4 : 1e-5 * value_of(flow, parameter);
}

Family in_angle(const FlowDefinition& flow) {
  return {.flow_at = [flow](double alpha) { return with_value(flow, Parameter::alpha, alpha); },
          .difference_step = difference_step(flow, Parameter::alpha),
          .is_angle = true};
}

Family from_conditions(const FlowSettings& origin, const FlowDefinition& flow) {
  const auto flow_at = [origin, flow](double share) {
    FlowDefinition between = flow;
    FlowSettings& now = between.flow;
    now.alpha = std::lerp(origin.alpha, now.alpha, share);
    if (origin.mach && now.mach) now.mach = std::lerp(*origin.mach, *now.mach, share);
    if (origin.reynolds && now.reynolds) *now.reynolds *= std::pow(*origin.reynolds / *now.reynolds, 1 - share);
    return between;
  };
  return {flow_at, 1e-4};
}

// Shocks find their places far more readily at first order, with an upwind flux. Where sound has been slowed, or cells
// are thin and the flow inviscid, little else damps the first large corrections of a shear layer, so the convected
// waves must. That would keep a boundary layer from separating at a shock, so such a flow gets it only after a failure.
Family from_easier_flow(const Problem& problem, bool has_failed) {
  const bool starts_damped =
      has_failed || !problem.equations().expects_shocks() || !problem.equations().model()->viscous;
  const auto flow_at = [starts_damped, own = problem.equations().definition(),
                        chokes = may_choke(problem)](double share) {
    FlowDefinition flow = own;
    if (chokes) flow.flow.mass_flow_share = std::lerp(safe_mass_flow, 1, share);
    if (chokes || share == 1) return flow;
    SchemeSettings& scheme = flow.scheme;
    if (share == 0) scheme.order = 1;
    if (!scheme.flux->upwind) scheme.flux = Flux();
    if (share == 0 && !starts_damped) return flow;
    scheme.convective_fix =
        std::max(scheme.convective_fix, most_damping * std::pow(least_damping / most_damping, share));
    return flow;
  };
  return {.flow_at = flow_at, .first_step = needs_easier_start(problem, false) ? 1.0 / 3 : 1};
}

bool needs_easier_start(const Problem& problem, bool is_uniform) {
  const FlowEquations& equations = problem.equations();
  if (equations.scheme().flux->holds_shear_layers && is_inviscid_on_thin_cells(problem)) return true;
  return is_uniform && (may_choke(problem) || equations.expects_shocks() || equations.stream().constants.is_low_mach());
}

// Coarse grids hardly resolve the eddies in the coves of a slat and a flap, and leave them without eddy viscosity. On
// the next grid they would be unstable until that has grown, and Newton's method would wander.
FlowDefinition coarse_flow(const Problem& problem, bool has_fronts) {
  FlowDefinition flow = problem.equations().definition();
  TurbulenceSettings& turbulence = flow.flow.turbulence;
  turbulence.is_all_tripped = !has_fronts;
  const bool has_coves =
      !problem.layout.is_one_rectangle() && count_bodies(problem.layout.segments) > 1 && !problem.equations().is_duct();
  if (has_coves && flow.flow.transition != Transition::free)
    turbulence.nu_tilde = std::max(turbulence.nu_tilde, calming_nu_tilde);
  return flow;
}

bool may_choke(const Problem& problem) {
  return problem.equations().is_gas() && std::ranges::any_of(problem.layout.segments, &Segment::has_mass_flow);
}

bool is_inviscid_on_thin_cells(const Problem& problem) {
  if (problem.equations().model()->viscous) return false;
  double largest = 0;
  for (const BoundaryFace& face : problem.geometry.boundary.faces) {
    if (!face.segment.condition->is_wall || face.owned < 0) continue;
    largest = std::max(largest,
                       face.geometry.length * face.geometry.area / problem.geometry.metrics()[volume_plane][face.cell]);
  }
  return reduced(problem.layout.comm, largest, MPI_MAX) >= thin_cell;
}

}  // namespace steadfast
