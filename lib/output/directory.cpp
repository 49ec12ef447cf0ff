#include "output/directory.hpp"

#include <unistd.h>

#include "core/collective.hpp"
#include "mesh/conditions/side_text.hpp"

namespace steadfast {

namespace fs = std::filesystem;

std::vector<fs::path> grid_files_of(const Case& setup) {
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

std::vector<fs::path> inputs_of(const Case& setup) {
  std::vector<fs::path> files = grid_files_of(setup);
  files.insert(files.end(), setup.inputs.begin(), setup.inputs.end());
  return files;
}

OutputDirectory::OutputDirectory(MPI_Comm comm, fs::path path, std::vector<fs::path> inputs) : path_(std::move(path)) {
  if (path_.empty()) return;
  on_root(comm, [&] {
    std::error_code unreadable;
    for (fs::path part = path_; part.has_relative_path() && !fs::exists(part, unreadable); part = part.parent_path())
      created_.push_back(part);
    writing_to("output.directory", [&] {
      make_directories(path_);
      if (access(path_.c_str(), W_OK) != 0) throw FileError(path_, {errno, std::generic_category()});
      if (std::optional<File> lock = File::locked(path_ / ".lock", false)) lock_.emplace(std::move(*lock));
    });
    if (!lock_)
      throw InputError("{} is in use by another run; wait for it, or choose another output.directory", path_.string());
    files_ = std::make_unique<Manifest>(path_, std::move(inputs));
  });
}

void OutputDirectory::release() noexcept {
  files_.reset();
  std::error_code ignored;
  if (lock_ && fs::is_empty(path_ / ".lock", ignored)) fs::remove(path_ / ".lock", ignored);  // or it is the user's
  lock_.reset();
  for (const fs::path& directory : std::exchange(created_, {})) rmdir(directory.c_str());
}

}  // namespace steadfast
