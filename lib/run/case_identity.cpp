#include "run/case_identity.hpp"

#include "config/table.hpp"
#include "mesh/grid.hpp"
#include "output/directory.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

/// Raise this with every change of a converged answer that no option's value shows: in the scheme, a condition, a
/// generator, or what `auto` chooses.
constexpr int revision_of_numerics = 6;

std::string_view bytes_of(const std::vector<Point>& points) {
  return {reinterpret_cast<const char*>(points.data()), points.size() * sizeof(Point)};
}

fs::file_time_type time_of_writing(const fs::path& file) {
  std::error_code absent;
  return fs::last_write_time(file, absent);
}

/// Empty for a name that is no file, such as that of a NACA section.
std::string digest_of_file(const fs::path& file) {
  std::error_code absent;
  return fs::is_regular_file(file, absent) ? Digest().add_file(file).text() : "";
}

}  // namespace

std::string CaseIdentity::of(const Case& setup) {
  Digest hash;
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
  for (const fs::path& file : grid_files_of(setup)) hash.add(of_file(file).digest);
  if (setup.mesh.airfoil_points) hash.add(bytes_of(*setup.mesh.airfoil_points));
  if (setup.mesh.file_blocks) {
    for (const Grid& grid : *setup.mesh.file_blocks) hash.add(std::to_string(grid.ni)).add(bytes_of(grid.nodes));
  }
  return hash.text();
}

std::string CaseIdentity::in_full(const Case& setup) {
  Digest hash;
  for (const auto& [key, value] : option_values(setup)) hash.add(fmt::format("\n{}={}", key, to_text(value)));
  return hash.add(of(setup)).text();
}

void CaseIdentity::require_unchanged(const Case& setup) {
  for (const fs::path& file : grid_files_of(setup)) {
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
