#include "core/text.hpp"
#include "text/decode.hpp"

#include <gtest/gtest.h>

namespace steadfast {

using namespace std::string_view_literals;

TEST(Text, EveryEncodingAndLineEndGivesTheSameText) {
  const std::string expected = "a=é\nb\n";
  EXPECT_EQ(decode_text(expected), expected);
  EXPECT_EQ(decode_text("\uFEFFa=é\r\nb\r\n"), expected);
  EXPECT_EQ(decode_text("a=\xE9\rb\r"), expected);
  EXPECT_EQ(decode_text("\xFF\xFE\x61\0=\0\xE9\0\r\0\n\0b\0\n\0"sv), expected);
  EXPECT_EQ(decode_text("\xFE\xFF\0a\0=\0\xE9\0\n\0b\0\n"sv), expected);
  EXPECT_EQ(decode_text("a\0=\0\xE9\0\n\0b\0\n\0"sv), expected);
}

TEST(Text, SurrogatePairsAndWindowsQuotesSurvive) {
  EXPECT_EQ(decode_text("\xFF\xFE\x35\xD8\xFC\xDE"sv), "\U0001D6FC");
  EXPECT_EQ(decode_text("\x80\x93\x94\x9F"), "€“”Ÿ");
}

TEST(Text, ANumberIsTheWholeWordAndFinite) {
  EXPECT_EQ(to_number(" +3D6 "), 3e6);
  EXPECT_EQ(to_number("\u2212.5"), -0.5);
  for (const char* word : {"", "0,8", "1 2", "nan", "inf", "1e999", "+-1", "2deg"})
    EXPECT_FALSE(to_number(word)) << word;
}

TEST(Text, AParagraphFitsEightyColumnsAndKeepsLongWordsWhole) {
  const std::string word(38, 'a');
  const std::string path(90, 'b');
  EXPECT_EQ(wrapped(word + " " + word + " ab c " + path + " d", 2),
            word + " " + word + " ab\n  c\n  " + path + "\n  d");
}

}  // namespace steadfast
