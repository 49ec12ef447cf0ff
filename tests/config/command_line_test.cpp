#include "config/command_line.hpp"

#include <gmock/gmock.h>

#include <fstream>

#include "core/error.hpp"

namespace steadfast {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

auto is_refused_with(const std::string& text) { return testing::ThrowsMessage<InputError>(HasSubstr(text)); }

TEST(CommandLine, OneDashOptionsGoToPetscWithTheirValues) {
  const Arguments sorted = sort_arguments(
      {"-ksp_view", "a.ini", "--flow.alpha", "-2", "-shift", "-1e-3", "-log_view", "--alpha=-4:4:1", "-pc_type", "lu"});
  EXPECT_THAT(sorted.ours, ElementsAre("a.ini", "--flow.alpha=-2", "--alpha=-4:4:1"));
  EXPECT_THAT(sorted.petsc, ElementsAre("-ksp_view", "-shift", "-1e-3", "-log_view", "-pc_type", "lu"));
}

TEST(CommandLine, WinsOverTheCaseFileAlsoAcrossExclusiveKeys) {
  const std::string file = testing::TempDir() + "command_line_wins.ini";
  std::ofstream(file) << "mesh.shape = bump\n[flow]\nmach = 0.5\nalpha = 3\ntemperature = 250\n";
  const Case setup = case_from_words({"--flow.mach", "0.7", file, "--mesh.airfoil", "naca0012", "--flow.lift", "-.5"});
  std::filesystem::remove(file);
  EXPECT_EQ(setup.flow.mach, 0.7);
  EXPECT_EQ(setup.flow.temperature, 250);
  EXPECT_EQ(setup.flow.lift, -0.5);
  EXPECT_EQ(setup.flow.alpha, 0);
  EXPECT_EQ(setup.mesh.shape, "");
  EXPECT_EQ(setup.output.directory, "results/command_line_wins");
}

TEST(CommandLine, ACaseWithoutAFileIsNamedAfterItsGrid) {
  EXPECT_EQ(case_from_words({"--mesh.file", "grids/wing.x.gz"}).output.directory, "results/wing");
}

TEST(CommandLine, AFlagNeedsNoValueAndACommandHasItsOwnOptions) {
  const Request request = parse_request({"--output.cgns", "--levels", "3"}, {"levels"});
  EXPECT_TRUE(request.setup.output.cgns);
  EXPECT_EQ(request.extras.at("levels"), "3");
}

TEST(CommandLine, MistakesAreNamed) {
  EXPECT_THAT([] { case_from_words({"--flow.mac", "1"}); }, is_refused_with("the nearest is 'flow.mach'"));
  EXPECT_THAT([] { case_from_words({"--flow.mach"}); }, is_refused_with("flow.mach has no value"));
  EXPECT_THAT([] { case_from_words({"-flow.mach", "1"}); }, is_refused_with("two dashes"));
  EXPECT_THAT([] { case_from_words({"absent.ini"}); }, is_refused_with("absent.ini"));
  EXPECT_THAT([] { case_from_words({"--mesh.file", "a", "--mesh.airfoil", "b"}); }, is_refused_with("not both"));
}

}  // namespace
}  // namespace steadfast
