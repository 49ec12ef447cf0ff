#pragma once

#include <string>
#include <string_view>
#include <vector>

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

}  // namespace steadfast
