#include "study/sweep/record.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "core/text.hpp"

namespace steadfast {
namespace {

using Json = nlohmann::ordered_json;

/// The numbers that a case may lack, by name.
template <class Record>
auto numbers_of(Record& record) {
  return std::array{std::pair{"alpha", &record.alpha},
                    std::pair{"cl", &record.cl},
                    std::pair{"cd", &record.cd},
                    std::pair{"cd_pressure", &record.cd_pressure},
                    std::pair{"cd_viscous", &record.cd_viscous},
                    std::pair{"cm", &record.cm},
                    std::pair{"transition_upper", &record.transition.upper},
                    std::pair{"transition_lower", &record.transition.lower}};
}

}  // namespace

CaseRecord record_of(const Summary& summary) {
  const Outcome& outcome = summary.outcome;
  const Forces& forces = outcome.forces;
  return {.fingerprint = {},
          .status = name_of(outcome.status),
          .reason = outcome.reason,
          .warnings = summary.warnings,
          .alpha = summary.setup.flow.alpha,
          .cl = forces.cl,
          .cd = forces.cd,
          .cd_pressure = forces.cd_pressure,
          .cd_viscous = forces.cd_viscous,
          .cm = forces.cm,
          .transition = summary.transition.value_or(SurfacePair{}),
          .iterations = outcome.iterations,
          .seconds = summary.seconds};
}

std::string record_line(const CaseRecord& record, const std::vector<SweepAxis>& axes,
                        const std::vector<std::string>& values) {
  Json json{{"fingerprint", record.fingerprint}, {"case", Json::object()},      {"status", record.status},
            {"reason", record.reason},           {"warnings", record.warnings}, {"iterations", record.iterations},
            {"seconds", record.seconds}};
  for (std::size_t k = 0; k < axes.size(); ++k) {
    const std::optional<double> number = axes[k].is_numeric ? to_number(values[k]) : std::nullopt;
    json["case"][axes[k].key] = number ? Json(*number) : Json(values[k]);
  }
  for (const auto& [name, number] : numbers_of(record)) {
    if (*number) json[name] = **number;
  }
  if (!record.directory.empty()) json["directory"] = record.directory;
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

std::optional<CaseRecord> parse_record(std::string_view line) {
  try {
    const Json json = Json::parse(line);
    CaseRecord record{json.at("fingerprint"), json.at("status"), json.at("reason"), json.at("warnings")};
    record.iterations = json.at("iterations");
    record.seconds = json.at("seconds");
    record.directory = json.value("directory", "");
    for (const auto& [name, number] : numbers_of(record)) {
      if (const auto found = json.find(name); found != json.end() && !found->is_null())
        *number = found->template get<double>();
    }
    return record;
  } catch (const Json::exception&) {
    return std::nullopt;
  }
}

}  // namespace steadfast
