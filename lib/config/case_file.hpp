#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "config/table.hpp"

namespace steadfast {

/// A value for a known key, not yet checked.
struct Setting {
  const Option* option = nullptr;
  std::string text;
  std::string place;               ///< for messages: "wing.ini, line 7"; empty for the command line
  std::filesystem::path folder{};  ///< of the case file
};

/// The settings in the bytes of the case file `file`, with paths made relative to that file.
std::vector<Setting> read_settings(std::string_view bytes, const std::filesystem::path& file, OptionTable& table);

/// Gives the table's case the file's settings, and then the command line's.
void apply_settings(const std::vector<Setting>& from_file, const std::vector<Setting>& from_command_line);

}  // namespace steadfast
