#include <nlohmann/json.hpp>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "run/case_identity.hpp"
#include "run/run.hpp"
#include "study/branch_follower.hpp"

namespace steadfast {
namespace {

void require_a_use_for(Parameter parameter, const Case& setup) {
  if (setup.time.step) throw InputError("a polar is made of steady states: leave out time.step");
  if (parameter == Parameter::mach && setup.flow.fluid == Fluid::incompressible) {
    throw InputError("--mach has no effect on an incompressible flow");
  }
  if (parameter == Parameter::reynolds && !setup.flow.model->viscous) {
    throw InputError("--reynolds needs a viscous flow.model");
  }
}

StudyForm form_of(const Case& setup, const Sweep& sweep) {
  const std::string swept = name_of(sweep.parameter);
  std::vector<std::string> columns{"alpha", "cl", "cd", "cm", "dcl_dalpha", "converged", "iterations", "seconds"};
  if (sweep.parameter != Parameter::alpha) columns.push_back(swept);
  add_further_columns(columns, setup.flow.transition == Transition::free);
  columns.emplace_back("warnings");
  const auto overview = [](const StudyCount& count) {
    return nlohmann::ordered_json{{"points", count.cases}, {"missing", count.cases - count.ended}}.dump(2) + "\n";
  };
  return {"polar", columns,
          [&sweep, swept](int row) {
            return CaseRecord::Keys{{swept, sweep.values[row]}};
          },
          overview};
}

}  // namespace

StudyResult run_polar(const Job& job, const Case& setup, const Sweep& sweep) {
  require_a_use_for(sweep.parameter, setup);
  const std::string swept = name_of(sweep.parameter);
  const Case first = case_at(setup, sweep.parameter, sweep.values[0]);
  Domain domain = prepare_domain(job, first, true);
  StudyResult polar;
  CaseIdentity identity;
  for (const double value : sweep.values) {
    const Case point = case_at(setup, sweep.parameter, value);
    // Every point's case and grid are checked before any is solved.
    if (!polar.runs.empty() && may_change_grid(sweep.parameter, setup)) {
      with_defaults(point, reload_domain(job, point));
    } else {
      with_defaults(point, domain);
    }
    polar.runs.emplace_back(point, fmt::format("{}_{}", swept, value), fmt::format("{} {:g}", swept, value),
                            broadcast(job.comm, identity.of(point)));
  }
  BranchFollower branch(sweep, polar.runs);
  solve_in_turn(job, first, std::move(domain), form_of(setup, sweep), polar,
                [&](const Job& of_point, std::size_t point) { return record_of(branch.solve(of_point, point)); });
  return polar;
}

}  // namespace steadfast
