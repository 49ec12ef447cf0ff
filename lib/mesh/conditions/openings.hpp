#pragma once

#include <span>

#include "mesh/domain.hpp"
#include "mesh/outline.hpp"

// Where the flow enters and leaves a domain, and how fast.
namespace steadfast {

/// The segment that holds a face of the domain's loops.
const Segment& segment_of(const Domain& domain, const OutlineFace& face);

/// Sets `Segment::ends_duct`, and the angle of inlets that the stream's direction would not enter. In incompressible
/// flow a far field that lets the stream into a duct becomes an inflow, which is what a gas's far field tends to at a
/// low Mach number.
void settle_openings(Domain& domain, const FlowSettings& flow);

bool is_open_stream(std::span<const Segment> segments);

/// The flow leaves in another direction than it enters, or may, as in a bend or a cascade.
bool turns_the_flow(const Domain& domain);

/// The largest speed that the boundaries impose on an incompressible flow, in the user's unit.
double imposed_speed(std::span<const Segment> segments, bool is_viscous);

}  // namespace steadfast
