#include "study/ranges.hpp"

#include <gmock/gmock.h>

#include "core/error.hpp"

namespace steadfast {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

std::vector<double> angles(std::string_view text) { return parse_sweep(Parameter::alpha, text).values; }

TEST(Sweep, ARangeHasTheValuesThatAUserWouldType) {
  EXPECT_THAT(angles("-0.3:0.3:0.1"), ElementsAre(-0.3, -0.2, -0.1, 0, 0.1, 0.2, 0.3));
}

TEST(Sweep, ARangeMayFallAndNeverPassesItsEnd) { EXPECT_THAT(angles("5:0:-2"), ElementsAre(5, 3, 1)); }

TEST(Sweep, AListMixesNumbersAndRanges) { EXPECT_THAT(angles("-2, 0:8:4, 9.5"), ElementsAre(-2, 0, 4, 8, 9.5)); }

TEST(Sweep, OnlyAnAngleMayComeTwice) {
  EXPECT_THAT(angles("0:4:2,2"), ElementsAre(0, 2, 4, 2));
  EXPECT_THAT([] { parse_sweep(Parameter::lift, "0:1:0.5,1"); }, ThrowsMessage<InputError>(HasSubstr("comes twice")));
}

TEST(Sweep, BadTextIsRefusedWithItsCause) {
  const std::vector<std::pair<std::string, std::string>> cases{{"0:4", "first:last:step"}, {"0:4:0", "do not lead"},
                                                               {"4:0:1", "do not lead"},   {"1,,2", "not a number"},
                                                               {"0:1:1e-9", "at most"},    {"200", "out of range"}};
  for (const auto& [text, cause] : cases) {
    const std::string& given = text;
    EXPECT_THAT([&] { angles(given); }, ThrowsMessage<InputError>(HasSubstr(cause))) << text;
  }
}

TEST(Sweep, AnAngleTakesThePlaceOfALiftButAMachNumberKeepsIt) {
  Case setup;
  setup.flow.lift = 0.5;
  EXPECT_FALSE(case_at(setup, Parameter::alpha, 2).flow.lift);
  EXPECT_EQ(case_at(setup, Parameter::mach, 0.7).flow.lift, 0.5);
}

}  // namespace
}  // namespace steadfast
