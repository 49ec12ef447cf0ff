#pragma once

#include <mpi.h>

#include "config/case.hpp"
#include "output/manifest.hpp"

namespace steadfast {

/// The files that the grid and the conditions of a case are read from.
std::vector<std::filesystem::path> grid_files_of(const Case& setup);

/// Every file that a case reads, none of which it may remove or replace.
std::vector<std::filesystem::path> inputs_of(const Case& setup);

/// An output directory that exists, can be written, and is no other run's while this object lives. The lock is the
/// system's, so it ends with the process however that ends. Directories made for it are removed again if empty.
class OutputDirectory {
 public:
  /// Collective. Throws InputError if the directory is in use or cannot be written. Does nothing for an empty path.
  OutputDirectory(MPI_Comm comm, std::filesystem::path path, std::vector<std::filesystem::path> inputs);
  OutputDirectory(const OutputDirectory&) = delete;
  OutputDirectory& operator=(const OutputDirectory&) = delete;
  ~OutputDirectory() { release(); }

  void release() noexcept;

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

  /// Null but on the one rank that writes.
  Manifest* files() const { return files_.get(); }

 private:
  std::filesystem::path path_;
  std::vector<std::filesystem::path> created_;  ///< innermost first
  std::optional<File> lock_;
  std::unique_ptr<Manifest> files_;
};

}  // namespace steadfast
