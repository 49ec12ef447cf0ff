#pragma once

#include "analysis/diagnostics/diagnostics.hpp"
#include "analysis/error/error_bars.hpp"
#include "analysis/error/line_errors.hpp"
#include "analysis/wall_paths.hpp"
#include "mesh/chord.hpp"
#include "solve/continuation/path.hpp"
#include "solve/methods/methods.hpp"

namespace steadfast {

/// A case on its grids, with its current state. Every member is collective.
class Solver {
 public:
  /// Starts from the uniform stream, and keeps only this rank's part of the domain. Throws InputError, on every
  /// rank, for a method, a condition, a PETSc option or a number of ranks that does not suit the case.
  Solver(MPI_Comm comm, const Case& setup, const Domain& domain);

  /// The case in effect: defaults that depend on the method or the flow are filled in, and `flow.alpha` is the
  /// angle found for `flow.lift`.
  const Case& setup() const { return grids_.setup(); }

  /// Lines for the user: the method, the scheme, the grid levels and the partition.
  std::vector<std::string> description() const;

  /// Takes the state from `field`, which has this rank's parts and was solved for the flow `origin`.
  void start_from(const FlowField& field, const FlowSettings& origin);

  /// The same with the solution of a coarser grid, whose shocks may lie several of this grid's cells from their places.
  void start_from_coarser(const FlowField& field, const FlowSettings& origin);

  /// Goes back to the uniform stream.
  void reset();
  bool is_cold() const { return start_ == Start::uniform; }

  /// Iterates from the current state. Mesh sequencing applies to a start from the uniform stream, and to one whose
  /// shocks or fronts of transition have far to go.
  Outcome solve(Observer& observer);

  /// In place of `solver.tolerance`, for the solves from now on.
  void set_tolerance(double tolerance) { grids_.set_tolerance(tolerance); }

  /// Of the converged state, whose relative residual is given. See `estimate_errors`.
  ErrorBars error_bars(double residual, bool is_adapted, Observer& observer) {
    return estimate_errors(grids_, residual, chord_, is_adapted, observer);
  }

  /// After that, where those errors arise. See `locate_errors`.
  RowValues error_sources(const Domain& domain, const Forces& weights) {
    return locate_errors(grids_, domain, weights);
  }

  /// The exact derivative of the converged forces with respect to the angle.
  Forces slope();

  /// Throws InputError now for PETSc options that `slope` would refuse.
  void check_slopes() { Path(finest_, in_angle(setup()), setup().flow.alpha).linearisation(); }

  /// Takes the angle or the lift of `flow`. The next solve follows the branch there from the state, a solution.
  void turn_to(const FlowSettings& flow);

  /// The same from the solution of the flow `origin`, on a grid of the same size. A far lower Mach number starts cold.
  void come_from(const FlowField& field, const FlowSettings& origin);

  /// Frees the memory of the method, until the next solve.
  void release_method();

  /// For an analysis of the solution, which must leave it as it is.
  Problem& problem() const { return finest_; }
  /// That of a lone body in an open stream, and otherwise the reference length.
  double chord() const { return chord_; }

  /// The cells of each block.
  const std::vector<Extent>& blocks() const { return finest_.layout.partition.blocks(); }

  FlowField field() const;

  /// On rank 0; the others get no faces.
  Surface surface() const;

  /// Where the layers turn turbulent, on rank 0; nothing without free transition.
  std::optional<SurfacePair> transition() const;

  /// Of each range that is not a connection.
  std::vector<BoundaryReport> boundaries() const;

  /// Where the flow runs against the stream; in a bend or a cascade, against its way along the walls.
  Backflow backflow() const;

  /// A warning for each value of the case that has no effect.
  const std::vector<std::string>& idle_options() const { return idle_options_; }

  /// Reasons to distrust the case itself, such as a kink in the section.
  const std::vector<std::string>& input_warnings() const { return input_warnings_; }

  /// Those, and reasons to distrust the current solution, such as a y+ too large or a far field too near.
  std::vector<std::string> warnings() const;

  /// For a steady state with much separated flow.
  std::optional<std::string> instability_warning() const;

 private:
  enum class Start { uniform, given, misplaced_shocks, on_path };

  Solver(MPI_Comm comm, const Case& given, const Case& in_effect, const Domain& domain);
  std::optional<Ending> solve_warm(const Corrector& corrector, Observer& observer);
  std::optional<Ending> without_runaway(std::optional<Ending> ending, const Corrector& corrector, Observer& observer);
  Path& path();

  SchemeSettings given_scheme_;  ///< kept, since `auto` depends on the Mach number
  std::optional<double> given_cfl_;
  std::vector<std::string> idle_options_, input_warnings_;
  double chord_;
  Chord span_of_walls_;
  WallPaths wall_paths_;
  bool turns_the_flow_;
  Hierarchy grids_;
  Problem& finest_;
  std::unique_ptr<Stepper> stepper_;
  Start start_ = Start::uniform;
  std::optional<Path> path_;         ///< in the angle, through the state, once that is needed
  std::optional<Path> from_origin_;  ///< the way that the next solve takes, after `come_from`
};

}  // namespace steadfast
