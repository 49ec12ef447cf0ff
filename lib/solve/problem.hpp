#pragma once

#include <functional>

#include "discrete/residual/residual.hpp"
#include "solve/outcome.hpp"

namespace steadfast {

/// Makes a parameter p of the flow follow the state: p = offset + gain . Q. It borders the Jacobian.
struct Steering {
  std::function<FlowDefinition(double)> flow_at;
  OwnedVec slope;  ///< dR/dp
  OwnedVec gain;
  double offset = 0;

  double value_at(Vec q) const { return offset + dot(gain, q); }
};

/// The equations R(Q) + shift Q = forcing on one grid, with the present state and the work spent on it.
struct Problem {
  /// It starts from the uniform stream. `setup` must outlive it.
  Problem(MPI_Comm comm, const Case& setup, const Atlas& atlas, Partition partition)
      : settings(setup.solver),
        layout(comm, atlas, std::move(partition), FlowEquations(setup).unknowns()),
        geometry(atlas, layout, setup),
        residual(layout, geometry, setup, setup.time.step.has_value()),
        state(residual.uniform_state()) {
    layout.name_fields(equations().names_of_unknowns());
  }

  const FlowEquations& equations() const { return residual.equations(); }

  /// Goes back to the uniform stream.
  void reset() const { check(VecCopy(residual.uniform_state(), state)); }

  /// Gives the residual the flow that goes with a state.
  void steer(Vec q) {
    if (steering) residual.set_flow(steering->flow_at(steering->value_at(q)));
  }

  /// The left side less the forcing, counted as work.
  void evaluate(Vec q, Vec result, Residual::Terms terms = Residual::Terms::all) {
    steer(q);
    residual.evaluate(q, result, terms);
    ++work.residuals;
    if (forcing != nullptr) check(VecAXPY(result, -1, forcing));
    if (shift == nullptr) return;
    const Reading factors(shift), unknowns(q);
    const Writing r(result);
    for (std::size_t k = 0; k < r.size(); ++k) r[k] += factors[k] * unknowns[k];
  }

  const SolverSettings& settings;
  const Layout layout;
  const Geometry geometry;
  Residual residual;
  OwnedVec state;
  OwnedVec forcing;                  ///< null but on the coarse grids of multigrid, and in a hard step in time
  OwnedVec shift;                    ///< V/dt in such a step, and otherwise null
  std::optional<Steering> steering;  ///< only in a step along an arc
  Work work;
  /// Of a run of second order in time: the size of its last step, and the state's rate of change in it; null before.
  double last_step = 0;
  OwnedVec last_rate;
};

}  // namespace steadfast
