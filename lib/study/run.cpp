#include "study/run.hpp"

#include <fmt/core.h>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "output/restart.hpp"
#include "study/recorder.hpp"

namespace steadfast {
namespace {

void introduce(const Job& job, const Case& setup, const Domain& domain) {
  if (!job.console.prints()) return;
  job.console.line(fmt::format("steadfast {}: {}", STEADFAST_VERSION, setup.name));
  job.console.lines(domain_text(domain));
  job.console.line("flow: " + flow_text(setup));
  for (const std::string& warning : idle_options(setup)) job.console.warn(warning);
}

}  // namespace

Summary run_case(const Job& job, const Case& setup) {
  Domain domain = prepare_domain(job, setup);
  introduce(job, setup, domain);
  IterationTable table(job.console);
  Summary summary = run_on(job, setup, std::move(domain), table);
  report(job.console, summary);
  return summary;
}

Domain prepare_domain(const Job& job, const Case& setup) {
  Domain domain;
  collectively(job.comm, [&] {
    domain = load_domain(setup);
    require_complete_flow(setup.flow);
  });
  return domain;
}

void introduce_study(const Job& job, const Case& setup, const Domain& domain) {
  introduce(job, setup, domain);
  on_root(job.comm, [&] { write_requested_grid(setup, domain.grid); });
}

void start_from_file(const Job& job, Solver& solver, const std::filesystem::path& file) {
  const Restart restart = read_restart(job.comm, file, solver.field());
  solver.start_from(restart.field, restart.flow);
}

Summary run_on(const Job& job, const Case& setup, Domain domain, Display& display) {
  const Stopwatch clock;
  const Extent cells = domain.grid.cells();
  ResultFiles files(job.comm, setup.output.directory, setup.solver.start, domain.segments);
  Solver solver(job.comm, setup, domain);
  if (!setup.solver.start.empty()) start_from_file(job, solver, setup.solver.start);
  on_root(job.comm, [&] { write_requested_grid(setup, domain.grid); });
  domain = {};

  std::vector<std::string> description = solver.description();
  if (!setup.solver.start.empty()) description.push_back("start: " + setup.solver.start.string());
  display.begin(description);
  Recorder recorder(job, solver, cells, files, display, clock);
  recorder.solve();
  return recorder.finish();
}

}  // namespace steadfast
