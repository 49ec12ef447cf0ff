#include "core/collective.hpp"
#include "core/error.hpp"
#include "mesh/coarsen.hpp"
#include "mesh/reference.hpp"
#include "run/case_identity.hpp"
#include "run/recorder.hpp"
#include "run/run.hpp"
#include "study/progress.hpp"
#include "study/refine_report.hpp"
#include "study/studies.hpp"

namespace steadfast {
namespace {

/// The finest first.
std::vector<Domain> family_of(const Job& job, const Case& setup, int levels) {
  std::vector<Domain> family{prepare_domain(job, setup)};
  try {
    while (std::ssize(family) < levels) family.push_back(coarsened(family.back()));
  } catch (const InputError& error) {
    throw InputError("--levels {} is too many: {}", levels, error.what());
  }
  return family;
}

/// A study without files hands the solution on in memory, as `coarser`.
Summary solve_level(const Job& job, const Case& setup, Domain domain, const std::string& fingerprint,
                    std::optional<Restart>& coarser, Display& display) {
  const Stopwatch clock;
  ResultFiles files(job.comm, setup, setup.solver.start, domain.segments, fingerprint);
  Solver solver(job.comm, setup, domain);
  domain = {};
  if (!setup.solver.start.empty()) start_from_file(job, solver, setup.solver.start);
  if (coarser) start_from_whole(job, solver, *coarser);
  coarser.reset();

  const bool is_warm = !solver.is_cold();
  Recorder recorder(job, solver, files, display, clock);
  recorder.solve();
  if (recorder.may_retry() && is_warm) recorder.solve_cold();
  Summary summary = recorder.finish(StudyMark{fingerprint});
  if (summary.succeeded() && !setup.output.has_files()) coarser = whole_state_of(job, solver);
  return summary;
}

}  // namespace

Refinement run_refinement(const Job& job, const Case& setup, int levels) {
  if (setup.time.step) throw InputError("a refinement study is made of steady states: leave out time.step");
  if (levels < 2) throw InputError("--levels: '{}' is not a whole number of at least 2", levels);
  const OutputDirectory directory(job.comm, setup.output.directory);
  std::vector<Domain> family = family_of(job, setup, levels);
  require_replaceable_table(job.comm, setup, family[0], "refine.json");
  const std::string identity = broadcast(job.comm, CaseIdentity().of(setup));
  // A coarser grid may have lost the node at the body's nose.
  Case common = setup;
  common.reference = reference_of(setup, family[0]);
  const auto case_of = [&](int level) { return run_of_study(common, fmt::format("level_{}", level)); };
  std::vector<std::string> fingerprints;
  std::vector<EarlierRun> earlier_runs;
  for (int level = 0; level < levels; ++level) {
    const Case run = case_of(level);
    fingerprints.push_back(digest_of_bytes(fmt::format("{} level {}", identity, level)));
    earlier_runs.push_back(find_earlier_run(job.comm, run.output.directory, fingerprints.back()));
    require_replaceable_run(job.comm, run, family[level], earlier_runs.back(), level == levels - 1);
  }
  introduce_study(job, setup, family.front());

  Refinement study{setup, {}, StudyRuns(levels)};
  std::vector<Progress::Run> plan;
  for (const Domain& domain : family) {
    study.blocks.push_back(cells_of(domain.blocks));
    const GridSize size = size_of(domain.blocks);
    plan.insert(plan.begin(), {domain.has_several_blocks() ? fmt::format("{:.0f} cells", count_of(study.blocks.back()))
                                                           : fmt::format("{}x{}", size.nodes.ni, size.nodes.nj),
                               size.count()});
  }

  Progress progress(job.console, plan);
  std::filesystem::path start = setup.solver.start;
  std::optional<Restart> coarser;
  for (int level = levels - 1; level >= 0; --level) {
    Case run = case_of(level);
    const EarlierRun& earlier = earlier_runs[level];
    run.solver.start = earlier.checkpoint.empty() ? start : earlier.checkpoint;

    const Summary& summary = study.runs[level].emplace(
        earlier.converged ? *earlier.converged
                          : solve_level(job, run, std::move(family[level]), fingerprints[level], coarser, progress));
    write_table(job.comm, setup, "refine.json", [&] { return refinement_json(study); });
    earlier.converged ? progress.keep_run(summary) : progress.end_run(summary);
    if (summary.interrupted) return study;
    start = summary.succeeded() && run.output.has_files() ? run.output.directory / "solution.h5" : "";
  }
  job.console.line();
  for (const std::string& line : refinement_table(study)) job.console.paragraph(line);
  job.console.line("\nestimates in " + (directory / "refine.json").string());
  return study;
}

}  // namespace steadfast
