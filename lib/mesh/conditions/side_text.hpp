#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "config/case.hpp"
#include "mesh/boundary.hpp"

namespace steadfast {

/// What is said about one side. A connection stands for `periodic`.
struct SideConditions {
  std::vector<Segment> ranged;   ///< in order along the side, and disjoint
  std::optional<Segment> rest;   ///< the condition without a range, for the faces that nothing else takes
  bool leaves_defaults = false;  ///< the faces of which nothing is said may be those of a body or of the far field

  bool empty() const { return ranged.empty() && !rest; }
};

/// Parses "symmetry 1:25, wall 25:137 temperature=1.2" for a side of so many faces. A profile that the text
/// names is read, from `folder` unless its path is absolute.
SideConditions parse_side(std::string_view text, Side side, int faces, Fluid fluid,
                          const std::filesystem::path& folder = {});

/// The profiles that such a text names.
std::vector<std::string> files_named_in(std::string_view text);

/// A segment as a case file words it.
std::string wording_of(const Segment& segment);

}  // namespace steadfast
