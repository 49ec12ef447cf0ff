#include "run/run.hpp"

#include <fmt/format.h>

#include "config/table.hpp"
#include "core/cgns_support.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "discrete/state/whole_field.hpp"
#include "mesh/reference.hpp"
#include "platform/memory.hpp"
#include "platform/processor.hpp"
#include "run/memory_need.hpp"
#include "run/recorder.hpp"
#include "solve/control/petsc_refusals.hpp"

namespace steadfast {
namespace {

void introduce(const Job& job, const Case& setup, const Domain& domain) {
  if (!job.console.prints()) return;
  job.console.line(fmt::format("steadfast {}: {}", STEADFAST_VERSION, setup.name));
  show_domain(job.console, domain);
  job.console.paragraph("flow: " + flow_text(setup));
  job.console.paragraph(reference_text(setup, domain));
  for (const std::string& warning : idle_options(setup)) job.console.warn(warning);
}

Domain load_together(const Job& job, const Case& setup, const SizeCheck& admit) {
  Domain domain;
  collectively(job.comm, [&] {
    domain = load_domain(setup, admit);
    require_complete_flow(setup.flow);
  });
  return domain;
}

Summary run_and_report(const Job& job, const Case& setup, Domain domain, Display& display, const Console& console) {
  const Stopwatch clock;
  ResultFiles files(job.comm, setup, setup.solver.start, domain.segments);
  Solver solver(job.comm, setup, domain);
  if (!setup.solver.start.empty()) start_from_file(job, solver, setup.solver.start);
  if (job.analysis != nullptr) job.analysis->prepare(solver, domain);
  on_root(job.comm, [&] { write_requested_grid(setup, domain); });
  if (job.analysis == nullptr) domain = {};

  std::vector<std::string> description = solver.description();
  if (!setup.solver.start.empty()) description.push_back("start: " + setup.solver.start.string());
  display.begin(description);
  Recorder recorder(job, solver, files, display, clock);
  recorder.solve();
  solver.release_method();
  Summary summary = recorder.finish();
  report(console, summary);
  if (job.analysis != nullptr && recorder.converged()) job.analysis->follow(solver, domain, summary);
  return summary;
}

}  // namespace

Summary run_case(const Job& job, const Case& setup) {
  Domain domain = prepare_domain(job, setup);
  introduce(job, setup, domain);
  IterationTable table(job.console);
  return run_and_report(job, setup, std::move(domain), table, job.console);
}

Domain prepare_domain(const Job& job, const Case& setup, bool needs_slopes) {
  collectively(job.comm, require_capable_processor);
  if (setup.output.cgns && !has_cgns) throw InputError("output.cgns: {}; leave the key out", built_without_cgns);
  require_usable_petsc_options();
  const double free = job.memory ? *job.memory : free_memory(job.comm);
  const int ranks = size_of(job.comm);
  return load_together(job, setup,
                       [&](const GridSize& size) { require_memory_to_solve(setup, size, ranks, free, needs_slopes); });
}

Domain reload_domain(const Job& job, const Case& setup) { return load_together(job, setup, admit_any); }

void introduce_study(const Job& job, const Case& setup, const Domain& domain) {
  introduce(job, setup, domain);
  on_root(job.comm, [&] { write_requested_grid(setup, domain); });
}

void start_from_file(const Job& job, Solver& solver, const std::filesystem::path& file) {
  const Restart restart = read_restart(job.comm, file, solver.field());
  solver.start_from(restart.field, restart.flow);
}

Restart whole_state_of(const Job& job, const Solver& solver) {
  return {whole_field(job.comm, solver.field()), solver.setup().flow};
}

void start_from_whole(const Job& job, Solver& solver, const Restart& whole) {
  const Restart restart = fitted_restart(job.comm, whole, solver.field());
  solver.start_from(restart.field, restart.flow);
}

Summary run_on(const Job& job, const Case& setup, Domain domain, Display& display) {
  return run_and_report(job, setup, std::move(domain), display, Console());
}

}  // namespace steadfast
