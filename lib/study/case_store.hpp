#pragma once

#include <fstream>
#include <unordered_map>

#include "output/manifest.hpp"

namespace steadfast {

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
