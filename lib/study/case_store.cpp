#include "study/case_store.hpp"

#include <cmath>
#include <nlohmann/json.hpp>
#include <utility>

#include "core/text.hpp"
#include "discrete/functionals/forces.hpp"
#include "output/file.hpp"
#include "output/solution/solution_file.hpp"

namespace steadfast {

using Json = nlohmann::ordered_json;

double CaseRecord::number(std::string_view name) const {
  const auto found = numbers.find(name);
  return found == numbers.end() ? NAN : found->second;
}

CsvField CaseRecord::field(const std::string& column) const {
  if (const auto key = keys.find(column); key != keys.end()) return key->second;
  if (column == "converged") return status == "converged";
  if (column == "warnings") return static_cast<double>(warnings.size());
  if (column == "directory") return directory;
  return has_answer() || is_among(column, "alpha iterations seconds residual") ? number(column) : NAN;
}

CaseRecord record_of(const Summary& summary) {
  const Outcome& outcome = summary.outcome;
  CaseRecord record{summary.fingerprint, name_of(outcome.status), outcome.reason, summary.warnings};
  record.is_interrupted = summary.interrupted;
  const SurfacePair transition = summary.transition.value_or(SurfacePair{});
  record.numbers = {{"alpha", summary.setup.flow.alpha},
                    {"iterations", outcome.iterations},
                    {"seconds", std::round(1e6 * summary.seconds) / 1e6},
                    {"residual", outcome.residual},
                    {"dcl_dalpha", summary.dcl_dalpha.value_or(NAN)},
                    {"transition_upper", transition.upper.value_or(NAN)},
                    {"transition_lower", transition.lower.value_or(NAN)}};
  record.numbers.merge(integrals_of(outcome.forces, summary.boundaries));
  for (const auto& [name, bar] : summary.error.of) record.numbers.emplace("error_" + name, bar);
  record.folds = folds_of(outcome.way);
  if (const std::optional<LiftPoint> peak = peak_of(outcome.way))
    record.numbers.insert({{"peak_alpha", peak->alpha}, {"peak_cl", peak->cl}});
  return record;
}

std::string line_of(const CaseRecord& record) {
  Json json{{"fingerprint", record.fingerprint},
            {"case", Json::object()},
            {"status", record.status},
            {"reason", record.reason},
            {"warnings", record.warnings}};
  for (const auto& key : record.keys)
    std::visit([&](const auto& value) { json["case"][key.first] = value; }, key.second);
  for (const auto& [name, value] : record.numbers) {
    if (std::isfinite(value)) json[name] = name == "iterations" ? Json(std::lround(value)) : Json(value);
  }
  for (const LiftPoint& fold : record.folds) json["folds"].push_back({{"alpha", fold.alpha}, {"cl", fold.cl}});
  if (!record.directory.empty()) json["directory"] = record.directory;
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

CaseRecord parse_record(std::string_view line) {
  const Json json = Json::parse(line);
  CaseRecord record{json.at("fingerprint"), json.at("status"), json.at("reason"), json.at("warnings")};
  record.directory = json.value("directory", "");
  for (const auto& entry : json.items()) {
    if (entry.value().is_number()) record.numbers[entry.key()] = entry.value();
  }
  for (const Json& fold : json.value("folds", Json::array())) record.folds.push_back({fold.at("alpha"), fold.at("cl")});
  for (const auto& key : json.at("case").items())
    record.keys[key.key()] =
        key.value().is_number() ? CsvField(key.value().get<double>()) : key.value().get<std::string>();
  return record;
}

void add_further_columns(std::vector<std::string>& columns, bool has_transition) {
  if (has_transition) columns.insert(columns.end(), {"transition_upper", "transition_lower"});
  for (const Functional& force : functionals) {
    if (force.is_tabulated && std::ranges::count(columns, force.name) == 0) columns.emplace_back(force.name);
  }
}

bool holds_results_of(const std::filesystem::path& directory, const std::string& fingerprint) {
  const StoredSummary summary = parse_summary(content_of(directory / "summary.json"));
  return summary.succeeded && summary.fingerprint == fingerprint && !checkpoint_of(directory, fingerprint).empty();
}

std::filesystem::path checkpoint_of(const std::filesystem::path& directory, const std::string& fingerprint) {
  return fingerprint_in(directory / "solution.h5") == fingerprint ? directory / "solution.h5" : "";
}

CaseStore::CaseStore(Manifest* files, const std::string& name) : files_(files), name_(name + ".jsonl") {
  if (files == nullptr) return;
  files->require_replaceable(name_);
  std::ifstream stream(*files / name_, std::ios::binary);
  for (std::string line; std::getline(stream, line) && !stream.eof(); end_ += std::ssize(line) + 1) {
    const nlohmann::json json = nlohmann::json::parse(line, nullptr, false);
    if (!json.contains("fingerprint")) continue;
    earlier_[json["fingerprint"]] = end_;
    has_success_ = has_success_ || is_among(json.value("status", ""), "converged finished");
  }
}

std::string CaseStore::line_at(Place place) {
  if (files_ == nullptr) return held_.substr(place, held_.find('\n', place) - place);
  if (!stream_.is_open()) stream_.open(*files_ / name_, std::ios::binary);
  std::string line;
  stream_.clear();
  std::getline(stream_.seekg(place), line);
  return line;
}

CaseStore::Place CaseStore::add(const std::string& line) {
  if (files_ != nullptr) {
    files_->append(name_, line + '\n');
  } else {
    held_ += line + '\n';
  }
  return std::exchange(end_, end_ + std::ssize(line) + 1);
}

}  // namespace steadfast
