#include <nlohmann/json.hpp>

#include "core/collective.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/coarsen.hpp"
#include "mesh/reference.hpp"
#include "mesh/refinement/resample.hpp"
#include "run/case_identity.hpp"
#include "run/memory_need.hpp"
#include "run/run.hpp"
#include "study/richardson.hpp"
#include "study/studies.hpp"

namespace steadfast {
namespace {

using Json = nlohmann::ordered_json;

constexpr int most_doublings = 6;

/// A refinement study as far as it has come.
struct Refinement {
  Case setup;
  std::vector<std::vector<Extent>> blocks;  ///< the cells of each, on each grid, the finest first
  const std::vector<StudyRun>& runs;        ///< the coarsest first

  const StudyRun& at(std::size_t level) const { return runs[runs.size() - 1 - level]; }
};

/// Over the finest grid's.
double spacing_of(const Refinement& study, std::size_t level) {
  return std::sqrt(count_of(study.blocks[0]) / count_of(study.blocks[level]));
}

bool halves_evenly(const Refinement& study) {
  const int factor = 1 << (study.blocks.size() - 1);
  return std::ranges::equal(study.blocks.front(), study.blocks.back(), [&](Extent fine, Extent coarse) {
    return fine == Extent{factor * coarse.ni, factor * coarse.nj};
  });
}

/// NaN on a grid that has not converged.
double value_on(const Refinement& study, std::size_t level, std::string_view name) {
  const std::optional<CaseRecord>& record = study.at(level).record;
  return record && record->succeeded() ? record->number(name) : NAN;
}

/// The forces, and any mass flows and heat.
std::vector<std::string> quantities_of(const Refinement& study) {
  std::vector<std::string> names;
  names.reserve(functionals.size());
  for (const Functional& force : functionals) names.emplace_back(force.name);
  for (const StudyRun& run : study.runs) {
    if (!run.record) continue;
    for (const auto& [name, value] : run.record->numbers) {
      if (name.starts_with("mass_flow") || name.starts_with("heat")) names.push_back(name);
    }
    break;
  }
  return names;
}

/// From the grids that are finer than the first that has not converged.
GridEstimate estimate_of(const Refinement& study, const std::string& name) {
  std::vector<GridValue> grids;
  for (std::size_t level = 0; level < study.runs.size() && study.at(level).has_succeeded(); ++level)
    grids.push_back({spacing_of(study, level), value_on(study, level, name)});
  if (grids.size() < std::min<std::size_t>(3, study.runs.size())) {
    return {.monotone = false, .note = "not converged on every grid, so there is no estimate"};
  }
  constexpr double force_noise_over_tolerance = 100;
  GridEstimate estimate =
      estimate_grid_error(grids, study.setup.scheme.order, force_noise_over_tolerance * study.setup.solver.tolerance);
  // Errors that cancel can feign an order, which the run's own bar allows for.
  const double bar = value_on(study, 0, "error_" + name);
  if (estimate.gci > 0 && std::isfinite(bar)) estimate.gci = std::max(*estimate.gci, bar / std::abs(grids[0].value));
  return estimate;
}

Json or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }

std::string or_dash(std::optional<double> value, int decimals, double factor = 1) {
  return value ? fmt::format("{:.{}f}", *value * factor, decimals) : "-";
}

/// The content of refine.json.
std::string refinement_json(const Refinement& study) {
  Json json;
  for (const std::string& name : quantities_of(study)) {
    Json values = Json::array();
    for (std::size_t level = 0; level < study.runs.size(); ++level) values.push_back(value_on(study, level, name));
    const GridEstimate estimate = estimate_of(study, name);
    json[name] = {{"values", values},
                  {"error", value_on(study, 0, "error_" + name)},
                  {"order", or_null(estimate.order)},
                  {"extrapolated", or_null(estimate.extrapolated)},
                  {"gci", or_null(estimate.gci)},
                  {"monotone", estimate.monotone},
                  {"asymptotic", estimate.asymptotic},
                  {"note", estimate.note}};
  }
  for (std::size_t level = 0; level < study.runs.size(); ++level) {
    const Extent cells = as_rectangle(study.blocks[level]);
    json["cells"].push_back({cells.ni, cells.nj});
    json["spacings"].push_back(spacing_of(study, level));
    json["converged"].push_back(study.at(level).has_succeeded());
    json["reached"].push_back(study.at(level).record.has_value());
  }
  return json.dump(2) + "\n";
}

/// The same for a terminal.
std::vector<std::string> refinement_table(const Refinement& study) {
  constexpr std::string_view row = "{:11} {:>27} {:>13} {:>6} {:>7}";
  std::vector<std::string> lines{fmt::format(row, "", "finest grid", "extrapolated", "order", "GCI, %")};
  std::vector<std::string> notes;
  for (const std::string& name : quantities_of(study)) {
    const GridEstimate estimate = estimate_of(study, name);
    const double bar = value_on(study, 0, "error_" + name);
    const std::string value = study.at(0).has_succeeded() ? with_error_bar(value_on(study, 0, name), bar) : "-";
    const std::string limit = estimate.extrapolated ? rounded_to_bar(*estimate.extrapolated, bar) : "-";
    lines.push_back(fmt::format(row, name, value, limit, or_dash(estimate.order, 2), or_dash(estimate.gci, 3, 100)));
    if (!estimate.note.empty()) notes.push_back(fmt::format("{}: {}", name, estimate.note));
  }
  lines.insert(lines.end(), notes.begin(), notes.end());
  if (!halves_evenly(study)) {
    lines.emplace_back("note: the cells do not halve evenly, so the grids are not quite similar and orders are rough");
  }
  return lines;
}

/// The finest first.
std::vector<Domain> family_of(const Job& job, const Case& setup, int levels, int finer) {
  std::vector<Domain> family{prepare_domain(job, setup)};
  const double free = job.free_bytes();
  collectively(job.comm, [&] {
    at_place(fmt::format("--finer {}", finer), [&] {
      const Extent nodes = size_of(family[0].blocks).nodes;
      if (finer > 0)
        require_memory_to_solve(setup, {{((nodes.ni - 1) << finer) + 1, ((nodes.nj - 1) << finer) + 1}},
                                size_of(job.comm), free);
      for (int level = std::max(1, finer + 1 - levels); level <= finer; ++level)
        family.insert(family.begin(), finer_grid_of(setup, family.back(), 1 << level));
    });
  });
  if (std::ssize(family) > levels) family.resize(levels);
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

StudyResult run_refinement(const Job& job, const Case& setup, int levels, int finer) {
  if (setup.time.step) throw InputError("a refinement study is made of steady states: leave out time.step");
  if (levels < 2) throw InputError("--levels: '{}' is not a whole number of at least 2", levels);
  if (finer < 0 || finer > most_doublings)
    throw InputError("--finer: '{}' is not a whole number from 0 to {}", finer, most_doublings);
  if (setup.solver.accuracy) throw InputError("a refinement study chooses its own grids: leave out solver.accuracy");
  std::vector<Domain> family = family_of(job, setup, levels, finer);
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
                      digest_of(fmt::format("{} level {}", identity, level - finer)))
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
