#include <algorithm>

#include "config/table.hpp"
#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "output/directory.hpp"
#include "platform/memory.hpp"
#include "run/memory_need.hpp"
#include "run/run.hpp"
#include "study/progress.hpp"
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
  return run_of_study(setup, label_of(setup));
}

std::vector<Case> entrants_of(const Case& setup, std::string_view methods) {
  std::vector<Case> entrants;
  try {
    for (const std::string_view method : split(methods, ',')) {
      Case entrant = with_method(setup, method);
      if (std::ranges::count(entrants, label_of(entrant), label_of) > 0) throw InputError("{} comes twice", method);
      entrants.push_back(std::move(entrant));
    }
  } catch (const InputError& error) {
    throw InputError("--methods: {}", error.what());
  }
  return entrants;
}

/// A method that does not suit the case, or whose results would replace the start, is refused before any has run.
void require_suitable(const Job& job, const std::vector<Case>& entrants, const Domain& domain) {
  const double free = free_memory(job.comm);
  const int ranks = size_of(job.comm);
  for (const Case& entrant : entrants) {
    require_replaceable_run(job.comm, entrant, domain, {}, false);
    require_memory_to_solve(entrant, size_of(domain.blocks), ranks, free);
  }
  for (const Case& entrant : entrants) const Solver trial(job.comm, entrant, domain);
}

std::string compare_csv(const StudyRuns& runs, const std::vector<Case>& entrants) {
  std::string text = "method,converged,iterations,seconds,residual,cl,cd\n";
  for (std::size_t k = 0; k < runs.size(); ++k) {
    const std::optional<Summary>& run = runs[k];
    if (!run) continue;
    const Outcome& outcome = run->outcome;
    text += fmt::format("{},{},{},{:.6f},{},{},{}\n", label_of(entrants[k]), outcome.status == Status::converged,
                        outcome.iterations, run->seconds, csv_number(outcome.residual), csv_number(outcome.forces.cl),
                        csv_number(outcome.forces.cd));
  }
  return text;
}

void print_table(const Console& console, const StudyRuns& runs, const std::vector<Case>& entrants) {
  console.line(fmt::format("\n{:27} {:>10} {:>8} {:>8} {:>11} {:>11}", "method", "iterations", "seconds", "residual",
                           "cl", "cd"));
  for (std::size_t k = 0; k < runs.size(); ++k) {
    const std::optional<Summary>& run = runs[k];
    if (!run) continue;
    const Outcome& outcome = run->outcome;
    const std::string forces = fmt::format("{:11.7f} {:11.8f}", outcome.forces.cl, outcome.forces.cd);
    console.line(fmt::format("{:27} {:10} {:8.3f} {:8.1e} {:>23}", label_of(entrants[k]), outcome.iterations,
                             run->seconds, outcome.residual, run->succeeded() ? forces : "NOT CONVERGED"));
  }
}

}  // namespace

StudyRuns run_comparison(const Job& job, const Case& setup, std::string_view methods) {
  std::vector<Case> entrants;
  collectively(job.comm, [&] { entrants = entrants_of(setup, methods); });
  const OutputDirectory directory(job.comm, setup.output.directory);
  {
    const Domain domain = prepare_domain(job, entrants.front());
    require_replaceable_table(job.comm, setup, domain, "compare.csv");
    require_suitable(job, entrants, domain);
    introduce_study(job, setup, domain);
  }

  StudyRuns runs(entrants.size());
  std::vector<Progress::Run> plan(entrants.size());
  for (std::size_t k = 0; k < entrants.size(); ++k) plan[k].label = label_of(entrants[k]);
  Progress progress(job.console, plan);
  for (std::size_t k = 0; k < entrants.size(); ++k) {
    const Summary& summary = runs[k].emplace(run_on(job, entrants[k], reload_domain(job, setup), progress));
    write_table(job.comm, setup, "compare.csv", [&] { return compare_csv(runs, entrants); });
    progress.end_run(summary);
    if (summary.interrupted) break;
  }
  print_table(job.console, runs, entrants);
  job.console.line("\ntable in " + (directory / "compare.csv").string());
  return runs;
}

}  // namespace steadfast
