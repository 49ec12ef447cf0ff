#include "output/summary.hpp"

#include <fmt/compile.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "config/table.hpp"

namespace steadfast {

using Json = nlohmann::ordered_json;

NLOHMANN_JSON_SERIALIZE_ENUM(Status, {{Status::stopped, "stopped"},
                                      {Status::converged, "converged"},
                                      {Status::finished, "finished"},
                                      {Status::diverged, "diverged"}})

namespace {

Json options_json(const Case& setup) {
  Json options = Json::object();
  for (const auto& [key, value] : option_values(setup)) {
    Json& entry = options[key];
    std::visit(
        [&]<class T>(const T& held) {
          if constexpr (!std::is_same_v<T, std::monostate>) entry = held;
        },
        value);
  }
  return options;
}

Json or_null(std::optional<double> value) { return value ? Json(*value) : Json(); }
std::optional<double> unless_null(const Json& value) {
  return value.is_null() ? std::nullopt : std::optional(value.get<double>());
}

Json boundaries_json(const std::vector<BoundaryReport>& reports) {
  Json all = Json::array();
  for (const auto& [segment, forces, mass_flow, total_pressure, total_temperature] : reports) {
    Json entry{{"block", segment.block + 1},
               {"side", name_of(segment.side)},
               {"first", segment.begin + 1},
               {"last", segment.end + 1},
               {"condition", segment.condition->name}};
    if (segment.condition->is_wall) {
      entry.update({{"body", segment.body + 1}, {"cl", forces.cl}, {"cd", forces.cd}, {"cm", forces.cm}});
    } else {
      entry["mass_flow"] = mass_flow;
      entry["total_pressure"] = or_null(total_pressure);
      entry["total_temperature"] = or_null(total_temperature);
    }
    all.push_back(entry);
  }
  return all;
}

Json statistics_json(const ForceStatistics& statistics) {
  Json json{{"from", statistics.from}, {"to", statistics.to}, {"settled", statistics.is_settled}};
  for (const auto& [name, force] : statistics.forces) {
    json[name] = {{"mean", force.mean},
                  {"amplitude", force.amplitude},
                  {"frequency", or_null(force.frequency)},
                  {"strouhal", or_null(force.strouhal)}};
  }
  return json;
}

}  // namespace

std::string name_of(Status status) { return Json(status); }

std::string summary_json(const Summary& summary) {
  const Outcome& outcome = summary.outcome;
  const Forces& forces = outcome.forces;
  const Extent cells = as_rectangle(summary.blocks);
  Json json{{"format", 1},
            {"version", STEADFAST_VERSION},
            {"name", summary.setup.name},
            {"converged", outcome.status == Status::converged},
            {"status", outcome.status},
            {"reason", outcome.reason},
            {"interrupted", summary.interrupted},
            {"iterations", outcome.iterations},
            {"residual", outcome.residual},
            {"seconds", summary.seconds},
            {"ranks", summary.ranks},
            {"cells", {cells.ni, cells.nj}},
            {"forces",
             {{"cl", forces.cl},
              {"cd", forces.cd},
              {"cd_pressure", forces.cd_pressure},
              {"cd_viscous", forces.cd_viscous},
              {"cm", forces.cm}}},
            {"boundaries", boundaries_json(summary.boundaries)},
            {"work",
             {{"residuals", outcome.work.residuals},
              {"jacobians", outcome.work.jacobians},
              {"factorizations", outcome.work.factorizations},
              {"linear_iterations", outcome.work.linear_iterations}}},
            {"solution", summary.solution.empty() ? Json() : Json(summary.solution)},
            {"warnings", summary.warnings},
            {"options", options_json(summary.setup)}};
  for (const std::string& warning : summary.idle_settings) json["warnings"].push_back(warning);
  if (summary.statistics) json["statistics"] = statistics_json(*summary.statistics);
  for (const Extent block : summary.blocks) {
    if (summary.blocks.size() > 1) json["blocks"].push_back({block.ni, block.nj});
  }
  if (summary.transition)
    json["transition"] = {{"upper", or_null(summary.transition->upper)}, {"lower", or_null(summary.transition->lower)}};
  if (summary.study) {
    const auto& [fingerprint, slope] = *summary.study;
    json["study"] = {{"fingerprint", fingerprint}, {"dcl_dalpha", or_null(slope)}};
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::optional<Summary> parse_study_summary(std::string_view text) {
  try {
    const Json json = Json::parse(text);
    Summary summary;
    summary.setup.flow.alpha = json.at("options").at("flow.alpha");
    summary.outcome.status = json.at("status");
    summary.outcome.iterations = json.at("iterations");
    summary.outcome.residual = json.at("residual");
    const Json& forces = json.at("forces");
    summary.outcome.forces = {forces.at("cl"), forces.at("cd"), forces.at("cd_pressure"), forces.at("cd_viscous"),
                              forces.at("cm")};
    summary.warnings = json.at("warnings");
    summary.interrupted = json.at("interrupted");
    summary.seconds = json.at("seconds");
    if (const auto points = json.find("transition"); points != json.end())
      summary.transition = {unless_null(points->at("upper")), unless_null(points->at("lower"))};
    summary.study = {json.at("study").at("fingerprint"), unless_null(json.at("study").at("dcl_dalpha"))};
    return summary;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

std::string cgns_file_of(std::string_view summary) {
  if (summary.empty()) return {};
  try {
    const Json json = Json::parse(summary);
    if (!json.at("options").at("output.cgns").get<bool>()) return {};
    return std::filesystem::path(json.at("solution").get<std::string>()).stem().string() + ".cgns";
  } catch (const Json::exception&) {
    return {};
  }
}

std::string surface_csv(const std::vector<SurfacePoint>& surface) {
  std::string text = "side,x,y,cp,cf,yplus,block,temperature,heat_flux";
  const bool has_index =
      std::ranges::any_of(surface, [](const SurfacePoint& point) { return point.turbulence_index.has_value(); });
  text += has_index ? ",turbulence_index\n" : "\n";
  for (const SurfacePoint& point : surface) {
    fmt::format_to(std::back_inserter(text), FMT_COMPILE("{},{},{},{},{},{},{},{},{}"), name_of(point.side),
                   point.centre.x, point.centre.y, csv_number(point.cp), csv_number(point.cf), csv_number(point.yplus),
                   point.block + 1, csv_number(point.temperature), csv_number(point.heat_flux));
    text += has_index ? ',' + csv_number(point.turbulence_index) + '\n' : "\n";
  }
  return text;
}

std::string csv_number(std::optional<double> value) {
  return value && std::isfinite(*value) ? fmt::to_string(*value) : "";
}

}  // namespace steadfast
