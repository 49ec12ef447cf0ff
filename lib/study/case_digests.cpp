#include "study/case_digests.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <fstream>

#include "config/table.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/grid.hpp"
#include "mesh/side_text.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

/// The 64-bit FNV-1a hash. A checksum of 32 bits would confuse two of a hundred thousand cases.
class Hash {
 public:
  Hash& add(std::string_view bytes) {
    for (const unsigned char byte : bytes) value_ = (value_ ^ byte) * 0x100000001b3;
    return *this;
  }
  Hash& add(const std::vector<Point>& points) {
    return add({reinterpret_cast<const char*>(points.data()), points.size() * sizeof(Point)});
  }
  std::string text() const { return fmt::format("{:016x}", value_); }

 private:
  std::uint64_t value_ = 0xcbf29ce484222325;
};

std::vector<fs::path> files_of(const Case& setup) {
  const MeshSettings& mesh = setup.mesh;
  std::vector<fs::path> files{mesh.file, mesh.map, mesh.airfoil, mesh.section};
  const auto add_profiles = [&](const std::string& text, const fs::path& folder) {
    try {
      for (const std::string& name : files_named_in(text)) files.push_back(folder / name);
    } catch (const InputError&) {
      return;  // the case is refused for that when its grid is loaded
    }
  };
  for (std::size_t side = 0; side < setup.boundary.size(); ++side)
    add_profiles(setup.boundary[side], setup.boundary_folders[side]);
  for (const auto& block : setup.block_boundary) {
    for (const SideText& side : block.second) add_profiles(side.text, side.folder);
  }
  std::erase_if(files, [](const fs::path& file) { return file.empty(); });
  return files;
}

fs::file_time_type time_of_writing(const fs::path& file) {
  std::error_code absent;
  return fs::last_write_time(file, absent);
}

/// Empty for a name that is no file, such as that of a NACA section.
std::string digest_of_file(const fs::path& file) {
  std::error_code absent;
  if (!fs::is_regular_file(file, absent)) return "";
  Hash hash;
  std::ifstream stream(file, std::ios::binary);
  std::array<char, 1 << 16> buffer{};
  while (stream.read(buffer.data(), buffer.size()).gcount() > 0)
    hash.add({buffer.data(), static_cast<std::size_t>(stream.gcount())});
  return hash.text();
}

}  // namespace

std::string digest_of_bytes(std::string_view bytes) { return Hash().add(bytes).text(); }

std::string CaseDigests::of(const Case& setup, std::string_view left_out) {
  // A key at its default does not count, so that a release may add keys.
  static const auto defaults = option_values({});
  const std::vector<std::string_view> prefixes = split(left_out, ' ');
  Hash hash;
  hash.add(STEADFAST_VERSION);
  for (const auto& option : option_values(setup)) {
    const auto leaves_it_out = [&](std::string_view prefix) { return option.first.starts_with(prefix); };
    if (std::ranges::none_of(prefixes, leaves_it_out) && std::ranges::count(defaults, option) == 0)
      hash.add(fmt::format("\n{}={}", option.first, to_text(option.second)));
  }
  for (const fs::path& file : files_of(setup)) hash.add(of_file(file).digest);
  if (setup.mesh.airfoil_points) hash.add(*setup.mesh.airfoil_points);
  if (setup.mesh.file_blocks) {
    for (const Grid& grid : *setup.mesh.file_blocks) hash.add(std::to_string(grid.ni)).add(grid.nodes);
  }
  return hash.text();
}

void CaseDigests::require_unchanged(const Case& setup) {
  for (const fs::path& file : files_of(setup)) {
    const Content& first = of_file(file);
    if (time_of_writing(file) != first.written && digest_of_file(file) != first.digest)
      throw InputError("{} has changed since it was first read", file.string());
  }
}

const CaseDigests::Content& CaseDigests::of_file(const fs::path& file) {
  const auto [entry, is_new] = files_.try_emplace(file);
  if (is_new) entry->second = {time_of_writing(file), digest_of_file(file)};
  return entry->second;
}

}  // namespace steadfast
