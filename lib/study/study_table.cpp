#include "study/study_table.hpp"

#include <fcntl.h>

#include <algorithm>

namespace steadfast {

StudyTable::StudyTable(Manifest* files, StudyForm form, int rows)
    : files_(files), form_(std::move(form)), store_(files, form_.name), places_(rows, -1), count_{rows} {
  if (files == nullptr) return;
  files->require_replaceable(main_file());
  if (form_.overview) files->require_replaceable(form_.name + ".json");
  follows_success_ = files->owns(main_file()) && (store_.earlier().empty() || store_.has_success());
}

std::optional<CaseRecord> StudyTable::keep(int row, const std::vector<std::string>& fingerprints,
                                           const std::function<bool(const CaseRecord&)>& is_usable) {
  CaseStore::Place place = -1;
  for (const std::string& fingerprint : fingerprints) {
    if (const auto found = store_.earlier().find(fingerprint); found != store_.earlier().end())
      place = std::max(place, found->second);
  }
  if (place < 0) return std::nullopt;
  CaseRecord record = parse_record(store_.line_at(place));
  if (!is_usable(record)) return std::nullopt;
  enter(row, place, record);
  return record;
}

void StudyTable::add(int row, CaseRecord record) {
  record.keys = form_.keys(row);
  const bool is_in_order = row > last_row_;
  enter(row, store_.add(line_of(record)), record);
  if (!is_written_ || form_.columns.empty() || (!is_in_order && !form_.is_large)) return write();
  files_->append(main_file(), line_of_row(row, record));
  if (form_.overview && !form_.is_large) files_->write(form_.name + ".json", form_.overview(count_));
}

void StudyTable::write() {
  if (files_ == nullptr || yields()) return;
  if (!form_.columns.empty()) {
    constexpr std::size_t bytes_at_once = 1 << 16;
    Draft draft(*files_ / main_file());
    File file(draft.path(), O_TRUNC);
    std::string text;
    for_each_line([&](const std::string& line) {
      if ((text += line).size() > bytes_at_once) file.write(std::exchange(text, {}));
    });
    file.write(text);
    file.close();
    files_->commit(draft);
  }
  if (form_.overview) files_->write(form_.name + ".json", form_.overview(count_));
  is_written_ = true;
}

std::string StudyTable::whereabouts() const {
  const std::string file = files_ == nullptr ? "" : (*files_ / main_file()).string();
  return yields() ? "nothing has succeeded, so the earlier results stay in " + file : "results in " + file;
}

void StudyTable::for_each_line(const std::function<void(const std::string&)>& take) {
  take(csv_line({form_.columns.begin(), form_.columns.end()}));
  for (int row = 0; row <= last_row_; ++row) {
    if (has(row)) take(line_of_row(row, parse_record(store_.line_at(places_[row]))));
  }
}

void StudyTable::enter(int row, CaseStore::Place place, const CaseRecord& record) {
  places_[row] = place;
  last_row_ = std::max(last_row_, row);
  ++count_.ended;
  if (record.succeeded()) ++count_.succeeded;
  if (record.status == "diverged") ++count_.diverged;
  if (record.status == "failed") ++count_.failed;
}

std::string StudyTable::line_of_row(int row, CaseRecord record) const {
  record.keys = form_.keys(row);
  std::vector<CsvField> fields(form_.columns.size());
  std::ranges::transform(form_.columns, fields.begin(),
                         [&](const std::string& column) { return record.field(column); });
  return csv_line(fields);
}

}  // namespace steadfast
