#include "core/digest.hpp"

#include <fmt/format.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <fstream>
#include <vector>

namespace steadfast {

struct Digest::State : XXH64_state_t {};

Digest::Digest() : state_(std::make_unique<State>()) { XXH64_reset(state_.get(), 0); }
Digest::Digest(Digest&&) noexcept = default;
Digest::~Digest() = default;

Digest& Digest::add(std::string_view bytes) {
  XXH64_update(state_.get(), bytes.data(), bytes.size());
  return *this;
}

Digest& Digest::add_file(const std::filesystem::path& file, std::uintmax_t most_bytes) {
  std::ifstream stream(file, std::ios::binary);
  std::vector<char> buffer(1 << 16);
  while (stream.read(buffer.data(), std::min<std::uintmax_t>(buffer.size(), most_bytes)).gcount() > 0) {
    add({buffer.data(), static_cast<std::size_t>(stream.gcount())});
    most_bytes -= stream.gcount();
  }
  return *this;
}

std::string Digest::text() const { return fmt::format("{:016x}", XXH64_digest(state_.get())); }

}  // namespace steadfast
