#include <gmock/gmock.h>

#include "config/parse_case.hpp"
#include "core/error.hpp"
#include "physics/turbulence/models.hpp"

namespace steadfast {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string refusal(std::string_view bytes) {
  try {
    parse_case(bytes);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(CaseFile, AnUntidyFileEqualsTheCleanOne) {
  const Case clean = parse_case("[flow]\nmach = 0.8\nmodel = laminar\n[mesh]\nsize = 65x33\n[scheme]\norder = 1\n");
  const Case untidy = parse_case(
      "\uFEFF; wing\r\n[ Flow ] # stream\r\n\tMACH=+8D-1; cruise\r\nModel = \"Laminar\"  # no model\r\n"
      "mesh.size = 65 X 33\r\n[scheme] order = '1'");
  EXPECT_EQ(option_values(untidy), option_values(clean));
  EXPECT_EQ(clean.flow.mach, 0.8);
  EXPECT_EQ(clean.flow.model, Models::choose<Laminar>());
  EXPECT_EQ(clean.mesh.size, (Extent{65, 33}));
}

TEST(CaseFile, PathsAreRelativeToTheFileAndNamesAreNot) {
  EXPECT_EQ(parse_case("mesh.file = \"aile é #2.x\" # new", "cases/a.ini").mesh.file, "cases/aile é #2.x");
  EXPECT_EQ(parse_case("mesh.file = /grids/a b.x", "cases/a.ini").mesh.file, "/grids/a b.x");
  EXPECT_EQ(parse_case("mesh.file = grids\\a.x", "cases/a.ini").mesh.file, "cases/grids/a.x");
  EXPECT_EQ(parse_case("mesh.airfoil = e387.dat", "cases/a.ini").mesh.airfoil, "cases/e387.dat");
  EXPECT_EQ(parse_case("mesh.airfoil = naca2412", "cases/a.ini").mesh.airfoil, "naca2412");
}

TEST(CaseFile, AListOfConditionsIsKeptWhole) {
  EXPECT_EQ(parse_case("boundary.jmin = wall 1:9 speed=1; wall 9:17 ; lid").boundary[2], "wall 1:9 speed=1; wall 9:17");
}

TEST(CaseFile, NoConditionIsDroppedAsAComment) {
  for (const char* line : {"optimize.conditions = mach=0.5 lift=0.4 ; mach=0.3 lift=0.75",
                           "optimize.conditions = 'mach=0.5'; 'mach = 0.3'", "boundary.jmin = wall ; Symmetry 1:9",
                           "boundary.2.jmin = symmetry 1:9\t; wall # plate"}) {
    EXPECT_THAT(refusal(line), AllOf(HasSubstr("line 1"), HasSubstr("may be a condition or a comment")));
  }
  for (const char* comment : {"; cruise", "# mach=0.3", "; cruise # mach=0.3"})
    EXPECT_EQ(parse_case(std::string("optimize.conditions = mach=0.5 ") + comment).optimize.conditions, "mach=0.5");
  for (const char* comment : {"; wall of the duct", "; at Re = 100"})
    EXPECT_EQ(parse_case(std::string("boundary.jmin = wall ") + comment).boundary[2], "wall");
}

TEST(CaseFile, ABlockIsNamedInAnySection) {
  const Case clean = parse_case("flow.mach = 1\nboundary.flap.1.jmin = wall");
  EXPECT_EQ(clean.block_boundary.at("flap.1")[2].text, "wall");
  for (const char* text :
       {"[boundary]\nFlap.1.jmin = wall", "[boundary]\nboundary.flap.1.jmin = wall", "[Boundary.FLAP.1]\njmin = wall"})
    EXPECT_EQ(option_values(parse_case(std::string(text) + "\nflow.mach = 1")), option_values(clean));
}

TEST(CaseFile, ShapesHaveAnyLetterCaseAndListsAnySpaces) {
  EXPECT_EQ(parse_case("mesh.shape = PLATE").mesh.shape, "plate");
  EXPECT_EQ(parse_case("boundary.jmax = wall\u00A0speed=1").boundary[3], "wall speed=1");
}

TEST(CaseFile, WhatIsAmbiguousOrWrongIsRefusedWithItsLine) {
  EXPECT_THAT(refusal("[flow]\nmach = 0,8"), AllOf(HasSubstr("case.ini, line 2"), HasSubstr("decimal point")));
  EXPECT_THAT(refusal("[flow]\nmach = 1\n\nMach = 2"), AllOf(HasSubstr("line 4"), HasSubstr("line 2")));
  EXPECT_THAT(refusal("[flow]\nmahc = 1"), AllOf(HasSubstr("line 2"), HasSubstr("'flow.mach'")));
  EXPECT_THAT(refusal("[solver]\nmach = 1"), HasSubstr("'flow.mach'"));
  EXPECT_THAT(refusal("flow.mach = -1"), AllOf(HasSubstr("flow.mach"), HasSubstr("out of range")));
  EXPECT_THAT(refusal("flow.mach = nan"), HasSubstr("not a number"));
  EXPECT_THAT(refusal("flow.mach ="), HasSubstr("no value"));
  EXPECT_THAT(refusal("flow.mach 0.8"), HasSubstr("key = value"));
  EXPECT_THAT(refusal("flow.model = k-omega"), HasSubstr("spalart-allmaras"));
  EXPECT_THAT(refusal("scheme.order = 1.5"), HasSubstr("whole number"));
  EXPECT_THAT(refusal("mesh.file = \"a"), HasSubstr("not closed"));
  EXPECT_THAT(refusal("flow.alpha = 1\nflow.lift = 1"), AllOf(HasSubstr("line 2"), HasSubstr("not both")));
}

TEST(OptionTable, EveryDefaultIsAValueThatItsKeyAccepts) {
  Case setup;
  for (const auto& [key, value] : option_values(Case())) set_option(setup, key, to_text(value));
  EXPECT_EQ(option_values(setup), option_values(Case()));
}

TEST(OptionTable, AReynoldsNumberIsIdleOnlyInInviscidFlow) {
  EXPECT_THAT(idle_options(parse_case("flow.reynolds = 1e6")), testing::ElementsAre(HasSubstr("flow.reynolds")));
  EXPECT_THAT(idle_options(parse_case("flow.reynolds = 1e6\nflow.model = laminar")), testing::IsEmpty());
}

}  // namespace
}  // namespace steadfast
