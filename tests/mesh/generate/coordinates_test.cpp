#include "mesh/generate/airfoil/coordinates.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "core/error.hpp"

namespace steadfast {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;
using Points = std::vector<Point>;

/// A small blunt section in Selig's order.
const Points selig{{1, 0.002},    {0.7, 0.05},  {0.3, 0.08},  {0.05, 0.04}, {0, 0},
                   {0.05, -0.02}, {0.3, -0.03}, {0.7, -0.02}, {1, -0.002}};

std::string rows(const Points& points, const std::string& separator = " ", const std::string& end = "\n") {
  std::string text;
  for (const Point point : points) text += fmt::format("{:.4f}{}{:.4f}{}", point.x, separator, point.y, end);
  return text;
}

std::string upper_from_nose() { return rows({selig.rbegin() + 4, selig.rend()}); }
std::string lower_from_nose() { return rows({selig.begin() + 4, selig.end()}); }

void expect_the_section(const std::string& text) {
  const Points points = parse_airfoil(text).points;
  ASSERT_EQ(points.size(), selig.size()) << text;
  for (std::size_t k = 0; k < points.size(); ++k) {
    EXPECT_LT(length(points[k] - selig[selig.size() - 1 - k]), 1e-12) << text;
  }
}

void expect_refusal(const std::string& text, const std::string& cause) {
  EXPECT_THAT([&] { parse_airfoil(text); }, ThrowsMessage<InputError>(HasSubstr(cause))) << text;
}

TEST(AirfoilCoordinates, EveryOrderGivesTheSameSection) {
  expect_the_section(rows(selig));
  expect_the_section(rows({selig.rbegin(), selig.rend()}));
  expect_the_section("Lednicer\n 5. 5.\n\n" + upper_from_nose() + "\n" + lower_from_nose());
  expect_the_section("Upper side\n" + upper_from_nose() + "Lower side\n" + lower_from_nose());
  expect_the_section("MSES\n-2.0 3.0 -2.5 3.5\n" + rows(selig));
}

TEST(AirfoilCoordinates, TitlesNotesAndRepeatedPointsAreLeftOut) {
  expect_the_section("NACA 2412\n2412\nx y\n" + rows(selig) + "\nThickness 11% at 0.3\n");
  expect_the_section("1.0 0.002\n" + rows(selig) + "1.0 -0.002 # again\n");
  expect_the_section("1.0 0.0\n" + rows(selig) + "1.0 0.0\n");
  expect_the_section(rows(selig) + "1.0 0.002\n");
}

TEST(AirfoilCoordinates, SeparatorsAndEncodingsDoNotMatter) {
  for (const char* separator : {",", ", ", ";", "\t"}) expect_the_section(rows(selig, separator, "\r\n"));
  expect_the_section(rows(selig, " ", " 0\n"));
  expect_the_section("\xEF\xBB\xBF" + rows(selig));
  std::string continental = rows(selig, ";");
  std::ranges::replace(continental, '.', ',');
  expect_the_section(continental);
  std::string utf16 = "\xFF\xFE";
  for (const char letter : rows(selig)) utf16 += {letter, '\0'};
  expect_the_section(utf16);
}

TEST(AirfoilCoordinates, AnyChordIsScaledToOneAndTheUserIsTold) {
  Points millimetres;
  for (const Point point : selig) millimetres.push_back(1000 * point + Point{50, 20});
  expect_the_section(rows(millimetres));
  EXPECT_THAT(parse_airfoil(rows(millimetres)).notes, testing::Contains(HasSubstr("chord of 1000")));
}

TEST(AirfoilCoordinates, AFirstPointThatIsTakenForATitleIsNoticed) {
  const std::string text = "x,y\nn/a,0.002\n0.995,0.003\n" + rows({selig.begin() + 1, selig.end()}, ",");
  EXPECT_THAT(parse_airfoil(text).notes, testing::Contains(HasSubstr("upper side stops at 99.50%")));
}

TEST(AirfoilCoordinates, BrokenFilesAreRefusedWithTheCause) {
  expect_refusal("", "found 0 points");
  expect_refusal(rows({selig.begin(), selig.end() - 1}), "lower side stops at 70% of the chord (line 8)");
  expect_refusal("title\n6 5\n" + upper_from_nose() + lower_from_nose(), "line 2 announces 6 and 5");
  expect_refusal(upper_from_nose() + "0.5 nan\n" + lower_from_nose(), "line 6");
  expect_refusal(rows(selig) + "999.0 999.0\n" + rows(selig), "second element");
  Points changed = selig;
  std::swap(changed[1], changed[2]);
  expect_refusal(rows(changed), "doubles back");
  changed = selig;
  changed[1].y = -0.05;
  expect_refusal(rows(changed), "crosses the lower at line 2");
}

}  // namespace
}  // namespace steadfast
