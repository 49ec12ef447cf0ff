#include "mesh/read/bytes.hpp"

#define ZLIB_CONST
#include <zlib.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <memory>
#include <vector>

#include "core/error.hpp"

namespace steadfast {
namespace {

constexpr std::size_t chunk_bytes = 1 << 16;

void require_room(std::size_t bytes) {
  if (bytes > max_file_bytes) throw InputError("the file holds more than the limit of {} GiB", max_file_bytes >> 30);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> stream(std::fopen(file.c_str(), "rb"), std::fclose);
  if (!stream) throw InputError("cannot be read: {}", std::strerror(errno));
  std::string bytes;
  std::error_code no_size;
  if (const auto size = std::filesystem::file_size(file, no_size); !no_size) {
    require_room(size);
    bytes.reserve(size);
  }
  std::vector<char> chunk(chunk_bytes);
  while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), stream.get())) {
    require_room(bytes.size() + count);
    bytes.append(chunk.data(), count);
  }
  if (std::ferror(stream.get()) != 0) throw InputError("cannot be read: {}", std::strerror(errno));
  return bytes;
}

bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1f\x8b\x08"); }

std::string gunzip(std::string_view bytes) {
  constexpr int gzip_format = 16 + MAX_WBITS;
  z_stream stream{};
  if (inflateInit2(&stream, gzip_format) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> owner(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = bytes.size();

  std::string unpacked;
  std::vector<char> chunk(chunk_bytes);
  while (true) {
    stream.next_out = reinterpret_cast<Bytef*>(chunk.data());
    stream.avail_out = chunk.size();
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END)
      throw InputError("the gzip file is {}", status == Z_BUF_ERROR ? "cut short" : "damaged");
    require_room(unpacked.size() + chunk.size() - stream.avail_out);
    unpacked.append(chunk.data(), chunk.size() - stream.avail_out);
    if (status == Z_OK) continue;
    // Parallel compressors write several members, one after another.
    if (!is_gzip(bytes.substr(bytes.size() - stream.avail_in))) return unpacked;
    inflateReset(&stream);
  }
}

}  // namespace steadfast
