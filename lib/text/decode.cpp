#include "text/decode.hpp"

#include <unicode/ucsdet.h>
#include <unicode/unistr.h>
#include <zlib.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <memory>
#include <optional>
#include <span>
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

std::string decode_text(std::string_view bytes) {
  const auto size = static_cast<int>(bytes.size());
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  ucsdet_setText(detector.getAlias(), bytes.data(), size, &status);
  // ICU guesses other code pages from the words of a language, which a table lacks: it ranks Latin-1 above UTF-8 for
  // coordinates under the title "Göttingen 398". So only its findings of Unicode count.
  const char* encoding = "windows-1252";
  int count = 0;
  const UCharsetMatch** matches = ucsdet_detectAll(detector.getAlias(), &count, &status);
  for (auto match = std::span(matches, count).rbegin(); count-- > 0; ++match) {
    const std::string_view name = ucsdet_getName(*match, &status);
    if (name.starts_with("UTF") && ucsdet_getConfidence(*match, &status) >= 50) encoding = name.data();
  }
  icu::UnicodeString text(bytes.data(), size, encoding);
  std::string decoded;
  text.toUTF8String(decoded);
  while (decoded.starts_with("\uFEFF")) decoded.erase(0, 3);
  if (decoded.ends_with('\x1A')) decoded.pop_back();  // the end-of-file mark of DOS
  std::size_t kept = 0;
  for (std::size_t k = 0; k < decoded.size(); ++k) {
    if (decoded[k] != '\r' || decoded[k + 1] != '\n') decoded[kept++] = decoded[k] == '\r' ? '\n' : decoded[k];
  }
  decoded.resize(kept);
  return decoded;
}

std::string with_plain_letters(std::string_view text) {
  constexpr std::u16string_view fancy = u"\u2212\u2010\u2011\u2012\u2013\u2014“”„’º\u2007\u2009\u3000";
  constexpr std::u16string_view plain = u"------\"\"\"'°   ";
  icu::UnicodeString letters = icu::UnicodeString::fromUTF8(text);
  for (int k = 0; k < letters.length(); ++k) {
    if (letters[k] < 0x80) continue;
    if (const std::size_t place = fancy.find(letters[k]); place != fancy.npos) letters.setCharAt(k, plain[place]);
    if (letters[k] >= u'！' && letters[k] <= u'～') letters.setCharAt(k, letters[k] - u'！' + u'!');
  }
  std::string result;
  return letters.toUTF8String(result);
}

}  // namespace steadfast
