#pragma once

#include "config/case_file.hpp"

namespace steadfast {

/// The case that the bytes of a case file describe. Throws InputError, naming the line.
inline Case parse_case(std::string_view bytes, const std::filesystem::path& file = "case.ini") {
  Case setup;
  OptionTable table(setup);
  apply_settings(read_settings(bytes, file, table), {});
  return setup;
}

}  // namespace steadfast
