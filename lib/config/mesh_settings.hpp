#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace steadfast {

/// Counts of nodes or of cells along the two indices.
struct Extent {
  int ni = 0;
  int nj = 0;
  bool operator==(const Extent&) const = default;
};

/// The section [mesh]. Exactly one of file, airfoil and shape is set.
struct MeshSettings {
  std::filesystem::path file;
  std::string airfoil;  ///< "naca2412", or the path of a coordinate file
  std::string shape;
  std::filesystem::path map;
  std::optional<Extent> size;  ///< nodes of a generated grid
};

}  // namespace steadfast
