#pragma once

#include <functional>

#include "study/case_store.hpp"

namespace steadfast {

/// How far a study has come, over all its sittings.
struct StudyCount {
  int cases = 0;
  int ended = 0;
  int succeeded = 0;
  int diverged = 0;
  int failed = 0;             ///< could not be run
  std::string stop_reason{};  ///< empty unless it was interrupted
};

/// What a kind of study makes of its cases.
struct StudyForm {
  std::string name;                  ///< of the command and of its files
  std::vector<std::string> columns;  ///< of NAME.csv, if it has that file
  std::function<CaseRecord::Keys(int row)> keys;
  std::function<std::string(const StudyCount&)> overview{};  ///< the content of NAME.json, if it has that file
  bool is_large = false;  ///< its rows are put in order, and its overview is written, only at the start and the end
  bool defers_failures = false;
};

/// The rows of a study, on the one rank that writes them: kept in its store, counted, and shown in its files. Those
/// files stay as an earlier command has left them until a case has succeeded.
class StudyTable {
 public:
  /// Throws InputError if a file of the user's is in the way. Writes nothing yet.
  StudyTable(Manifest* files, StudyForm form, int rows);

  CaseStore& store() { return store_; }
  const StudyCount& count() const { return count_; }
  bool has(int row) const { return places_[row] >= 0; }

  /// Takes over the last case of an earlier sitting that has one of the fingerprints, if it `is_usable`.
  std::optional<CaseRecord> keep(int row, const std::vector<std::string>& fingerprints,
                                 const std::function<bool(const CaseRecord&)>& is_usable);

  void add(int row, CaseRecord record);

  /// Writes the files anew, unless they are still an earlier command's.
  void write();

  /// Where the results are, for the user.
  std::string whereabouts() const;

  /// Gives the lines of NAME.csv in turn.
  void for_each_line(const std::function<void(const std::string&)>& take);

 private:
  void enter(int row, CaseStore::Place place, const CaseRecord& record);
  bool yields() const { return follows_success_ && count_.succeeded == 0; }
  std::string main_file() const { return form_.name + (form_.columns.empty() ? ".json" : ".csv"); }
  std::string line_of_row(int row, CaseRecord record) const;

  Manifest* files_;
  StudyForm form_;
  CaseStore store_;
  std::vector<CaseStore::Place> places_;  ///< negative for a row that has no case yet
  StudyCount count_;
  bool follows_success_ = false;
  bool is_written_ = false;
  int last_row_ = -1;
};

}  // namespace steadfast
