#include "text/decode.hpp"

#include <unicode/ucsdet.h>
#include <unicode/unistr.h>

#include <span>

namespace steadfast {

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
