#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/point.hpp"

namespace steadfast {

/// Counts of nodes or of cells along the two indices.
struct Extent {
  int ni = 0;
  int nj = 0;
  bool operator==(const Extent&) const = default;
};

struct Grid;

enum class Topology { o, c };
enum class TrailingEdge { automatic, closed, blunt };

/// The section [mesh]. Exactly one of file, airfoil and shape is set.
struct MeshSettings {
  std::filesystem::path file;
  std::string airfoil;  ///< "naca2412", or the path of a coordinate file
  std::string shape;
  std::filesystem::path map;
  bool merge = true;           ///< blocks that make one rectangle
  std::optional<Extent> size;  ///< nodes of a generated grid

  // Parameters of the generators. What is unset takes the shape's own default.
  std::optional<double> length;
  std::optional<double> height;
  std::optional<double> thickness;     ///< of the bump, in chords
  std::optional<double> angle;         ///< of the wedge, the cone or the reflecting shock, in degrees
  std::optional<double> farfield;      ///< distance of the outer boundary, in chords or diameters
  std::optional<double> wall_spacing;  ///< height of the first cell at a wall, at this `size`
  std::optional<double> aspect_ratio;  ///< of the channel's wall cells
  std::optional<double> area_ratio;    ///< of the nozzle's exit to its throat
  std::optional<double> pitch;
  std::optional<double> stagger;  ///< degrees, anticlockwise from the x axis to the chord
  std::optional<Topology> topology;
  TrailingEdge trailing_edge = TrailingEdge::automatic;
  std::optional<double> flap;        ///< x/c of its hinge
  std::optional<double> flap_angle;  ///< degrees, down positive
  std::string section;               ///< of the cascade and the half airfoil; as `airfoil`

  // What a program gives in place of a file, whose key then holds only a label for messages.
  std::shared_ptr<const std::vector<Point>> airfoil_points;
  std::shared_ptr<const std::vector<Grid>> file_blocks;
};

}  // namespace steadfast
