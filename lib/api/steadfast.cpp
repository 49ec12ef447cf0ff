#include "steadfast/steadfast.hpp"

#include "api/conversions.hpp"
#include "config/command_line.hpp"

namespace steadfast {

Result solve(const std::vector<std::string>& arguments, MPI_Comm comm) {
  const auto directory = with_standard_errors([&] { return case_from_words(arguments).output.directory; });
  const api::Result run = api::solve({.arguments = arguments}, {directory}, comm);
  return {run.converged || run.status == api::Status::finished,
          run.reason,
          run.iterations,
          run.residual,
          run.alpha,
          run.cl,
          run.cd,
          run.cd_pressure,
          run.cd_viscous,
          run.cm,
          directory};
}

}  // namespace steadfast
