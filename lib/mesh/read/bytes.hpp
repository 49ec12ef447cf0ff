#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace steadfast {

/// The most that a grid or a map may hold, unpacked.
inline constexpr std::size_t max_file_bytes = std::size_t{2} << 30;

/// The content of a file or a pipe. The messages of its errors do not name the file.
std::string read_bytes(const std::filesystem::path& file);

bool is_gzip(std::string_view bytes);
std::string gunzip(std::string_view bytes);

}  // namespace steadfast
