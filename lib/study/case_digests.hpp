#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "config/case.hpp"

namespace steadfast {

/// Sixteen hexadecimal digits that stand for these bytes.
std::string digest_of_bytes(std::string_view bytes);

/// Tells cases apart without making their grids. An input file counts as it was when it was first read.
class CaseDigests {
 public:
  /// Equal for cases with the same options and the same content of their grid, section and profiles. Keys that begin
  /// with one of the words of `left_out` do not count.
  std::string of(const Case& setup, std::string_view left_out);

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
