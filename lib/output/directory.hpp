#pragma once

#include <mpi.h>

#include <filesystem>
#include <optional>
#include <vector>

#include "output/file.hpp"

namespace steadfast {

/// An output directory that exists, can be written, and is no other run's while this object lives. The lock is the
/// system's, so it ends with the process however that ends. Directories made for it are removed again if empty.
class OutputDirectory {
 public:
  /// Collective. Throws InputError if the directory is in use or cannot be written. Does nothing for an empty path.
  OutputDirectory(MPI_Comm comm, std::filesystem::path path);
  OutputDirectory(const OutputDirectory&) = delete;
  OutputDirectory& operator=(const OutputDirectory&) = delete;
  ~OutputDirectory();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::filesystem::path& name) const { return path_ / name; }

 private:
  void create();
  void lock();

  std::filesystem::path path_;
  std::vector<std::filesystem::path> created_;  ///< innermost first
  std::optional<File> lock_;
};

}  // namespace steadfast
