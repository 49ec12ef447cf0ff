#pragma once

#include <string>
#include <string_view>

namespace steadfast {

/// A CSV field for the user's text. An apostrophe goes before text that a spreadsheet would take for a formula, a
/// number or a date, and before text that begins with an apostrophe.
std::string csv_text(std::string_view text);

}  // namespace steadfast
