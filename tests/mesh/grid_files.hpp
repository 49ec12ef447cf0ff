#pragma once

#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "config/command_line.hpp"
#include "core/error.hpp"
#include "mesh/domain.hpp"
#include "output/result_files.hpp"
#include "physics/turbulence/models.hpp"

namespace steadfast::sample {

/// A file in the temporary folder, for as long as this lives.
struct ScratchFile {
  explicit ScratchFile(std::string_view bytes = {}) { std::ofstream(path, std::ios::binary) << bytes; }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { unlink(path.c_str()); }

  inline static int made = 0;
  std::filesystem::path path = fmt::format("{}steadfast-grid-{}-{}", testing::TempDir(), getpid(), made++);
};

using SideTexts = std::array<std::string, 4>;

inline Domain load(const std::filesystem::path& file, const SideTexts& sides = {},
                   const std::filesystem::path& map = {}) {
  Case setup;
  setup.mesh.file = file;
  setup.mesh.map = map;
  setup.flow.model = Models::choose<Laminar>();
  setup.boundary = sides;
  return load_domain(setup);
}

inline std::string text_of(const std::vector<Grid>& blocks) {
  std::ostringstream text;
  write_plot3d(blocks, text);
  return text.str();
}

inline std::string text_of(const Grid& grid) { return text_of(std::vector{grid}); }

/// `settings` are lines of a case file.
inline Domain load_blocks(const std::vector<Grid>& blocks, const std::string& settings = "") {
  const ScratchFile grid(text_of(blocks));
  const ScratchFile file(
      fmt::format("flow.model = laminar\nflow.reynolds = 1\nmesh.file = {}\n{}", grid.path.string(), settings));
  return load_domain(case_from_words({file.path.string()}));
}

inline Domain load_unmerged(const std::vector<Grid>& blocks, const std::string& settings = "") {
  return load_blocks(blocks, "mesh.merge = false\n" + settings);
}

inline Domain load(const Grid& grid, const SideTexts& sides = {}) {
  return load(ScratchFile(text_of(grid)).path, sides);
}

/// The message with which `action` is refused.
template <class Action>
std::string refusal(const Action& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(accepted)";
}

}  // namespace steadfast::sample

#define EXPECT_REFUSED(statement, words) \
  EXPECT_THAT(steadfast::sample::refusal([&] { statement; }), testing::HasSubstr(words))
