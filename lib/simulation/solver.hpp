#pragma once

#include <mpi.h>

#include <memory>
#include <string>
#include <vector>

#include "config/case.hpp"
#include "mesh/domain.hpp"
#include "solve/outcome.hpp"

namespace steadfast {

/// What a polar varies: degrees, Mach number, Reynolds number.
enum class Parameter { alpha, mach, reynolds };

/// A case on its grids, with its current state. Every member is collective.
class Solver {
 public:
  /// Starts from the uniform stream, and keeps only this rank's part of the domain. Throws InputError, on every
  /// rank, for a method, a condition, a PETSc option or a number of ranks that does not suit the case.
  Solver(MPI_Comm comm, const Case& setup, const Domain& domain);
  ~Solver();

  /// The case in effect: defaults that depend on the method or the flow are filled in, and `flow.alpha` is the
  /// angle found for `flow.lift`.
  const Case& setup() const;

  /// Lines for the user: the method, the scheme, the grid levels and the partition.
  std::vector<std::string> description() const;

  /// Takes the state from `field`, which has this rank's box and was solved for the flow `origin`.
  void start_from(const FlowField& field, const FlowSettings& origin);

  /// Goes back to the uniform stream.
  void reset();

  /// Iterates from the current state. Mesh sequencing applies only to a start from the uniform stream.
  Outcome solve(Observer& observer);

  /// Sets up the solver of `slope` now, so that its PETSc options are refused before anything is solved.
  void prepare_slopes();

  /// The exact derivative of the converged forces with respect to a parameter.
  Forces slope(Parameter parameter);

  /// Changes a parameter. A converged state moves along its tangent; any other state stays as it is.
  void move_to(Parameter parameter, double value);

  FlowField field() const;

  /// The wall faces in order, on rank 0; empty on the others.
  std::vector<SurfacePoint> surface() const;

  /// Doubts about the current solution: y+ too large, a far field too near.
  std::vector<std::string> warnings() const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace steadfast
