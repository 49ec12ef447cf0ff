#pragma once

#include <mpi.h>

#include <string>
#include <string_view>
#include <vector>

#include "config/case.hpp"
#include "study/case_store.hpp"

namespace steadfast {

/// A key that a sweep varies.
struct SweepAxis {
  std::string key;
  std::vector<std::string> values;  ///< as a case file would spell them
  bool is_numeric = false;
  bool names_files = false;
  bool is_told_by_name = false;  ///< its files differ without their folders
  bool is_limit = false;         ///< it is no part of a case's identity
};

/// Reads KEY=VALUES. The values have commas between them, and one that holds a comma stands in double quotes. A number
/// may be a range first:last:step, and a file a pattern as in the shell. Throws InputError for an unknown key, for a
/// value that the key refuses or that comes twice, and for a pattern that matches no file.
SweepAxis parse_axis(std::string_view text);

/// The cases of a sweep: the product of its axes. They are numbered by their rows in the table, the last axis fastest,
/// and each is made only when it is asked for.
class SweepPlan {
 public:
  /// `words` give the case, and each of `varied` an axis. Collective, since one rank looks for the files. Throws
  /// InputError on every rank.
  SweepPlan(MPI_Comm comm, std::vector<std::string> words, const std::vector<std::string>& varied);

  int size() const { return size_; }
  const std::vector<SweepAxis>& axes() const { return axes_; }

  /// The case of the first row, with the directory of the whole sweep.
  const Case& first() const { return first_; }

  /// The value on each axis.
  std::vector<std::string> values_at(int row) const;

  /// The same for a table.
  CaseRecord::Keys keys_at(int row) const;

  /// The row that has these values, if there is one. Keys that are no axes are passed over.
  std::optional<int> row_with(const CaseRecord::Keys& keys) const;

  /// It has no directory.
  Case case_at(int row) const;

  /// A short name for a log: the values, with files by their own names.
  std::string label_of(int row) const;

  /// Every row, in an order in which cases that differ only in their angle follow each other, by rising angle.
  std::vector<int> order_of_solving() const;

  /// The first row, and those that differ from it on one axis.
  std::vector<int> rows_beside_first() const;

  bool has_free_transition() const;

 private:
  int stride_of(std::size_t axis) const;
  void require_complete_flows(const Case& setup, std::size_t from_axis) const;

  std::vector<SweepAxis> axes_;
  std::vector<std::map<CsvField, int>> indices_;  ///< of the values on each axis
  Case first_;
  int size_ = 1;
};

}  // namespace steadfast
