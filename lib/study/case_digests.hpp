#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>

#include "config/case.hpp"

namespace steadfast {

/// Sixteen hexadecimal digits that stand for these bytes.
std::string digest_of_bytes(std::string_view bytes);

/// Tells cases apart without making their grids. Each input file is read once, so a later change to it is not seen.
class CaseDigests {
 public:
  /// Equal for cases with the same options and the same content of their grid, section and profiles. Keys that begin
  /// with one of the words of `left_out` do not count.
  std::string of(const Case& setup, std::string_view left_out);

 private:
  const std::string& of_file(const std::filesystem::path& file);

  std::map<std::filesystem::path, std::string> files_;
};

}  // namespace steadfast
