#include "analysis/diagnostics/advice.hpp"

#include <fmt/format.h>

#include "core/petsc_options.hpp"
#include "discrete/state/admissible.hpp"
#include "solve/continuation/homotopies.hpp"

namespace steadfast {
namespace {

std::string remedies(const Problem& problem, bool was_cold) {
  if (has_users_solver("")) return "Try it without your PETSc options for the solver";
  if (problem.settings.method != Methods::choose<method::Automatic>())
    return "Try a lower CFL number, or solver.method = auto";
  const FlowEquations& equations = problem.equations();
  if (may_choke(problem))
    return "The mass flow may be at or beyond choking: give the outflow a low pressure instead, to see what passes";
  return fmt::format(
      "Look at the grid and the conditions there, or try {}{}. A run with time.step shows whether the flow is steady",
      was_cold ? "solver.start from an easier flow, or steadfast polar towards this one"
               : "a start without solver.start",
      equations.scheme().flux->upwind ? "" : ", or scheme.flux = roe");
}

}  // namespace

std::string with_advice(const Ending& ending, const Problem& problem, double residual, bool was_cold) {
  if (ending.status == Status::diverged) return fmt::format("{}. {}", ending.reason, remedies(problem, was_cold));
  const bool may_arrive = ending.cause == Ending::Cause::iteration_limit && residual <= 1 && !may_choke(problem);
  if (ending.cause == Ending::Cause::other || may_arrive) return ending.reason;
  if (residual < nearly_solved)
    return fmt::format("{}. If that is near enough, set solver.tolerance above it", ending.reason);
  const OwnedVec values = duplicate(problem.state);
  problem.residual.evaluate(problem.state, values);
  return fmt::format("{}. The residual is largest in {}. {}", ending.reason, worst_cell(problem.residual, values),
                     remedies(problem, was_cold));
}

}  // namespace steadfast
