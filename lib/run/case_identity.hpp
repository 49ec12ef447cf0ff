#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "config/case.hpp"
#include "core/digest.hpp"

namespace steadfast {

/// Tells cases apart without making their grids. An input file counts as it was when it was first read.
class CaseIdentity {
 public:
  /// Equal for cases whose results may stand for each other: this release solves them alike, and every option that
  /// bears on the answer or the method has the same value, given or by default. A file counts by its content, so a
  /// study survives a move.
  std::string of(const Case& setup);

  /// Equal only if the limits, the output and the names of the files are the same too.
  std::string in_full(const Case& setup);

  /// Throws InputError if a file of the case no longer has that content.
  void require_unchanged(const Case& setup);

 private:
  struct Content {
    std::filesystem::file_time_type written;
    std::string digest;
  };

  const Content& of_file(const std::filesystem::path& file);

  std::map<std::filesystem::path, Content> files_;
};

}  // namespace steadfast
