#pragma once

#include <string>
#include <vector>

#include "discrete/results.hpp"
#include "mesh/chord.hpp"
#include "mesh/domain.hpp"
#include "mesh/outline.hpp"

namespace steadfast {

/// The walls of a domain as unbroken paths, along which one can tell the way that an attached flow runs: from an inlet
/// to an outlet, or from a stagnation point round both sides of a body to its rear.
class WallPaths {
 public:
  explicit WallPaths(const Domain& domain);

  /// Takes the cf of `surface_of`, and makes it positive where the flow is attached. An open moving wall, and one that
  /// encloses the flow, has no such way, and there cf is positive in the mean. The stream comes at `alpha` degrees.
  void orient_friction(Surface& surface, double alpha) const;

  /// The most of any one wall that has a negative cf, once that is oriented.
  double separated_length(const Surface& surface) const;

  /// What a path leads to, beyond any line of symmetry.
  struct End {
    Segment segment;
    Point outward;
  };

  /// The fluid lies on its left.
  struct Path {
    Loop faces;  ///< moved across periodic boundaries, so that each begins where the last one ends
    std::optional<End> before{}, after{};
    bool surrounds_body = false;
  };

 private:
  std::vector<Path> paths_;
};

/// The x/c on each surface at which the turbulence index first rises through one half. It is 1 where the layer stays
/// laminar, and unset where there is no such surface.
SurfacePair transition_on(const Surface& surface, const Chord& chord);

/// Where free transition was asked for more than its model, the walls or their cells allow.
std::vector<std::string> transition_warnings(const Surface& surface, const Chord& chord, const FlowSettings& flow);

}  // namespace steadfast
