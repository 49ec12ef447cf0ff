#include "study/sweep/plan.hpp"

#include <gmock/gmock.h>

#include "core/error.hpp"
#include "text/csv.hpp"

namespace steadfast {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

SweepPlan plan_of(const std::vector<std::string>& varied) {
  return {MPI_COMM_SELF, {"--mesh.shape=bump", "--flow.mach=0.5"}, varied};
}

TEST(SweepAxis, SpellsItsValuesAsACaseFileWould) {
  EXPECT_THAT(parse_axis("flow.reynolds=1e6, 2E6:3e6:1e6").values, ElementsAre("1000000", "2000000", "3000000"));
  EXPECT_THAT(parse_axis("Scheme.Flux=ROE,hllc").values, ElementsAre("roe", "hllc"));
  EXPECT_THAT(parse_axis(R"(boundary.jmin="wall 1:9, symmetry",wall)").values,
              ElementsAre("wall 1:9, symmetry", "wall"));
}

TEST(SweepPlan, RowsHaveTheLastKeyFastestButAnglesAreSolvedInTurn) {
  const SweepPlan plan = plan_of({"flow.alpha=4,0,2", "flow.mach=0.3,0.4"});
  EXPECT_THAT(plan.values_at(3), ElementsAre("0", "0.4"));
  EXPECT_EQ(plan.case_at(3).flow.mach, 0.4);
  EXPECT_THAT(plan.order_of_solving(), ElementsAre(2, 4, 0, 3, 5, 1));
}

TEST(SweepPlan, BadValuesAreRefusedWithTheirCause) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"flow.alpha"}, "not KEY=VALUES"},
      {{"flow.alfa=1"}, "the nearest is 'flow.alpha'"},
      {{"flow.alpha=0:4"}, "first:last:step"},
      {{"flow.alpha=4:0:1"}, "do not lead"},
      {{"flow.alpha=1,,2"}, "missing"},
      {{"flow.alpha=0,-0.0"}, "comes twice"},
      {{"flow.mach=0.5,-1"}, "out of range"},
      {{"flow.alpha=1", "flow.alpha=2"}, "varied twice"},
      {{"flow.alpha=1", "flow.lift=1"}, "not both"},
      {{"flow.model=euler,sst"}, "flow.reynolds is not set"},
      {{"output.cgns=true,false"}, "cannot be varied"},
      {{"mesh.map=/nowhere/*.nmf"}, "no file matches"},
      {{"flow.alpha=0:9:0.001", "flow.mach=0.1:0.9:0.0001"}, "at most"}};
  for (const auto& bad : cases)
    EXPECT_THAT([&] { plan_of(bad.first); }, ThrowsMessage<InputError>(HasSubstr(bad.second)));
}

TEST(CsvText, GuardsWhatASpreadsheetWouldInterpret) {
  for (const std::string plain : {"naca0012", "e387", "2412.dat", "../a.dat", "65x33", "mar1.dat", "ma409", "may"})
    EXPECT_EQ(csv_line({plain}), plain + "\n");
  for (const std::string guarded : {"=1+1", "+a", "-a.dat", "@a", "0012", "1e5", "3-4", "MAR1", "2-sept", "'a"})
    EXPECT_EQ(csv_line({guarded}), "'" + guarded + "\n");
  EXPECT_EQ(csv_line({R"(=A("b",c))", 0.1, NAN, true}), R"x("'=A(""b"",c)",0.1,,true)x"
                                                        "\n");
  EXPECT_EQ(csv_line({"a;=b"}), "\"a;=b\"\n");
}

}  // namespace
}  // namespace steadfast
