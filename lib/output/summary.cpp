#include "output/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "config/table.hpp"
#include "core/text.hpp"
#include "discrete/functionals/forces.hpp"
#include "text/csv.hpp"

namespace steadfast {

History::History(std::string_view earlier, bool has_times) {
  const std::vector<std::string_view> lines = split(earlier, '\n');
  const bool had_times = lines[0].ends_with(",time");
  has_times_ = has_times || had_times;
  lines_ = fmt::format("level,iteration,seconds,residual,cl,cd{}\n", has_times_ ? ",time" : "");
  for (std::size_t k = 1; k + 1 < lines.size(); ++k) {  // the last is empty or unfinished
    lines_.append(lines[k]).append(has_times_ == had_times ? "\n" : ",\n");
    const auto fields = split(lines[k], ',');
    if (fields.size() < 3) continue;
    if (fields[0] == "0") last_iteration_ = std::lround(to_number(fields[1]).value_or(0));
    earlier_seconds_ = to_number(fields[2]).value_or(earlier_seconds_);
    if (had_times) earlier_time_ = to_number(fields.back()).value_or(0);
  }
}

void History::add(const Iteration& step, double seconds) {
  long iteration = step.iteration;
  if (step.level == 0) {
    if (step.iteration == 0 && last_iteration_) {
      earlier_iterations_ = *last_iteration_;
      return;
    }
    last_iteration_ = iteration += earlier_iterations_;
  }
  if (!std::isfinite(step.residual + step.forces.cl() + step.forces.cd())) return;
  std::vector<CsvField> row{1.0 * step.level, 1.0 * iteration,  std::round(1e6 * (earlier_seconds_ + seconds)) / 1e6,
                            step.residual,    step.forces.cl(), step.forces.cd()};
  if (has_times_)
    row.emplace_back(to_number(fmt::format("{:.12g}", earlier_time_ + step.time.value_or(NAN))).value_or(NAN));
  lines_ += csv_line(row);
}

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

Json forces_json(const Forces& forces) {
  Json json;
  for (const Functional& functional : functionals) json[std::string(functional.name)] = forces[functional];
  return json;
}

/// NaN becomes null.
Json error_json(const Summary& summary) {
  Json json;
  for (const Functional& functional : functionals) json[std::string(functional.name)] = summary.error[functional.name];
  for (const Throughput& transfer : transfers_of(summary.boundaries))
    json[transfer.name] = summary.error[transfer.name];
  if (summary.setup.flow.lift) json["alpha"] = summary.error["alpha"];
  return json;
}

Json boundaries_json(const std::vector<BoundaryReport>& reports) {
  Json all = Json::array();
  for (const auto& [segment, forces, mass_flow, total_pressure, total_temperature, heat] : reports) {
    Json entry{{"block", segment.block + 1},
               {"side", name_of(segment.side)},
               {"first", segment.begin + 1},
               {"last", segment.end + 1},
               {"condition", segment.condition->name}};
    if (segment.condition->is_wall) {
      entry["body"] = segment.body + 1;
      entry.update(forces_json(forces));
      if (heat) entry["heat"] = *heat;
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
            {"forces", forces_json(outcome.forces)},
            {"error", error_json(summary)},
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
  for (const Throughput& transfer : transfers_of(summary.boundaries)) json["transfers"][transfer.name] = transfer.value;
  if (!summary.error.why_unknown.empty()) json["error_unknown"] = summary.error.why_unknown;
  if (!summary.adapted_sides.empty()) json["adapted"] = true;
  if (summary.statistics) json["statistics"] = statistics_json(*summary.statistics);
  for (const Extent block : summary.blocks) {
    if (summary.blocks.size() > 1) json["blocks"].push_back({block.ni, block.nj});
  }
  if (summary.transition)
    json["transition"] = {{"upper", or_null(summary.transition->upper)}, {"lower", or_null(summary.transition->lower)}};
  if (!summary.fingerprint.empty()) json["fingerprint"] = summary.fingerprint;
  if (summary.dcl_dalpha) json["dcl_dalpha"] = *summary.dcl_dalpha;
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

bool StoredSummary::has_flow_of(const StoredSummary& other) const {
  return !flow.empty() &&
         std::ranges::equal(flow, other.flow, [](double a, double b) { return std::abs(a - b) < 1e-7; });
}

StoredSummary parse_summary(std::string_view text) {
  if (text.empty()) return {};
  try {
    const Json json = Json::parse(text);
    const Json& options = json.at("options");
    const Json& forces = json.at("forces");
    StoredSummary stored{json.at("converged") == true || json.at("status") == Status::finished,
                         options.value("output.cgns", false), json.value("fingerprint", "")};
    if (json.at("converged") == true) {
      stored.flow = {forces.at("cl"),
                     forces.at("cd"),
                     forces.at("cm"),
                     json.at("cells").at(0),
                     json.at("cells").at(1),
                     options.value("flow.mach", 0.0),
                     options.value("flow.reynolds", 0.0)};
    }
    return stored;
  } catch (const Json::exception&) {
    return {};
  }
}

}  // namespace steadfast
