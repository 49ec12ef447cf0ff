#include <algorithm>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "platform/memory.hpp"
#include "run/memory_need.hpp"
#include "run/run.hpp"
#include "study/studies.hpp"

namespace steadfast {
namespace {

std::string label_of(const Case& setup) {
  const std::string method = option_text(setup, "solver.method");
  const bool plain = setup.solver.accelerator == AcceleratorKind::none;
  return plain ? method : method + "+" + option_text(setup, "solver.accelerator");
}

Case with_method(Case setup, std::string_view text) {
  const auto parts = split(text, '+');
  if (parts.size() > 2) throw InputError("'{}' is neither METHOD nor METHOD+ACCELERATOR", text);
  set_option(setup, "solver.method", parts[0]);
  set_option(setup, "solver.accelerator", parts.size() == 2 ? parts[1] : "none");
  if (setup.solver.accelerator != AcceleratorKind::none && !can_be_accelerated(setup))
    throw InputError("{}: an accelerator needs a marching method and a steady run", text);
  return setup;
}

std::vector<StudyRun> runs_of(const Case& setup, std::string_view methods) {
  std::vector<StudyRun> runs;
  for (const std::string_view method : split(methods, ',')) {
    const Case entrant = with_method(setup, method);
    const std::string label = label_of(entrant);
    if (std::ranges::count(runs, label, &StudyRun::label) > 0) throw InputError("{} comes twice", method);
    runs.emplace_back(entrant, label, label, "").setup.solver.error_bars = false;  // they would count in its time
  }
  return runs;
}

void print_table(const Console& console, const std::vector<StudyRun>& runs) {
  console.line(fmt::format("\n{:27} {:>10} {:>8} {:>8} {:>11} {:>11}", "method", "iterations", "seconds", "residual",
                           "cl", "cd"));
  for (const StudyRun& run : runs) {
    if (!run.record) continue;
    const CaseRecord& record = *run.record;
    const std::string forces = fmt::format("{:11.7f} {:11.8f}", record.number("cl"), record.number("cd"));
    console.line(fmt::format("{:27} {:10} {:8.3f} {:8.1e} {:>23}", run.label, record.number("iterations"),
                             record.number("seconds"), record.number("residual"),
                             record.succeeded() ? forces : "NOT CONVERGED"));
  }
}

}  // namespace

StudyResult run_comparison(const Job& job, const Case& setup, std::string_view methods) {
  if (setup.solver.accuracy) throw InputError("methods are compared on one grid: leave out solver.accuracy");
  StudyResult comparison;
  std::vector<StudyRun>& runs = comparison.runs;
  collectively(job.comm, [&] { runs = at_place("--methods", [&] { return runs_of(setup, methods); }); });

  // A method that does not suit the case is refused before any has run.
  Domain domain = prepare_domain(job, runs.front().setup);
  const double free = free_memory(job.comm);
  for (const StudyRun& run : runs) require_memory_to_solve(run.setup, size_of(domain.blocks), size_of(job.comm), free);
  for (const StudyRun& run : runs) const Solver trial(job.comm, run.setup, domain);

  const StudyForm form{
      "compare", {"method", "converged", "iterations", "seconds", "residual", "cl", "cd"}, [&](int row) {
        return CaseRecord::Keys{{"method", runs[row].label}};
      }};
  solve_in_turn(job, setup, std::move(domain), form, comparison, [&](Job of_method, std::size_t row) {
    of_method.clock = {};  // each method has the whole of solver.max-seconds
    CaseRecord record =
        record_of(KeptSolver().solve(of_method, runs[row].setup, {.domain = reload_domain(job, setup)}));
    record.is_interrupted = record.is_interrupted && job.interruption(std::nullopt);
    return record;
  });
  print_table(job.console, runs);
  return comparison;
}

}  // namespace steadfast
