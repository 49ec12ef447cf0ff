#include "study/sweep/table.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <fstream>
#include <unordered_map>
#include <utility>

#include "output/own_files.hpp"
#include "text/csv.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

std::optional<CaseRecord> record_at(std::ifstream& records, long long place) {
  std::string line;
  records.clear();
  std::getline(records.seekg(place), line);
  return parse_record(line);
}

}  // namespace

SweepTable::SweepTable(const SweepPlan& plan, bool keeps_fields)
    : plan_(plan),
      keeps_fields_(keeps_fields),
      table_path_(plan.first().output.directory / "sweep.csv"),
      records_path_(plan.first().output.directory / "sweep.jsonl"),
      counts_path_(plan.first().output.directory / "sweep.json"),
      places_(plan.size(), -1) {
  for (const fs::path& file : {table_path_, records_path_, counts_path_})
    Inputs(plan.first(), {}).require_replaceable(file);
}

void SweepTable::resume(const std::function<std::vector<std::string>(int)>& fingerprints,
                        const std::function<bool(const CaseRecord&)>& is_usable) {
  std::unordered_map<std::string, long long> earlier;
  std::ifstream records(records_path_, std::ios::binary);
  for (std::string line; std::getline(records, line) && !records.eof(); records_end_ += std::ssize(line) + 1) {
    if (const std::optional<CaseRecord> record = parse_record(line)) earlier[record->fingerprint] = records_end_;
  }
  for (int row = 0; row < plan_.size() && !earlier.empty(); ++row) {
    for (const std::string& fingerprint : fingerprints(row)) {
      if (const auto found = earlier.find(fingerprint); found != earlier.end())
        places_[row] = std::max(places_[row], found->second);
    }
    if (has(row) && !is_usable(record_at(records, places_[row]).value())) places_[row] = -1;
  }
  records_.emplace(records_path_, O_APPEND);
  fs::resize_file(records_path_, records_end_);  // without half a line
  put_in_order();
}

void SweepTable::add(int row, const CaseRecord& record) {
  const std::string line = record_line(record, plan_.axes(), plan_.values_at(row));
  records_->write(line);
  places_[row] = std::exchange(records_end_, records_end_ + std::ssize(line));
  table_->write(row_text(row, record));
}

void SweepTable::put_in_order() {
  constexpr std::size_t bytes_at_once = 1 << 16;
  StagedFile staged(table_path_);
  File draft(staged.draft(), O_TRUNC);
  std::ifstream records(records_path_, std::ios::binary);
  std::string text = header();
  int succeeded = 0;
  for (int row = 0; row < plan_.size(); ++row) {
    if (!has(row)) continue;
    const std::optional<CaseRecord> record = record_at(records, places_[row]);
    if (!record) throw std::runtime_error(records_path_.string() + " was changed or removed during the sweep");
    text += row_text(row, *record);
    if (record->succeeded()) ++succeeded;
    if (text.size() <= bytes_at_once) continue;
    draft.write(text);
    text.clear();
  }
  draft.write(text);
  draft.close();
  write_atomically(counts_path_, fmt::format("{{\"cases\": {}, \"succeeded\": {}}}\n", plan_.size(), succeeded));
  staged.commit();
  table_.emplace(table_path_, O_APPEND);
}

std::string SweepTable::header() const {
  std::string text;
  for (const SweepAxis& axis : plan_.axes()) text += axis.key + ',';
  text += "cl,cd,cm,converged,iterations,seconds";
  if (plan_.first().flow.lift) text += ",alpha";
  if (plan_.has_free_transition()) text += ",transition_upper,transition_lower";
  return text + (keeps_fields_ ? ",directory\n" : "\n");
}

std::string SweepTable::row_text(int row, const CaseRecord& record) const {
  const std::vector<std::string> values = plan_.values_at(row);
  std::string text;
  for (std::size_t k = 0; k < values.size(); ++k)
    text += (plan_.axes()[k].is_numeric ? values[k] : csv_text(values[k])) + ',';
  text += fmt::format("{},{},{},{},{},{:.6f}", csv_number(record.cl), csv_number(record.cd), csv_number(record.cm),
                      record.status == "converged", record.iterations, record.seconds);
  if (plan_.first().flow.lift) text += ',' + csv_number(record.alpha);
  if (plan_.has_free_transition())
    text += fmt::format(",{},{}", csv_number(record.transition.upper), csv_number(record.transition.lower));
  return text + (keeps_fields_ ? ',' + csv_text(record.directory) + '\n' : "\n");
}

}  // namespace steadfast
