#pragma once

#include <fstream>
#include <map>
#include <unordered_map>

#include "output/manifest.hpp"
#include "output/summary.hpp"
#include "solve/continuation/turning_points.hpp"
#include "text/csv.hpp"

namespace steadfast {

/// What a study keeps of one of its cases.
struct CaseRecord {
  using Keys = std::map<std::string, CsvField>;

  std::string fingerprint{};
  std::string status;  ///< as in summary.json, or "failed" for a case that could not be run
  std::string reason;
  std::vector<std::string> warnings{};
  std::map<std::string, double, std::less<>> numbers{};  ///< the forces, the angle, the cost and the like
  std::string directory{};                               ///< of its files, if it has any, inside the study's
  Keys keys{};                                           ///< what the study varies
  std::vector<LiftPoint> folds{};                        ///< that a polar has passed since its last point
  bool is_interrupted = false;                           ///< such a case has not ended, and is not stored

  bool succeeded() const { return status == "converged" || status == "finished"; }

  /// It has succeeded, or has a converged flow that only misses `solver.accuracy`.
  bool has_answer() const { return succeeded() || numbers.contains("error_cd"); }

  /// NaN if it has none.
  double number(std::string_view name) const;

  /// Its entry in a column of a table. A case that has no answer shows no results.
  CsvField field(const std::string& column) const;
};

CaseRecord record_of(const Summary& summary);

/// One line of JSON, without its end.
std::string line_of(const CaseRecord& record);

/// Throws for a line that is damaged.
CaseRecord parse_record(std::string_view line);

/// The columns that follow the usual ones in a polar and in a sweep.
void add_further_columns(std::vector<std::string>& columns, bool has_transition);

/// Whether the directory holds the whole results of a run that has this fingerprint, and has succeeded.
bool holds_results_of(const std::filesystem::path& directory, const std::string& fingerprint);

/// The last state that such a run has saved there, unless it has failed; otherwise an empty path.
std::filesystem::path checkpoint_of(const std::filesystem::path& directory, const std::string& fingerprint);

/// The cases that a study has ended, over all its sittings: a line of JSON for each in NAME.jsonl, known by its entry
/// "fingerprint". The file only ever grows, so a kill costs at most half a line. Only the place of each line is kept in
/// memory. Does not communicate.
class CaseStore {
 public:
  using Place = long long;

  /// Throws InputError if a file of the user's is in the way. Without `files` the lines stay in memory.
  CaseStore(Manifest* files, const std::string& name);

  /// The last line of each fingerprint that earlier sittings have left.
  const std::unordered_map<std::string, Place>& earlier() const { return earlier_; }

  /// Whether any of their cases has succeeded.
  bool has_success() const { return has_success_; }

  std::string line_at(Place place);

  /// The line has no end yet.
  Place add(const std::string& line);

 private:
  Manifest* files_;
  std::string name_;
  std::unordered_map<std::string, Place> earlier_;
  bool has_success_ = false;
  Place end_ = 0;
  std::ifstream stream_;
  std::string held_;
};

}  // namespace steadfast
