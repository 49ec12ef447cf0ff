#include "run/run.hpp"

#include <fmt/format.h>

#include "config/table.hpp"
#include "core/cgns_support.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "mesh/reference.hpp"
#include "platform/memory.hpp"
#include "platform/processor.hpp"
#include "run/display.hpp"
#include "run/kept_solver.hpp"
#include "run/memory_need.hpp"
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

}  // namespace

Summary run_case(const Job& job, const Case& setup) {
  Domain domain = prepare_domain(job, setup);
  introduce(job, setup, domain);
  IterationTable table(job.console);
  return KeptSolver().solve(job.watched_by(table), setup, {.domain = std::move(domain)});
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

}  // namespace steadfast
