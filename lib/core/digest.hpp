#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace steadfast {

/// The xxHash of all the bytes that were added.
class Digest {
 public:
  Digest();
  Digest(Digest&&) noexcept;
  ~Digest();

  Digest& add(std::string_view bytes);

  /// Adds a file, or so many bytes of its start. One that cannot be read adds nothing.
  Digest& add_file(const std::filesystem::path& file, std::uintmax_t most_bytes = -1);

  /// Sixteen hexadecimal digits.
  std::string text() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

inline std::string digest_of(std::string_view bytes) { return Digest().add(bytes).text(); }

}  // namespace steadfast
