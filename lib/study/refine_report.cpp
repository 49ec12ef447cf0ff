#include "study/refine_report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "study/richardson.hpp"

namespace steadfast {
namespace {

using Json = nlohmann::ordered_json;
using Force = double Forces::*;

constexpr std::array<std::pair<const char*, Force>, 5> forces{{{"cl", &Forces::cl},
                                                               {"cd", &Forces::cd},
                                                               {"cd_pressure", &Forces::cd_pressure},
                                                               {"cd_viscous", &Forces::cd_viscous},
                                                               {"cm", &Forces::cm}}};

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

/// From the grids that are finer than the first that has not converged.
GridEstimate estimate_of(const Refinement& study, Force force) {
  std::vector<GridValue> grids;
  for (const std::optional<Summary>& run : study.runs) {
    if (!run || !run->succeeded()) break;
    grids.push_back({spacing_of(study, grids.size()), run->outcome.forces.*force});
  }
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
  for (const auto& [name, force] : forces) {
    Json values = Json::array();
    for (const auto& run : study.runs) values.push_back(run ? Json(run->outcome.forces.*force) : Json());
    const GridEstimate estimate = estimate_of(study, force);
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
    json["converged"].push_back(has_succeeded(study.runs[level]));
  }
  return json.dump(2) + "\n";
}

std::vector<std::string> refinement_table(const Refinement& study) {
  constexpr std::string_view row = "{:11} {:>12} {:>13} {:>6} {:>7}";
  std::vector<std::string> lines{fmt::format(row, "", "finest grid", "extrapolated", "order", "GCI, %")};
  std::vector<std::string> notes;
  const std::optional<Summary>& finest = study.runs.front();
  for (const auto& [name, force] : forces) {
    const GridEstimate estimate = estimate_of(study, force);
    const std::string value = finest && finest->succeeded() ? or_dash(finest->outcome.forces.*force, 8) : "-";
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
