#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <string>
#include <string_view>

namespace steadfast {

/// The most that a grid file may hold, unpacked.
inline constexpr std::size_t max_file_bytes = std::size_t{2} << 30;

/// The most that any other input may hold, and as much as is read of a grid before its size is judged.
inline constexpr std::size_t small_file_bytes = std::size_t{16} << 20;

/// Is given the start of a large file and the least that the whole holds. Throws InputError, or returns the most that
/// the whole may hold.
using LengthCheck = std::function<std::size_t(std::string_view start, std::size_t least_bytes)>;

/// The content of a file or a pipe, unpacked if it is gzipped. The messages of its errors do not name the file.
std::string read_bytes(const std::filesystem::path& file, const LengthCheck& check);

/// The same for a file of coordinates, a profile or a map.
std::string read_small_file(const std::filesystem::path& file);

/// A text file in UTF-8, UTF-16, UTF-32 or Windows-1252, turned into UTF-8 with "\n" line ends and no byte-order mark.
std::string decode_text(std::string_view bytes);

/// With ASCII in place of the dashes, quotes, spaces and full-width letters that word processors put into tables.
std::string with_plain_letters(std::string_view text);

}  // namespace steadfast
