#include "core/collective.hpp"
#include "core/error.hpp"
#include "mesh/coarsen.hpp"
#include "mesh/reference.hpp"
#include "run/case_identity.hpp"
#include "run/kept_solver.hpp"
#include "run/run.hpp"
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

std::string label_of(const Domain& domain) {
  const Extent nodes = size_of(domain.blocks).nodes;
  return domain.has_several_blocks() ? fmt::format("{:.0f} cells", count_of(cells_of(domain.blocks)))
                                     : fmt::format("{}x{}", nodes.ni, nodes.nj);
}

}  // namespace

StudyResult run_refinement(const Job& job, const Case& setup, int levels) {
  if (setup.time.step) throw InputError("a refinement study is made of steady states: leave out time.step");
  if (levels < 2) throw InputError("--levels: '{}' is not a whole number of at least 2", levels);
  std::vector<Domain> family = family_of(job, setup, levels);
  const std::string identity = broadcast(job.comm, CaseIdentity().of(setup));
  // A coarser grid may have lost the node at the body's nose.
  Case common = setup;
  common.reference = reference_of(setup, family[0]);
  const auto level_of = [&](std::size_t row) { return levels - 1 - static_cast<int>(row); };

  StudyResult study;
  Refinement refinement{setup, {}, study.runs};
  for (int row = 0; row < levels; ++row) {
    const int level = level_of(row);
    study.runs
        .emplace_back(common, fmt::format("level_{}", level), label_of(family[level]),
                      digest_of(fmt::format("{} level {}", identity, level)))
        .effort = size_of(family[level].blocks).count();
    refinement.blocks.push_back(cells_of(family[row].blocks));
  }

  const StudyForm form{"refine",
                       {},
                       [&](int row) {
                         return CaseRecord::Keys{{"level", 1.0 * level_of(row)}};
                       },
                       [&](const StudyCount&) { return refinement_json(refinement); }};
  std::optional<Restart> coarser;  // a study without files hands each solution on in memory
  solve_in_turn(job, setup, family[0], form, study, [&](const Job& of_level, std::size_t row) {
    Case run = study.runs[row].setup;
    if (row > 0) {
      const StudyRun& before = study.runs[row - 1];
      run.solver.start =
          before.has_succeeded() && run.output.has_files() ? before.setup.output.directory / "solution.h5" : "";
    }
    if (!study.runs[row].checkpoint.empty()) run.solver.start = study.runs[row].checkpoint;
    KeptSolver solver;
    const Summary summary =
        solver.solve(of_level, run, {"", coarser ? &*coarser : nullptr, std::move(family[level_of(row)]), true});
    coarser = summary.succeeded() && !run.output.has_files() ? std::optional(solver.whole_state(job)) : std::nullopt;
    return record_of(summary);
  });
  study.table = refinement_json(refinement);
  if (!study.count.stop_reason.empty()) return study;
  job.console.line();
  for (const std::string& line : refinement_table(refinement)) job.console.paragraph(line);
  return study;
}

}  // namespace steadfast
