#include "run/case_identity.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <array>
#include <fstream>

#include "config/table.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/conditions/side_text.hpp"
#include "mesh/grid.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

/// Raise this with every change of a converged answer that no option's value shows: in the scheme, a condition, a
/// generator, or what `auto` chooses.
constexpr int revision_of_numerics = 2;

class Hash {
 public:
  Hash() { XXH64_reset(&state_, 0); }
  Hash& add(std::string_view bytes) {
    XXH64_update(&state_, bytes.data(), bytes.size());
    return *this;
  }
  Hash& add(const std::vector<Point>& points) {
    return add({reinterpret_cast<const char*>(points.data()), points.size() * sizeof(Point)});
  }
  std::string text() const { return fmt::format("{:016x}", XXH64_digest(&state_)); }

 private:
  XXH64_state_t state_{};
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

std::string CaseIdentity::of(const Case& setup) {
  Hash hash;
  hash.add(std::to_string(revision_of_numerics));
  Case copy = setup;
  const OptionTable table(copy);
  for (const Option& option : table.options()) {
    if (option.role != Role::answer && option.role != Role::method) continue;
    const std::string text = to_text(option.value());
    const bool may_be_file = option.kind == Option::Kind::path || option.kind == Option::Kind::name_or_path;
    if (!text.empty() && (!may_be_file || of_file(text).digest.empty()))
      hash.add(fmt::format("\n{}={}", option.key, text));
  }
  for (const fs::path& file : files_of(setup)) hash.add(of_file(file).digest);
  if (setup.mesh.airfoil_points) hash.add(*setup.mesh.airfoil_points);
  if (setup.mesh.file_blocks) {
    for (const Grid& grid : *setup.mesh.file_blocks) hash.add(std::to_string(grid.ni)).add(grid.nodes);
  }
  return hash.text();
}

std::string CaseIdentity::in_full(const Case& setup) {
  Hash hash;
  for (const auto& [key, value] : option_values(setup)) hash.add(fmt::format("\n{}={}", key, to_text(value)));
  return hash.add(of(setup)).text();
}

void CaseIdentity::require_unchanged(const Case& setup) {
  for (const fs::path& file : files_of(setup)) {
    const Content& first = of_file(file);
    if (time_of_writing(file) != first.written && digest_of_file(file) != first.digest)
      throw InputError("{} has changed since it was first read", file.string());
  }
}

const CaseIdentity::Content& CaseIdentity::of_file(const fs::path& file) {
  const auto [entry, is_new] = files_.try_emplace(file);
  if (is_new) entry->second = {time_of_writing(file), digest_of_file(file)};
  return entry->second;
}

}  // namespace steadfast
