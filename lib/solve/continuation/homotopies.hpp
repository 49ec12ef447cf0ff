#pragma once

#include "solve/problem.hpp"

namespace steadfast {

/// A run below this relative residual has found its solution: its forces have settled, and no easier flow leads nearer.
inline constexpr double nearly_solved = 1e-7;

/// Easier flows that lead, in order, to a problem's own.
struct Homotopy {
  std::string parameter;  ///< what changes on the way, in words
  std::vector<FlowDefinition> flows;
};

/// Whether a gas is given its mass flow. A throat that chokes passes the same mass wherever its shock stands, and
/// Newton's method is then lost.
bool may_choke(const Problem& problem);

/// The flow that the first grid of a sequence starts on, if its own is hard to reach from a uniform stream.
std::optional<FlowDefinition> easier_start(const Problem& problem);

/// The same flow with its layers turbulent from their start. Only a model of transition tells it from the original.
FlowDefinition all_tripped(FlowDefinition flow);

/// The free stream's nu-tilde with which a coarse grid of a sequence is solved.
double coarse_nu_tilde(const Problem& problem);

/// A more dissipative flow, for coarse grids on which the case's own has no solution within reach.
FlowDefinition stand_in(const FlowEquations& equations);

/// The way to take first. For most problems it is empty. Collective.
Homotopy direct_way(const Problem& problem);

/// The ways to try, in turn, when that has failed.
std::vector<Homotopy> detours(const Problem& problem);

/// The flow has no viscosity, on a grid that was made for a boundary layer. Collective.
bool is_inviscid_on_thin_cells(const Problem& problem);

}  // namespace steadfast
