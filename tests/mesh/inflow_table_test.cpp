#include "mesh/conditions/inflow_table.hpp"

#include <gmock/gmock.h>

#include "core/error.hpp"

namespace steadfast {
namespace {

InflowTable table_of(std::string_view text) {
  return parse_inflow_table(text,
                            {{"speed", &ConditionValues::speed, true}, {"angle", &ConditionValues::angle, false}});
}

TEST(InflowTable, ReadsWhatSpreadsheetsWriteAndInterpolatesLinearly) {
  for (const char* text :
       {"y,speed\n0,1\n2,1.5\n", "\xEF\xBB\xBF\"Y\",\"Speed\",\r\n2,1.5,\r\n0,1,\r\n,,\r\n",
        "sep=;\ny;speed\n0;1\n2;1,5", "# a rake\nx\ty\tspeed\n7\t0\t1\n7\t2\t1.5\n",
        "speed   y\n 1  0\n 1.5  2 # the edge\n", "Rake 3, run 12\n\n,Y (m),probe,Speed [-]\n0,0,a,1\n1,2,b,1.5\n",
        "y;speed;z\nm;%;m\n0;100;3\n2;150;3\n", "# y speed\n0 1\n# the next probe\n2 1.5\n\nmach drag\n5 6\n7 8\n"}) {
    const InflowTable table = table_of(text);
    EXPECT_EQ(table.at({7, 0.5}, {}).speed, 1.125) << text;
    EXPECT_EQ(table.at({7, 3}, {}).speed, 1.5) << text;
    EXPECT_EQ(table.at({7, 3}, {}).angle, std::nullopt) << text;
  }
}

TEST(InflowTable, NamesTheLinesOfAFurtherTable) {
  EXPECT_THAT(table_of("y,speed\n0,1\n1,2\nmach,drag\n5,6\n7,8\n").note, testing::HasSubstr("lines 5 to 6"));
}

TEST(InflowTable, TurnsAnAngleTheShortWayRound) {
  EXPECT_EQ(table_of("y,angle\n0,355\n1,5\n").at({0, 0.5}, {}).angle, 360);
}

TEST(InflowTable, RefusesABadFileWithTheCauseAndTheLine) {
  for (const auto& refusal : std::vector<std::pair<const char*, const char*>>{
           {"", "at least two rows"},
           {"0,1\n1,2\n", "line 1: the numbers have no header"},
           {"speed,angle\n1,0\n1,0\n", "no column x or y"},
           {"y,speed,speed\n0,1,1\n", "two columns speed"},
           {"y,speed\n0,1\n1\n", "line 3: speed is missing"},
           {"y,sped,angle\n0,1,0\n1,2,0\n", "'sped' names no column"},
           {"y,speed (m/s)\n0,30\n1,31\n", "speed is in m/s"},
           {"y,speed\n0,1.25\n0.5,\"1,500\"\n1,1.75\n", "line 3: '1,500' is ambiguous"},
           {"y,speed\n0,1\n0.5,1,25\n1,2\n", "line 3 has 3 fields"},
           {"y,speed,angle\n0,,1\n", "line 2: speed is missing"},
           {"y,speed\n0,nan\n1,1\n", "line 2: speed must be a number"},
           {"y,speed\n0,1\n#DIV/0!,2\n1,1\n", "line 3: y must be a number"},
           {"y,speed\n0,1\n1,-1\n", "line 3: speed must be positive"},
           {"y,speed\n0,1\n0,2\n", "lines 2 and 3 have the same y"}}) {
    EXPECT_THAT([&] { table_of(refusal.first); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(refusal.second)));
  }
}

}  // namespace
}  // namespace steadfast
