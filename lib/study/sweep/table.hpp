#pragma once

#include <functional>
#include <optional>

#include "output/file.hpp"
#include "study/sweep/plan.hpp"
#include "study/sweep/record.hpp"

namespace steadfast {

/// The files of a sweep, on the one rank that writes them. sweep.jsonl only ever grows, by a line for each case that
/// has ended, so a kill costs at most half a line. sweep.csv is made from it, and holds the cases of this plan, which
/// sweep.json counts. Only the place of each case's line is kept in memory.
class SweepTable {
 public:
  /// Throws InputError if a file of the user's is in the way. Writes nothing yet.
  SweepTable(const SweepPlan& plan, bool keeps_fields);

  /// Takes over the cases of earlier sittings: for each row, the last record with one of its `fingerprints`, if that
  /// record `is_usable`. Then writes the table.
  void resume(const std::function<std::vector<std::string>(int row)>& fingerprints,
              const std::function<bool(const CaseRecord&)>& is_usable);

  bool has(int row) const { return places_[row] >= 0; }

  /// Appends to both files.
  void add(int row, const CaseRecord& record);

  /// Replaces the table by one in the order of the product.
  void put_in_order();

  const std::filesystem::path& records_path() const { return records_path_; }

 private:
  std::string header() const;
  std::string row_text(int row, const CaseRecord& record) const;

  const SweepPlan& plan_;
  bool keeps_fields_;
  std::filesystem::path table_path_;
  std::filesystem::path records_path_;
  std::filesystem::path counts_path_;
  std::vector<long long> places_;  ///< in sweep.jsonl; negative for a case that has none
  long long records_end_ = 0;
  std::optional<File> records_;
  std::optional<File> table_;
};

}  // namespace steadfast
