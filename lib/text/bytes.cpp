#include "text/bytes.hpp"

#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <memory>
#include <optional>
#include <vector>

#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

constexpr unsigned chunk_bytes = 1 << 16;

/// The length of a plain file. A gzip file ends with the length of its last member, modulo 4 GiB.
std::size_t announced_bytes(const std::filesystem::path& file, bool is_packed) {
  constexpr std::size_t best_compression = 1032;
  std::error_code is_a_pipe;
  const std::size_t stored = std::filesystem::file_size(file, is_a_pipe);
  if (is_a_pipe) return 0;
  if (!is_packed) return stored;
  std::array<char, 4> trailer{};
  std::ifstream(file, std::ios::binary).seekg(-4, std::ios::end).read(trailer.data(), trailer.size());
  std::size_t unpacked = 0;
  for (int k = 3; k >= 0; --k) unpacked = unpacked << 8 | static_cast<unsigned char>(trailer[k]);
  return unpacked <= best_compression * stored ? unpacked : 0;
}

void require_clean_end(gzFile stream) {
  const int reason = errno;
  int status = Z_OK;
  gzerror(stream, &status);
  if (status == Z_ERRNO) throw InputError("cannot be read: {}", std::strerror(reason));
  if (status != Z_OK) throw InputError("the gzip file is {}", status == Z_BUF_ERROR ? "cut short" : "damaged");
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file, const LengthCheck& check) {
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> stream(gzopen(file.c_str(), "rb"), gzclose);
  if (!stream) throw InputError("cannot be read: {}", std::strerror(errno));
  std::string bytes;
  std::optional<std::size_t> most;
  std::vector<char> chunk(chunk_bytes);
  for (int count = 0; (count = gzread(stream.get(), chunk.data(), chunk_bytes)) > 0;) {
    bytes.append(chunk.data(), count);
    if (bytes.size() <= small_file_bytes) continue;
    std::size_t least = bytes.size();
    if (!most) {
      least = std::max(least, announced_bytes(file, gzdirect(stream.get()) == 0));
      most = std::min(check(bytes, least), max_file_bytes);
    }
    if (least > *most) {
      throw InputError("the file holds at least {}, which it would take in memory, and the limit for {} is {}",
                       gigabytes(static_cast<double>(least)), *most == max_file_bytes ? "any grid" : "its content",
                       gigabytes(static_cast<double>(*most)));
    }
    bytes.reserve(least);
  }
  require_clean_end(stream.get());
  return bytes;
}

std::string read_small_file(const std::filesystem::path& file) {
  return read_bytes(file, [](std::string_view /*start*/, std::size_t least_bytes) -> std::size_t {
    throw InputError("the file holds at least {} MB, and the limit for a table is 16 MB", least_bytes >> 20);
  });
}

}  // namespace steadfast
