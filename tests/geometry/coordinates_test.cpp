#include "geometry/coordinates.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>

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
  expect_the_section(rows({selig.begin(), selig.begin() + 5}) + rows({selig.rbegin(), selig.rbegin() + 5}));
  expect_the_section("MSES\n-2.0 3.0 -2.5 3.5\n" + rows(selig));
}

TEST(AirfoilCoordinates, TitlesNotesAndRepeatedPointsAreLeftOut) {
  expect_the_section("NACA 2412\n2412\nx y\n" + rows(selig) + "\nThickness 11% at 0.3\n");
  expect_the_section("AG40d -02f\n" + rows(selig));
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

/// A line for each point, made from its number, x and y.
std::string table(const char* form, double chord = 1) {
  std::string text;
  for (std::size_t k = 0; k < selig.size(); ++k)
    text += fmt::format(fmt::runtime(form), k, chord * selig[k].x, chord * selig[k].y) + "\n";
  return text;
}

std::string with(std::string text, const std::string& old, const std::string& replacement) {
  return text.replace(text.find(old), old.size(), replacement);
}

TEST(AirfoilCoordinates, ColumnsAreFoundByTheirHeadersOrTheirContents) {
  expect_the_section(",x,y\n" + table("{},{},{}"));
  expect_the_section("#group point x y z\n" + table("1 {} {} {} 0"));
  expect_the_section(table("1 {} {} {} 0"));
  expect_the_section(table("{1},5,{2}"));
  expect_the_section("\"Y/C\";\"X/C\";\"Cp\"\n" + table("{2};{1};{0}.5"));
  expect_the_section("side\tx\ty\n" + table("wing\t{1}\t{2}"));
  expect_the_section(table("{1}mm {2} mm 0mm", 200));
  expect_the_section("x,y\nm,%\n" + with(table("{1},{2}e2"), "0e2", "0"));
  const std::array sides{"0,0,0", "0.05,0.04,-0.02", "0.3,0.08,-0.03", "0.7,0.05,-0.02", "1,0.002,-0.002"};
  std::string shared_x;
  std::string own_x = "Upper,,Lower,\nx,y,x,y\n";
  for (const std::string row : sides) {
    shared_x += row + "\n";
    own_x += fmt::format("{},{}{}\n", row.substr(0, row.rfind(',')), row.substr(0, row.find(',')),
                         row.substr(row.rfind(',')));
  }
  for (const std::string& text : {shared_x, "x,y_upper,y_lower\n" + shared_x, own_x, own_x + "1,0.002,,\n"})
    expect_the_section(text);
}

TEST(AirfoilCoordinates, WhatProgramsPutRoundTheirRowsDoesNotMatter) {
  for (const char* form :
       {"{1} {2};", "{1}   {2},,", "({1}, {2})", "{{{1}, {2}, 0}}", "[{1}, {2}],", "{1}, {2}, 0;", "{1},{0}e-15,{2}"})
    expect_the_section(table(form));
  expect_the_section(",0,1\n" + table("{},{},{}"));
  expect_the_section("9 1\n" + table("{1} {2} 0"));
  expect_the_section(table("1 {} {} {} 0") + "1 0\n");
  expect_the_section("x,y,x/c,y/c\n" + table("{1}e2,{2}e2,{1},{2}"));
  expect_refusal("x,-y\n" + rows(selig, ","), "'-y' is not a plain coordinate");
}

TEST(AirfoilCoordinates, ACamberLineIsNeverTakenForASide) {
  const std::string camber = rows({{0, 0}, {0.3, 0.025}, {0.7, 0.015}, {1, 0}});
  expect_the_section("Upper\n" + upper_from_nose() + "Camber line\n" + camber + "Lower\n" + lower_from_nose());
  expect_refusal("A\n" + upper_from_nose() + "B\n" + camber + "C\n" + lower_from_nose(),
                 "line 13 starts a third curve");
}

/// The section at a quarter of its size, with its nose at `nose`.
Points element_at(Point nose) {
  Points points;
  for (const Point point : selig) points.push_back(nose + 0.25 * point);
  return points;
}

TEST(AirfoilCoordinates, SeveralElementsAreRefusedAsSuch) {
  const auto expect_second_element = [](const std::string& text, int line) {
    expect_refusal(text, fmt::format("line {} starts a second element: the file has several elements", line));
  };
  for (const Points& other : {element_at({0.97, -0.05}), element_at({-0.2, 0.1})}) {
    for (const auto& order : {std::pair{rows(selig), rows(other)}, {rows(other), rows(selig)}}) {
      const auto parted_by = [&](const char* text) { return order.first + text + order.second; };
      for (const char* divider : {"", "999.0 999.0\n", "9999.9 9999.9\n", "9999.9 9999.9\nflap\n"})
        expect_second_element(parted_by(divider), 10);
      expect_second_element(parted_by("flap\n"), 11);
      expect_second_element(parted_by("flap\nx y\n"), 12);
      expect_second_element(parted_by("camber\n0 0\n0.1 0.01\nflap\n"), 14);
    }
    expect_second_element(rows(selig) + "flap, upper\n" + rows({other.rbegin() + 4, other.rend()}) + "flap, lower\n" +
                              rows({other.begin() + 4, other.end()}),
                          11);
    Points both = selig;
    both.insert(both.end(), other.begin(), other.end());
    EXPECT_THAT([&] { airfoil_through(both); }, ThrowsMessage<InputError>(HasSubstr("index 9 starts a second")));
  }
}

TEST(AirfoilCoordinates, OtherTablesAfterTheOutlineAreNoElements) {
  for (const std::string& further :
       {"camber\nx y\n" + rows({{0, 0}, {0.3, 0.025}, {0.7, 0.015}, {1, 0}}), "pressure\nx cp\n" + rows(selig),
        "model\nx(mm) y(mm)\n" + table("{1} {2}", 200)}) {
    expect_the_section(rows(selig) + further);
    EXPECT_THAT(parse_airfoil(rows(selig) + further).notes, testing::ElementsAre(HasSubstr("left out")));
  }
}

TEST(AirfoilCoordinates, AnArrayHasTheLimitOfAFile) {
  EXPECT_THAT([] { airfoil_through(Points(100'001)); }, ThrowsMessage<InputError>(HasSubstr("more than 100000")));
}

TEST(AirfoilCoordinates, MarksOfThousandsAreReadWhereTheFileShowsWhatTheyAre) {
  const std::string text = table("{1:.1f};{2:.1f}", 1000);
  std::string continental = text;
  std::ranges::replace(continental, '.', ',');
  for (const char* chord : {"1.000,0", "1 000,0", "1\u202f000,0", "1'000,0"})
    expect_the_section(with(with(continental, "1000,0", chord), "1000,0", chord));
  expect_the_section(with(table("{1:.1f},{2:.1f}", 1000), "1000.0", "\"1,000.0\""));
  expect_refusal(with(text, "1000.0", "1,000"), "line 1: '1,000' is ambiguous");
  expect_refusal(with(table("{1:.1f},{2:.1f}", 1000), "1000.0", "1,000.0"), "line 1 has 3 fields");
  std::string all_commas = rows(selig, ",");
  std::ranges::replace(all_commas, '.', ',');
  expect_refusal(all_commas, "commas seem both");
}

TEST(AirfoilCoordinates, NoLineWithNumbersIsLeftOutInSilence) {
  const std::string text =
      "Name,wing\nChord(mm),100\n,\nX(mm),Y(mm)\n" + rows(selig, ",") + ",\nCamber line,\nX(mm),Y(mm)\n0,0\n1,0\n";
  expect_the_section(text);
  EXPECT_THAT(parse_airfoil(text).notes, testing::ElementsAre(HasSubstr("lines 2, 17 to 18")));
  expect_the_section("10 NumCoords\n0.25 0\n" + rows(selig));
  EXPECT_THAT(parse_airfoil("0.25 0\n" + rows(selig)).notes,
              testing::ElementsAre(HasSubstr("line 1 was taken for a reference")));
}

TEST(AirfoilCoordinates, ASpoiltCellIsRefusedWithItsLineWhereverItIs) {
  for (const char* separator : {",", ";", "\t"}) {
    for (const std::string spoilt : {"", "#N/A", "n/a", "0.O5", "1.2.3", "about 0.5", "####", "---", "O.5"}) {
      for (std::size_t cell = 0; cell < 2 * selig.size(); ++cell) {
        std::string text = fmt::format("x{0}y{0}z\n", separator);
        for (std::size_t k = 0; k < selig.size(); ++k) {
          text += fmt::format("{1}{0}{2}{0}0\n", separator, cell == 2 * k ? spoilt : fmt::format("{}", selig[k].x),
                              cell == 2 * k + 1 ? spoilt : fmt::format("{}", selig[k].y));
        }
        expect_refusal(text, fmt::format("line {}:", cell / 2 + 2));
      }
    }
  }
}

TEST(AirfoilCoordinates, AReversedKinkedOrWavyOutlineGetsAWarning) {
  const Points naca = naca_points("naca2412").value_or(AirfoilPoints{}).points;
  Points points;
  for (std::size_t k = 0; k < naca.size(); k += 10) points.push_back(naca[k]);
  const auto warnings_after = [&](const auto& change) {
    Points changed = points;
    std::ranges::for_each(changed, change);
    return parse_airfoil(rows(changed)).warnings;
  };
  using testing::ElementsAre;
  EXPECT_THAT(warnings_after([](Point&) {}), testing::IsEmpty());
  EXPECT_THAT(warnings_after([](Point& point) { point.x = 1 - point.x; }), ElementsAre(HasSubstr("reversed")));
  EXPECT_THAT(warnings_after([](Point& point) { point.y = std::round(100 * point.y) / 100; }),
              ElementsAre(HasSubstr("rounded to 0.01")));
  EXPECT_THAT(warnings_after([&](Point& point) { point.y *= point.x == points[20].x ? -1 : 1; }),
              ElementsAre(testing::AllOf(HasSubstr("kink"), HasSubstr("line 21"))));
}

TEST(AirfoilCoordinates, BrokenFilesAreRefusedWithTheCause) {
  expect_refusal("", "found 0 points");
  expect_refusal(rows({selig.begin(), selig.end() - 1}), "lower side stops at 70% of the chord (line 8)");
  expect_refusal("title\n6 5\n" + upper_from_nose() + lower_from_nose(), "line 2 announces 6 and 5");
  expect_refusal(upper_from_nose() + "0.5 nan\n" + lower_from_nose(), "line 6");
  Points changed = selig;
  std::swap(changed[1], changed[2]);
  expect_refusal(rows(changed), "doubles back");
  changed = selig;
  changed[1].y = -0.05;
  expect_refusal(rows(changed), "crosses the lower at line 2");
}

}  // namespace
}  // namespace steadfast
