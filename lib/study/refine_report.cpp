#include "study/refine_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "study/richardson.hpp"

namespace steadfast {
namespace {

using Json = nlohmann::ordered_json;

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

/// NaN on a grid that was not reached.
double value_on(const Refinement& study, std::size_t level, std::string_view name) {
  const std::optional<CaseRecord>& record = study.at(level).record;
  return record ? record->number(name) : NAN;
}

/// From the grids that are finer than the first that has not converged.
GridEstimate estimate_of(const Refinement& study, std::string_view name) {
  std::vector<GridValue> grids;
  for (std::size_t level = 0; level < study.runs.size() && study.at(level).has_succeeded(); ++level)
    grids.push_back({spacing_of(study, level), value_on(study, level, name)});
  if (grids.size() < std::min<std::size_t>(3, study.runs.size())) {
    return {.monotone = false, .note = "not converged on every grid, so there is no estimate"};
  }
  constexpr double force_noise_over_tolerance = 100;
  return estimate_grid_error(grids, study.setup.scheme.order,
                             force_noise_over_tolerance * study.setup.solver.tolerance);
}

Json or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }

std::string or_dash(std::optional<double> value, int decimals, double factor = 1) {
  return value ? fmt::format("{:.{}f}", *value * factor, decimals) : "-";
}

}  // namespace

std::string refinement_json(const Refinement& study) {
  Json json;
  for (const Functional& force : functionals) {
    const std::string name(force.name);
    Json values = Json::array();
    for (std::size_t level = 0; level < study.runs.size(); ++level) values.push_back(value_on(study, level, name));
    const GridEstimate estimate = estimate_of(study, name);
    json[name] = {{"values", values},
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
  }
  return json.dump(2) + "\n";
}

std::vector<std::string> refinement_table(const Refinement& study) {
  constexpr std::string_view row = "{:11} {:>12} {:>13} {:>6} {:>7}";
  std::vector<std::string> lines{fmt::format(row, "", "finest grid", "extrapolated", "order", "GCI, %")};
  std::vector<std::string> notes;
  for (const Functional& force : functionals) {
    const std::string name(force.name);
    const GridEstimate estimate = estimate_of(study, name);
    const std::string value = study.at(0).has_succeeded() ? or_dash(value_on(study, 0, name), 8) : "-";
    lines.push_back(fmt::format(row, name, value, or_dash(estimate.extrapolated, 8), or_dash(estimate.order, 2),
                                or_dash(estimate.gci, 3, 100)));
    if (!estimate.note.empty()) notes.push_back(fmt::format("{}: {}", name, estimate.note));
  }
  lines.insert(lines.end(), notes.begin(), notes.end());
  if (!halves_evenly(study)) {
    lines.emplace_back("note: the cells do not halve evenly, so the grids are not quite similar and orders are rough");
  }
  return lines;
}

}  // namespace steadfast
