#include "steadfast/steadfast.hpp"

#include "config/command_line.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "platform/guest.hpp"
#include "run/run.hpp"

namespace steadfast {
namespace {

Result result_of(const Summary& summary) {
  const Outcome& outcome = summary.outcome;
  return {.converged = summary.succeeded(),
          .reason = outcome.reason,
          .iterations = outcome.iterations,
          .residual = outcome.residual,
          .alpha = summary.setup.flow.alpha,
          .cl = outcome.forces.cl,
          .cd = outcome.forces.cd,
          .cd_pressure = outcome.forces.cd_pressure,
          .cd_viscous = outcome.forces.cd_viscous,
          .cm = outcome.forces.cm,
          .directory = summary.setup.output.directory};
}

}  // namespace

Result solve(const std::vector<std::string>& arguments, MPI_Comm comm) {
  start_petsc(comm);
  const OwnOptions options(sort_arguments(arguments).petsc);
  const PetscScope scope(options);
  try {
    Case setup;
    collectively(comm, [&] { setup = case_from_words(arguments); });
    return result_of(run_case({comm}, setup));
  } catch (const InputError& error) {
    throw std::invalid_argument(error.what());
  }
}

}  // namespace steadfast
