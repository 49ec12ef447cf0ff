#pragma once

#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "core/error.hpp"
#include "mesh/domain.hpp"
#include "mesh/write_plot3d.hpp"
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

inline std::string text_of(const Grid& grid) {
  std::ostringstream text;
  write_plot3d(grid, text);
  return text.str();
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
