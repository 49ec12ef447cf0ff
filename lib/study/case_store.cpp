#include "study/case_store.hpp"

#include <nlohmann/json.hpp>
#include <utility>

#include "core/text.hpp"

namespace steadfast {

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
