#pragma once

#include <functional>

#include "solve/problem.hpp"

// The families of flows that a `Path` follows, and the easier flows that a run starts on.
namespace steadfast {

/// Flows that one parameter tells apart.
struct Family {
  std::function<FlowDefinition(double)> flow_at;
  /// Of the central differences in the parameter. Without one, the solutions are not smooth in it and have no tangent.
  std::optional<double> difference_step{};
  double first_step = HUGE_VAL;  ///< the longest that is worth trying
  bool is_angle = false;
};

double value_of(const FlowDefinition& flow, Parameter parameter);
FlowDefinition with_value(FlowDefinition flow, Parameter parameter, double value);
/// The error of a central difference over this step is near 1e-9 of the result.
double difference_step(const FlowDefinition& flow, Parameter parameter);

Family in_angle(const FlowDefinition& flow);

/// From the angle, the Mach number and the Reynolds number of `origin`, at 0, to the flow, at 1.
Family from_conditions(const FlowSettings& origin, const FlowDefinition& flow);

/// From a flow that is easy to reach, at 0, to the problem's own, at 1. It has less mass flow if that `may_choke`, and
/// otherwise more dissipation.
Family from_easier_flow(const Problem& problem, bool has_failed);

/// Whether a start is better made on that easy flow. Collective.
bool needs_easier_start(const Problem& problem, bool is_uniform);

/// The flow that a coarse grid of a sequence solves. Only one that `has_fronts` leaves transition free.
FlowDefinition coarse_flow(const Problem& problem, bool has_fronts);

/// Whether a gas is given its mass flow. A throat that chokes passes the same mass wherever its shock stands, and
/// Newton's method is then lost.
bool may_choke(const Problem& problem);

/// The flow has no viscosity, on a grid that was made for a boundary layer. Collective.
bool is_inviscid_on_thin_cells(const Problem& problem);

}  // namespace steadfast
