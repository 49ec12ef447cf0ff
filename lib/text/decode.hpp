#pragma once

#include <string>
#include <string_view>

namespace steadfast {

/// A text file in UTF-8, UTF-16, UTF-32 or Windows-1252, turned into UTF-8 with "\n" line ends and no byte-order mark.
std::string decode_text(std::string_view bytes);

/// With ASCII in place of the dashes, quotes, spaces and full-width letters that word processors put into tables.
std::string with_plain_letters(std::string_view text);

}  // namespace steadfast
