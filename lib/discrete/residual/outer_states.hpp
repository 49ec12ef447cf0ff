#pragma once

#include <span>

#include "discrete/layout/geometry.hpp"

// What the conditions' values say of the flow outside the domain, and of the flow to expect in it.
namespace steadfast {

/// The unit vector at an angle in degrees from the x axis.
Direction<double> direction_at(double degrees);

/// A face as its condition sees it. `reynolds` is for Hiemenz's profile.
BoundarySite site_of(const BoundaryFace& face, std::span<const Segment> segments, const FreeStream& stream, Fluid fluid,
                     double reynolds);

/// A uniform flow to start from, and the speed that the flow may reach, in the solver's units.
struct Expectation {
  State<double> state;
  double speed;
  bool is_free_stream = true;  ///< no condition changes it
};

/// In an open stream that is the free stream. A duct starts with its inlet's gas, as its back pressure or its mass
/// flow would have it in a straight pipe.
Expectation expected_flow(std::span<const Segment> segments, const FreeStream& stream, Fluid fluid);

}  // namespace steadfast
